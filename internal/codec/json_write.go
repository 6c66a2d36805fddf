package codec

import (
	"encoding/json"
	"fmt"
	"reflect"
	"unicode/utf8"

	"github.com/handover/handover/ie"
)

// The members that this JSON has beyond X.697, for what a schema cannot describe.
const (
	undecodedKey   = "undecoded"    // hex in place of a value that could not be read
	octetsKey      = "octets"       // hex in place of a name that is not UTF-8
	alternativeKey = "alternative-" // and the index of an alternative of a later release
)

type jsonWriter struct {
	schema *Schema
	out    []byte
	err    error
}

// JSON returns *v, of type id, in the JSON encoding rules (X.697).
func (s *Schema) JSON(id TypeID, v json.Marshaler) ([]byte, error) {
	w := jsonWriter{schema: s}
	w.value(id, reflect.ValueOf(v).Elem(), rootName(&s.Types[id]))
	return w.out, w.err
}

// PDUJSON returns the whole PDU of the message *v.
func (s *Schema) PDUJSON(id TypeID, h ie.Header, v json.Marshaler) ([]byte, error) {
	value, err := s.JSON(id, v)
	const form = `{%q:{"procedureCode":%d,"criticality":%q,"value":%s}}`
	return fmt.Appendf(nil, form, h.Kind, h.Procedure, h.Criticality, value), err
}

func (w *jsonWriter) printf(format string, args ...any) { w.out = fmt.Appendf(w.out, format, args...) }

// comma separates what follows from what is already in the object or array.
func (w *jsonWriter) comma() {
	if last := w.out[len(w.out)-1]; last != '{' && last != '[' {
		w.printf(",")
	}
}

func (w *jsonWriter) key(name string) {
	w.comma()
	w.printf("%q:", name)
}

func (w *jsonWriter) value(id TypeID, v reflect.Value, path string) {
	switch t := &w.schema.Types[id]; t.Kind {
	case Containing:
		w.containing(t, v, path)
	case List:
		w.printf("[")
		for i := range v.Len() {
			w.comma()
			if itemPath := fmt.Sprintf("%s[%d]", path, i); t.Item != nil {
				w.knownIE(t, t.Item, v.Index(i), itemPath)
			} else {
				w.value(t.Element, v.Index(i), itemPath)
			}
		}
		w.printf("]")
	case Sequence, Choice:
		w.structure(t, v, path)
	default:
		w.leaf(t, v, path)
	}
}

func (w *jsonWriter) leaf(t *Type, v reflect.Value, path string) {
	switch t.Kind {
	case Integer:
		w.printf("%d", v.Interface())
	case Enumerated:
		if v.Uint() < uint64(len(t.Names)) {
			w.printf("%q", t.Names[v.Uint()])
		} else {
			w.printf("%d", v.Uint())
		}
	case BitNumber, OctetNumber:
		n := t.numberBits()
		if v.Uint()>>n != 0 {
			w.err = &ie.SyntaxError{Path: path, Reason: fmt.Sprintf("%d does not fit %d bits", v.Uint(), n)}
		}
		w.printf(`"%x"`, ie.Bits(v.Uint(), n).AppendTo(nil))
	case Bits, Address:
		b := v.Interface().(bitString)
		if t.Size.Min == t.Size.Max && !t.Size.Extensible {
			w.printf(`"%x"`, b.AppendTo(nil))
		} else {
			w.printf(`{"value":"%x","length":%d}`, b.AppendTo(nil), b.Len())
		}
	case Text:
		if utf8.ValidString(v.String()) {
			quoted, _ := json.Marshal(v.String())
			w.out = append(w.out, quoted...)
		} else {
			w.printf(`{%q:"%x"}`, octetsKey, v.String())
		}
	case Null:
		w.printf("null")
	case Opaque:
		w.printf(`"%x"`, v.Field(0).Bytes())
	default:
		w.printf(`"%x"`, v.Bytes())
	}
}

