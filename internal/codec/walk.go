package codec

import (
	"bytes"
	"errors"
	"reflect"
	"slices"

	"github.com/handover/handover/ie"
)

// unpack returns the value in a CONTAINING, and its octets if it held those.
func unpack(holder reflect.Value) (inner reflect.Value, octets []byte, err error) {
	if value := holder.Field(0); !value.IsNil() {
		return value.Elem(), nil, nil
	}
	value, octets := reflect.New(holder.Field(0).Type().Elem()), append([]byte{}, holder.Field(1).Bytes()...)
	return value.Elem(), octets, value.Interface().(Settable).UnmarshalBinary(octets)
}

// readable reports whether a decoder's error leaves a whole value to look at.
func readable(err error) bool {
	var syntax *ie.SyntaxError
	return !errors.As(err, &syntax)
}

func reproduces(v Value, octets []byte) bool {
	again, err := v.AppendBinary(nil)
	return err == nil && bytes.Equal(again, octets)
}

// visitor is told of each IE and each CONTAINING within a value.
type visitor struct {
	ie       func(ie.ID)
	transfer func(Value, error)
}

func (s *Schema) walk(id TypeID, v reflect.Value, visit visitor) {
	switch t := &s.Types[id]; t.Kind {
	case Containing:
		inner, _, err := unpack(v)
		visit.transfer(inner.Addr().Interface().(Value), err)
		s.walk(t.Element, inner, visit)
	case List:
		for i := range v.Len() {
			if t.Item != nil {
				visit.ie(t.Item.ID)
			}
			s.walk(t.Element, v.Index(i), visit)
		}
	case Sequence, Choice:
		x := *extraField(t, v)
		for i := range t.Members {
			m := &t.Members[i]
			if field, ok := present(m, v.Field(i), x); ok {
				if m.isIE() {
					visit.ie(m.ID)
				}
				s.walk(m.Type, field, visit)
			}
		}
		if x != nil {
			for _, u := range x.Unknown {
				visit.ie(u.ID)
			}
		}
	}
}

// IEs returns the IEs that v holds, known or not, at any depth and in its transfers.
func (p *Package) IEs(v Value) (ids []ie.ID) {
	p.walk(p.TypeOf(v), reflect.ValueOf(v).Elem(), visitor{
		ie:       func(id ie.ID) { ids = append(ids, id) },
		transfer: func(Value, error) {},
	})
	return ids
}

// Warnings returns the findings of v and of its transfers, and why any of those cannot be read.
func (p *Package) Warnings(v Value) (warnings []string) {
	add := func(v Value, err error) {
		for _, f := range v.Findings() {
			warnings = append(warnings, f.String())
		}
		if !readable(err) {
			warnings = append(warnings, err.Error())
		}
	}
	add(v, nil)
	p.walk(p.TypeOf(v), reflect.ValueOf(v).Elem(), visitor{ie: func(ie.ID) {}, transfer: add})
	return slices.Compact(warnings)
}

// Supports reports whether the IE id is defined anywhere within the type of v.
func (p *Package) Supports(v Value, id ie.ID) bool {
	seen := map[TypeID]bool{}
	var search func(TypeID) bool
	search = func(at TypeID) bool {
		if seen[at] {
			return false
		}
		seen[at] = true
		t := &p.Types[at]
		if t.Kind == List || t.Kind == Containing {
			return search(t.Element)
		}
		return t.member(id) >= 0 || slices.ContainsFunc(t.Members, func(m Member) bool { return search(m.Type) })
	}
	return search(p.TypeOf(v))
}
