package free5gc

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
)

// LossError comes together with a result that lacks what Release 15 cannot hold.
type LossError struct {
	// Paths name the parts left out, such as "HandoverRequest.IABAuthorized".
	// One without a field ends in its id, such as "HandoverRequest (IE 500)".
	Paths []string
}

// Error lists the paths.
func (e *LossError) Error() string {
	return "free5GC cannot hold " + strings.Join(e.Paths, ", ")
}

func lossOf(paths []string) error {
	if paths == nil {
		return nil
	}
	return &LossError{Paths: paths}
}

func pathOfIE(parent string, id ie.ID) string { return fmt.Sprintf("%s (IE %d)", parent, id) }

// comparison finds what became of a value on its way through free5GC.
type comparison struct {
	missing       map[string]bool // the paths of the mandatory IEs that did not arrive
	lost, changed []string
}

// compare returns the parts of sent that did not arrive. A part that arrived changed is an error.
func compare(sent, arrived Value) (lost []string, err error) {
	c := comparison{missing: map[string]bool{}}
	for _, f := range arrived.Findings() {
		c.missing[f.Path] = c.missing[f.Path] || f.Problem == ie.Missing
	}
	c.values(nameOf(sent), reflect.ValueOf(sent), reflect.ValueOf(arrived))
	if c.changed != nil {
		return nil, fmt.Errorf("it changes %s", strings.Join(c.changed, ", "))
	}
	return c.lost, nil
}

func (c *comparison) values(path string, sent, arrived reflect.Value) {
	kind := sent.Kind()
	if x, ok := sent.Interface().(*ie.Extra); ok {
		c.unknownIEs(path, x, arrived.Interface().(*ie.Extra))
		return
	}
	switch optional := kind == reflect.Pointer || kind == reflect.Slice; {
	case c.missing[path], optional && !sent.IsNil() && arrived.IsNil():
		c.lost = append(c.lost, path)
	case reflect.DeepEqual(sent.Interface(), arrived.Interface()):
	case kind == reflect.Pointer && !sent.IsNil():
		c.values(path, sent.Elem(), arrived.Elem())
	case kind == reflect.Slice && sent.Len() == arrived.Len() && sent.Type().Elem().Kind() == reflect.Struct:
		for i := range sent.Len() {
			c.values(fmt.Sprintf("%s[%d]", path, i), sent.Index(i), arrived.Index(i))
		}
	case kind == reflect.Struct && sent.Type().Field(0).IsExported():
		c.fields(path, sent, arrived)
	default:
		c.changed = append(c.changed, path)
	}
}

func (c *comparison) fields(path string, sent, arrived reflect.Value) {
	for i := range sent.NumField() {
		fieldPath := path
		if name := sent.Type().Field(i).Name; name != "Extra" {
			fieldPath += "." + name
		}
		c.values(fieldPath, sent.Field(i), arrived.Field(i))
	}
}

func (c *comparison) unknownIEs(path string, sent, arrived *ie.Extra) {
	var left []ie.UnknownIE
	if arrived != nil {
		left = slices.Clone(arrived.Unknown)
	}
	if sent != nil {
		for _, u := range sent.Unknown {
			if i := slices.IndexFunc(left, func(a ie.UnknownIE) bool { return a.ID == u.ID && slices.Equal(a.Value, u.Value) }); i >= 0 {
				left = slices.Delete(left, i, i+1)
			} else {
				c.lost = append(c.lost, pathOfIE(path, u.ID))
			}
		}
	}
	for _, u := range left {
		c.changed = append(c.changed, pathOfIE(path, u.ID))
	}
}
