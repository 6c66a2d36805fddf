package codec

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/ie"
)

type (
	raw    = json.RawMessage
	object map[string]raw
)

// jsonReader keeps its first error. What is read after that is thrown away.
type jsonReader struct {
	schema   *Schema
	findings ie.Findings
	err      error
}

// ReadJSON reads X.697 JSON into *v, of type id.
func (s *Schema) ReadJSON(id TypeID, v json.Unmarshaler, text []byte) error {
	r := jsonReader{schema: s}
	return r.root(id, reflect.ValueOf(v).Elem(), text)
}

// ReadPDUJSON reads a whole PDU into the message *v, whose header is want.
func (s *Schema) ReadPDUJSON(id TypeID, want ie.Header, v json.Unmarshaler, text []byte) error {
	got, value, err := s.JSONHeader(text)
	if err != nil {
		return err
	}
	if got.Kind != want.Kind || got.Procedure != want.Procedure {
		return &ie.SyntaxError{Path: rootName(&s.Types[id]), Reason: otherMessage(got).Error()}
	}
	r := jsonReader{schema: s}
	r.compare(got.Criticality, &Member{Criticality: want.Criticality}, rootName(&s.Types[id]), false)
	return r.root(id, reflect.ValueOf(v).Elem(), value)
}

// JSONHeader splits a PDU in JSON into its header and its message.
func (s *Schema) JSONHeader(text []byte) (h ie.Header, value []byte, err error) {
	r := jsonReader{schema: s}
	h.Protocol = s.Protocol
	kinds := []string{ie.Initiating.String(), ie.Successful.String(), ie.Unsuccessful.String()}
	pdu := r.object(text, s.PDU, kinds...)
	if len(pdu) != 1 {
		r.fail(s.PDU, "want exactly one of %s", strings.Join(kinds, ", "))
	}
	for kind, body := range pdu {
		fields := r.object(body, s.PDU, "procedureCode", "criticality", "value")
		h.Kind = ie.Kind(slices.Index(kinds, kind))
		h.Procedure = uint8(r.unsigned(r.need(fields, "procedureCode", s.PDU), 8, s.PDU+".procedureCode"))
		h.Criticality = r.criticality(fields, s.PDU)
		value = r.need(fields, "value", s.PDU)
	}
	return h, value, r.err
}

func (r *jsonReader) root(id TypeID, v reflect.Value, text raw) error {
	t := &r.schema.Types[id]
	v.SetZero()
	r.value(id, v, bytes.TrimSpace(text), rootName(t))
	if r.findings != nil && t.Kind == Sequence {
		ensure(extraField(t, v)).Findings = r.findings
	}
	return r.err
}

func (r *jsonReader) fail(path, format string, args ...any) {
	if r.err == nil {
		r.err = &ie.SyntaxError{Path: path, Reason: fmt.Sprintf(format, args...)}
	}
}

// want fails on text, which is not what was expected.
func (r *jsonReader) want(what string, text raw, path string) {
	r.fail(path, "want %s, not %.40q", what, text)
}

func parse[T object | []raw | string](r *jsonReader, text raw, what, path string) (v T) {
	if json.Unmarshal(text, &v) != nil || string(text) == "null" {
		r.want(what, text, path)
	}
	return v
}

// object reads an object that has none but the allowed members.
func (r *jsonReader) object(text raw, path string, allowed ...string) object {
	o := parse[object](r, text, "an object", path)
	for _, name := range slices.Sorted(maps.Keys(o)) {
		if !slices.Contains(allowed, name) {
			r.fail(path, "unknown member %.60q: want %s", name, strings.Join(allowed, ", "))
		}
	}
	return o
}

func (r *jsonReader) need(o object, name, path string) raw {
	if o[name] == nil {
		r.fail(path, "%s is missing", name)
	}
	return o[name]
}

// only returns the name and value of an object's one member.
func only(text raw) (name string, value raw) {
	var o object
	if len(text) > 0 && text[0] == '{' && json.Unmarshal(text, &o) == nil && len(o) == 1 {
		for name, value := range o {
			return name, value
		}
	}
	return "", nil
}

func (r *jsonReader) criticality(fields object, path string) ie.Criticality {
	text := r.need(fields, "criticality", path)
	for c := ie.Reject; c <= ie.Notify; c++ {
		if string(text) == strconv.Quote(c.String()) {
			return c
		}
	}
	r.want("reject, ignore or notify", text, path)
	return 0
}

func (r *jsonReader) compare(got ie.Criticality, m *Member, path string, inIE bool) {
	if got != m.Criticality {
		r.findings = append(r.findings, ie.Finding{
			Problem: ie.OtherCriticality, Path: path, ID: m.ID, InIE: inIE, Criticality: got,
			Detail: "specified as " + m.Criticality.String(),
		})
	}
}

func (r *jsonReader) value(id TypeID, v reflect.Value, text raw, path string) {
	if r.err != nil {
		return
	}
	switch t := &r.schema.Types[id]; t.Kind {
	case Containing:
		r.containing(t, v, text, path)
	case List:
		r.list(t, v, text, path)
	case Sequence, Choice:
		r.structure(t, v, text, path)
	default:
		r.leaf(t, v, text, path)
	}
}

