package free5gc

import (
	"reflect"
	"strings"

	"github.com/free5gc/aper"

	"github.com/handover/handover/ie"
)

// pruner makes a deep copy of a value of free5GC. Its decoder keeps the id of an
// IE that it does not know but skips the value, and its encoder then fails on
// that IE. The copy is without them.
type pruner struct {
	skipped []string // their paths
	octets  int      // in the OCTET STRINGs of the copy
}

func (p *pruner) copy(path string, v reflect.Value) reflect.Value {
	out := reflect.New(v.Type()).Elem()
	switch kind := v.Kind(); {
	case v.IsZero():
	case kind == reflect.Pointer:
		inner := p.copy(path, v.Elem())
		if isExtensions := strings.HasPrefix(inner.Type().Name(), "ProtocolExtensionContainer"); !isExtensions || inner.Field(0).Len() > 0 {
			out.Set(inner.Addr())
		}
	case kind == reflect.Struct:
		for i := range v.NumField() {
			out.Field(i).Set(p.copy(extend(path, v.Type().Field(i).Name), v.Field(i)))
		}
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		for i := range v.Len() {
			if id, ok := skippedID(v.Index(i)); ok {
				p.skipped = append(p.skipped, pathOfIE(path, id))
			} else {
				out.Set(reflect.Append(out, p.copy(path, v.Index(i))))
			}
		}
	case kind == reflect.Slice: // octets, whose padding free5GC's encoder clears in place
		if v.Type() == aper.OctetStringType {
			p.octets += v.Len()
		}
		out.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
	default:
		out.Set(v)
	}
	return out
}

// extend adds a field to a path, unless it is one of free5GC's wrappers.
func extend(path, field string) string {
	switch field {
	case "Value", "List", "ProtocolIEs", "IEExtensions", "ExtensionValue":
		return path
	}
	return path + "." + field
}

// skippedID returns the id of item, if that is an IE without a value.
func skippedID(item reflect.Value) (ie.ID, bool) {
	const id, value = 0, 2
	if item.NumField() != value+1 || item.Type().Field(id).Name != "Id" || !item.Field(value).IsZero() {
		return 0, false
	}
	return ie.ID(item.Field(id).Field(0).Int()), true
}
