package codec

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/handover/handover/ie"
)

// Opener returns the container that octets of the named ASN.1 type hold, and
// its package, or nil.
type Opener func(typeName string, octets []byte) (*Package, Value)

type tree struct {
	schema *Schema
	open   Opener
	out    *strings.Builder
}

// Tree returns v as indented text, a line for each field. Keys are left out,
// and nothing from the wire shows as a control character. Open may be nil.
func (p *Package) Tree(v Value, open Opener) string {
	return p.tree(p.TypeOf(v), reflect.ValueOf(v).Elem(), open)
}

// Text is Tree for *v, of type id.
func (s *Schema) Text(id TypeID, v json.Marshaler) string {
	return s.tree(id, reflect.ValueOf(v).Elem(), nil)
}

func (s *Schema) tree(id TypeID, v reflect.Value, open Opener) string {
	w := tree{schema: s, open: open, out: new(strings.Builder)}
	w.node(0, s.Types[id].Name, id, v)
	return w.out.String()
}

func (w tree) line(depth int, label, text string) {
	if text != "" {
		label += ": " + text
	}
	w.out.WriteString(strings.Repeat("  ", depth) + label + "\n")
}

func (w tree) node(depth int, label string, id TypeID, v reflect.Value) {
	t := &w.schema.Types[id]
	switch t.Kind {
	case Containing:
		if inner, octets, err := unpack(v); readable(err) {
			w.node(depth, label, t.Element, inner)
		} else {
			w.line(depth, label, fmt.Sprintf("%x (unreadable)", octets))
		}
	case List:
		w.line(depth, label, "")
		for i := range v.Len() {
			w.node(depth+1, fmt.Sprintf("[%d]", i), t.Element, v.Index(i))
		}
	case Sequence, Choice:
		w.structure(depth, label, t, v)
	case Octets:
		if w.open != nil {
			if p, inner := w.open(t.Name, v.Bytes()); inner != nil {
				tree{p.Schema, w.open, w.out}.node(depth, label, p.TypeOf(inner), reflect.ValueOf(inner).Elem())
				return
			}
		}
		fallthrough
	default:
		w.line(depth, label, leafText(t, v))
	}
}

func (w tree) structure(depth int, label string, t *Type, v reflect.Value) {
	x := *extraField(t, v)
	if short, ok := v.Interface().(fmt.Stringer); ok && x == nil {
		w.line(depth, label, short.String())
		return
	}
	w.line(depth, label, "")
	for i := range t.Members {
		m := &t.Members[i]
		if field, ok := present(m, v.Field(i), x); ok {
			w.node(depth+1, m.Field, m.Type, field)
		}
	}
	if HasAlternative(x) {
		w.line(depth+1, fmt.Sprint("alternative ", x.Alternative.Index), fmt.Sprintf("%x", x.Alternative.Value))
	}
	if HasUnknown(x) {
		for _, u := range x.Unknown {
			w.line(depth+1, fmt.Sprintf("IE %d (%s)", u.ID, u.Criticality), w.undecoded(t, u))
		}
	}
}

// undecoded shows only the size of a known IE, since its octets may hold a key.
func (w tree) undecoded(t *Type, u ie.UnknownIE) string {
	if i := t.member(u.ID); i >= 0 {
		return fmt.Sprintf("%d undecoded octets of %s", len(u.Value), t.Members[i].Field)
	}
	return fmt.Sprintf("%x", u.Value)
}

func leafText(t *Type, v reflect.Value) string {
	if named, ok := v.Interface().(fmt.Stringer); ok {
		return named.String()
	}
	switch t.Kind {
	case Integer, OctetNumber:
		return fmt.Sprint(v.Interface())
	case BitNumber:
		return fmt.Sprintf("%#x", v.Uint())
	case Text:
		return strconv.Quote(v.String())
	case Null:
		return ""
	case Opaque:
		return fmt.Sprintf("%x", v.Field(0).Bytes())
	default:
		return fmt.Sprintf("%x", v.Bytes())
	}
}
