package xn_test

import (
	"bytes"
	"reflect"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

// filler sets every member of a value, by the schema. A CHOICE gets its first
// alternative, a list as few items as it may have, and each bit rate its own number.
type filler struct {
	*codec.Package
	rate uint64
}

func (f *filler) fill(value codec.Value) { f.set(f.TypeOf(value), reflect.ValueOf(value)) }

func (f *filler) set(id codec.TypeID, v reflect.Value) {
	if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = v.Elem()
	}
	t := &f.Types[id]
	size := max(int(t.Size.Min), 1)
	switch t.Kind {
	case codec.Sequence, codec.Choice:
		for i := 0; i < len(t.Members) && (i == 0 || t.Kind == codec.Sequence); i++ {
			f.set(t.Members[i].Type, v.Field(i))
		}
	case codec.Containing:
		f.set(t.Element, v.FieldByName("Value"))
	case codec.List:
		v.Set(reflect.MakeSlice(v.Type(), size, size))
		for i := range size {
			f.set(t.Element, v.Index(i))
		}
	case codec.Integer, codec.BitNumber, codec.OctetNumber:
		number := uint64(1)
		if v.Type() == reflect.TypeFor[ngap.BitRate]() {
			f.rate++
			number = f.rate
		}
		v.Set(reflect.ValueOf(number).Convert(v.Type()))
	case codec.Bits:
		v.Set(reflect.ValueOf(ie.BitsFrom(bytes.Repeat([]byte{0x40}, size), size)))
	case codec.Address:
		v.Set(reflect.ValueOf(tn.Gateway))
	case codec.Octets:
		v.SetBytes(bytes.Repeat([]byte{1}, size))
	case codec.Text:
		v.SetString(strings.Repeat("a", size))
	}
}

// unset returns the fields of a struct that are zero in every one of the values.
func unset[T any](values ...T) (names []string) {
	for field := range reflect.TypeFor[T]().Fields() {
		if field.IsExported() && field.Name != "Extra" &&
			!slices.ContainsFunc(values, func(v T) bool { return !reflect.ValueOf(v).FieldByIndex(field.Index).IsZero() }) {
			names = append(names, field.Name)
		}
	}
	return names
}

// differences returns the paths, without indices, at which two values differ.
func differences[T any](a, b T) []string {
	paths := differ("", reflect.ValueOf(a), reflect.ValueOf(b))
	slices.Sort(paths)
	return slices.Compact(paths)
}

func differ(path string, a, b reflect.Value) (paths []string) {
	switch {
	case reflect.DeepEqual(a.Interface(), b.Interface()):
		return nil
	case a.Kind() == reflect.Pointer && !a.IsNil() && !b.IsNil():
		return differ(path, a.Elem(), b.Elem())
	case a.Kind() == reflect.Slice && a.Len() == b.Len():
		for i := range a.Len() {
			paths = append(paths, differ(path, a.Index(i), b.Index(i))...)
		}
	case a.Kind() == reflect.Struct:
		for field := range a.Type().Fields() {
			if field.IsExported() {
				paths = append(paths, differ(path+"."+field.Name, a.FieldByIndex(field.Index), b.FieldByIndex(field.Index))...)
			}
		}
	}
	if paths == nil {
		return []string{strings.TrimPrefix(path, ".")}
	}
	return paths
}