// containing also takes pycrate's spellings: hex, or the value under its type's name.
func (r *jsonReader) containing(t *Type, v reflect.Value, text raw, path string) {
	switch name, inner := only(text); name {
	case "containing", r.schema.Types[t.Element].Name:
		r.value(t.Element, allocate(v.Field(0)), inner, path)
	case "":
		v.Field(1).SetBytes(r.hex(text, path))
	default:
		r.fail(path, "unknown member %.60q: want containing", name)
	}
}

func allocate(field reflect.Value) reflect.Value {
	if field.Kind() != reflect.Pointer {
		return field
	}
	field.Set(reflect.New(field.Type().Elem()))
	return field.Elem()
}

func (r *jsonReader) list(t *Type, v reflect.Value, text raw, path string) {
	items := parse[[]raw](r, text, "an array", path)
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for i, item := range items {
		itemPath := fmt.Sprintf("%s[%d]", path, i)
		if t.Item != nil {
			var head ie.UnknownIE
			if head, item = r.ieHead(t, item, itemPath); head.ID != t.Item.ID {
				r.fail(itemPath, "IE %d where %d should be", head.ID, t.Item.ID)
			}
			r.compare(head.Criticality, t.Item, itemPath, true)
		}
		r.value(t.Element, v.Index(i), item, itemPath)
	}
}

func (r *jsonReader) structure(t *Type, v reflect.Value, text raw, path string) {
	if t.Container == Bare {
		r.container(t, v, parse[[]raw](r, text, "an array", path), path)
		return
	}
	if name, value := only(text); t.Kind == Choice && t.Extensible && strings.HasPrefix(name, alternativeKey) {
		index := r.unsigned(raw(strings.TrimPrefix(name, alternativeKey)), 16, path)
		ensure(extraField(t, v)).Alternative = &ie.UnknownAlternative{Index: int(index), Value: r.hex(value, path)}
		return
	}
	members := r.object(text, path, t.memberNames()...)
	if t.Kind == Choice && len(members) != 1 {
		r.fail(path, "a CHOICE needs exactly one alternative, not %d", len(members))
	}
	for i, m := range t.Members {
		if !m.isIE() && (members[m.Name] != nil || !m.Optional) {
			r.value(m.Type, allocate(v.Field(i)), r.need(members, m.Name, path), path+"."+m.Field)
		}
	}
	switch ies := members[t.Container]; {
	case ies == nil && t.Kind == Sequence:
		r.container(t, v, nil, path)
	case t.Kind == Sequence:
		r.container(t, v, parse[[]raw](r, ies, "an array", path), path)
	case ies != nil:
		r.container(t, v, []raw{ies}, path)
	}
}

func (t *Type) memberNames() (names []string) {
	for _, m := range t.Members {
		if !m.isIE() {
			names = append(names, m.Name)
		}
	}
	if t.Container != "" {
		names = append(names, t.Container)
	}
	return names
}

func (r *jsonReader) ieHead(t *Type, text raw, path string) (head ie.UnknownIE, value raw) {
	fields := r.object(text, path, "id", "criticality", t.valueKey())
	head.ID = ie.ID(r.unsigned(r.need(fields, "id", path), 16, path))
	head.Criticality = r.criticality(fields, path)
	return head, r.need(fields, t.valueKey(), path)
}

func (r *jsonReader) container(t *Type, v reflect.Value, ies []raw, path string) {
	read, kept, latest := map[int]bool{}, map[int]bool{}, 0
	for position, text := range ies {
		head, value := r.ieHead(t, text, path)
		i := t.member(head.ID)
		name, undecoded := only(value)
		if name == undecodedKey || i < 0 {
			if name == undecodedKey {
				value = undecoded
			}
			head.Value, head.Position, kept[i] = r.hex(value, fmt.Sprintf("%s: IE %d", path, head.ID)), position, true
			x := ensure(extraField(t, v))
			x.Unknown = append(x.Unknown, head)
			continue
		}
		m := &t.Members[i]
		memberPath := path + "." + m.Field
		if read[i] {
			r.fail(memberPath, "IE %d is given twice", m.ID)
		}
		if i < latest {
			r.findings = append(r.findings, ie.Finding{Problem: ie.OutOfOrder, Path: memberPath, ID: m.ID, InIE: true, Criticality: head.Criticality})
		}
		read[i], latest = true, i
		r.compare(head.Criticality, m, memberPath, true)
		r.value(m.Type, allocate(v.Field(i)), value, memberPath)
	}
	for i, m := range t.Members {
		switch {
		case !m.isIE() || m.Optional || read[i]:
		case kept[i]:
			x := *extraField(t, v)
			x.Missing = append(x.Missing, m.ID)
		default:
			r.fail(path+"."+m.Field, "mandatory IE %d is missing", m.ID)
		}
	}
}

func (r *jsonReader) hex(text raw, path string) []byte {
	octets, err := hex.DecodeString(parse[string](r, text, "a string of hex", path))
	if err != nil {
		r.want("a string of hex", text, path)
	}
	return append([]byte{}, octets...)
}