type bitString interface {
	Len() int
	AppendTo([]byte) []byte
}

func (t *Type) numberBits() int {
	if t.Kind == OctetNumber {
		return 8 * int(t.Size.Min)
	}
	return int(t.Size.Min)
}

// containing shows the value, unless reading it back would give other octets.
func (w *jsonWriter) containing(t *Type, v reflect.Value, path string) {
	inner, octets, err := unpack(v)
	if octets != nil && (!readable(err) || !reproduces(inner.Addr().Interface().(Value), octets)) {
		w.printf(`"%x"`, octets)
		return
	}
	w.printf(`{"containing":`)
	w.value(t.Element, inner, path)
	w.printf("}")
}

func (w *jsonWriter) structure(t *Type, v reflect.Value, path string) {
	x := *extraField(t, v)
	if t.Container == Bare {
		w.container(t, v, x, path)
		return
	}
	w.printf("{")
	set, hasIEs := 0, HasUnknown(x)
	for i := range t.Members {
		m := &t.Members[i]
		field, ok := present(m, v.Field(i), x)
		set += int(Bit(ok))
		if hasIEs = hasIEs || ok && m.isIE(); ok && !m.isIE() {
			w.key(m.Name)
			w.value(m.Type, field, path+"."+m.Field)
		}
	}
	if t.Container != "" && (hasIEs || t.Kind == Sequence && !t.Extensions) {
		w.key(t.Container)
		w.container(t, v, x, path)
	}
	if HasAlternative(x) {
		w.key(fmt.Sprint(alternativeKey, x.Alternative.Index))
		w.printf(`"%x"`, x.Alternative.Value)
	}
	w.printf("}")
	if t.Kind != Choice {
		return
	}
	if x != nil {
		set += len(x.Unknown) + int(Bit(HasAlternative(x)))
	}
	if set != 1 {
		w.err = &ie.SyntaxError{Path: path, Reason: fmt.Sprintf("a CHOICE needs exactly one alternative, not %d", set)}
	}
}

func (w *jsonWriter) container(t *Type, v reflect.Value, x *ie.Extra, path string) {
	var unknown []ie.UnknownIE
	if x != nil {
		unknown = x.Unknown
	}
	count, separate := 0, func() {}
	if t.Kind == Sequence {
		w.printf("[")
		defer w.printf("]")
		separate = w.comma
	}
	for i := range t.Members {
		m := &t.Members[i]
		field, ok := present(m, v.Field(i), x)
		if !ok || !m.isIE() {
			continue
		}
		for ; len(unknown) > 0 && unknown[0].Position <= count; count, unknown = count+1, unknown[1:] {
			separate()
			w.unknownIE(t, unknown[0])
		}
		separate()
		w.knownIE(t, m, field, path+"."+m.Field)
		count++
	}
	for _, u := range unknown {
		separate()
		w.unknownIE(t, u)
	}
}

func (t *Type) valueKey() string {
	if t.Extensions {
		return "extensionValue"
	}
	return "value"
}

// member returns the index of the IE id among the members, or -1.
func (t *Type) member(id ie.ID) int {
	for i := range t.Members {
		if t.Members[i].isIE() && t.Members[i].ID == id {
			return i
		}
	}
	return -1
}

const ieHead = `{"id":%d,"criticality":%q,%q:`

func (w *jsonWriter) knownIE(t *Type, m *Member, v reflect.Value, path string) {
	w.printf(ieHead, m.ID, m.Criticality, t.valueKey())
	w.value(m.Type, v, path)
	w.printf("}")
}

func (w *jsonWriter) unknownIE(t *Type, u ie.UnknownIE) {
	w.printf(ieHead, u.ID, u.Criticality, t.valueKey())
	if t.member(u.ID) < 0 {
		w.printf(`"%x"}`, u.Value)
	} else {
		w.printf(`{%q:"%x"}}`, undecodedKey, u.Value)
	}
}
