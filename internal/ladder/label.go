package ladder

import (
	"fmt"
	"reflect"

	"github.com/handover/handover/ie"
)

// Label is the text of an arrow.
type Label struct {
	Name   string // on the arrow, or above one that is too short
	Detail string // below it
}

// LabelOf returns the name of a message of any protocol, and its cause if it has one.
func LabelOf(m ie.Message) Label {
	label := Label{Name: m.MessageName()}
	if findings := m.Findings(); len(findings) > 0 && findings[0].Problem == ie.UnknownProcedure {
		label.Detail = findings[0].Detail
	}
	// Each protocol has a Cause of its own, and some eighty messages hold one.
	if fields := reflect.Indirect(reflect.ValueOf(m)); fields.Kind() == reflect.Struct {
		if field := fields.FieldByName("Cause"); field.IsValid() && !field.IsZero() {
			label.Detail = fmt.Sprint(field.Interface())
		}
	}
	return label
}
