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
				held := p.TypeOf(inner)
				label = fmt.Sprintf("%s: %s %s", label, p.Protocol, p.Types[held].Name)
				tree{p.Schema, w.open, w.out}.node(depth, label, held, reflect.ValueOf(inner).Elem())
				return
			}
		}
		fallthrough
	default:
		w.line(depth, label, w.leaf(t, v))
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
		w.line(depth+1, fmt.Sprint("alternative ", x.Alternative.Index), unknownText(x.Alternative.Value))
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
	return unknownText(u.Value)
}

// unknownText shows only the size of what is long enough to hold a key.
func unknownText(octets []byte) string {
	if len(octets) >= len(ie.Key{}) {
		return fmt.Sprintf("%d undecoded octets", len(octets))
	}
	return octetsText(octets)
}

func octetsText(octets []byte) string {
	if len(octets) == 0 {
		return "(empty)"
	}
	return fmt.Sprintf("%x", octets)
}

func (w tree) leaf(t *Type, v reflect.Value) string {
	switch {
	case t.Kind == Integer && strings.HasSuffix(t.Name, "BitRate") && v.CanUint():
		return bitRateText(v.Uint())
	case t.Kind == Bits && strings.HasSuffix(t.Name, "Algorithms"):
		return w.algorithmsText(t, v.Interface().(ie.BitString))
	}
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
		return unknownText(v.Field(0).Bytes())
	default:
		return octetsText(v.Bytes())
	}
}

// bitRateText is exact: 1500000 is "1.5 Mbit/s", and 1500001 "1.500001 Mbit/s".
func bitRateText(rate uint64) string {
	digits, prefixes := strconv.FormatUint(rate, 10), [...]string{"", "k", "M", "G", "T"}
	thousands := min((len(digits)-1)/3, len(prefixes)-1)
	point := len(digits) - 3*thousands
	number := digits[:point] + strings.TrimRight("."+strings.TrimRight(digits[point:], "0"), ".")
	return number + " " + prefixes[thousands] + "bit/s"
}

// algorithmsText follows a UE's bitmap with the names of algorithms 1 to 3 that it holds.
func (w tree) algorithmsText(t *Type, bitmap ie.BitString) string {
	set, name := ie.AlgorithmsFrom(bitmap), strings.ToLower(t.Name)
	if w.schema.Protocol == ie.XnAP {
		set <<= 1 // TS 38.423 9.2.3.49
	}
	system, purpose := "e", "ea"
	if strings.Contains(name, "nr") {
		system = "n"
	}
	if strings.Contains(name, "integrity") {
		purpose = "ia"
	}
	var held []string
	for n := ie.NEA1; n <= ie.NEA3; n++ {
		if set.HasCiphering(n) { // integrity algorithms have the same bits
			held = append(held, fmt.Sprintf("%s%s%d", system, purpose, n))
		}
	}
	if held == nil {
		return bitmap.String()
	}
	return fmt.Sprintf("%s (%s)", bitmap, strings.Join(held, " "))
}
