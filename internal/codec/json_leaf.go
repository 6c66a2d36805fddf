package codec

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/ie"
)

func (r *jsonReader) leaf(t *Type, v reflect.Value, text raw, path string) {
	switch t.Kind {
	case Integer:
		r.integer(v, text, path)
	case Enumerated:
		r.enumerated(t, v, text, path)
	case BitNumber, OctetNumber:
		b := r.bits(text, t.numberBits(), path)
		if b.Len() != t.numberBits() {
			r.want(fmt.Sprintf("%d bits", t.numberBits()), text, path)
		}
		v.SetUint(b.Leading(t.numberBits()))
	case Bits:
		v.Set(reflect.ValueOf(r.bits(text, int(t.Size.Min), path)))
	case Address:
		b := r.bits(text, 0, path)
		address, err := ie.AddressFromBits(b.AppendTo(nil), b.Len())
		if err != nil {
			r.fail(path, "%v", err)
		}
		v.Set(reflect.ValueOf(address))
	case OctetArray:
		octets := r.bits(text, 0, path).AppendTo(nil)
		if len(octets) != v.Len() {
			r.fail(path, "want %d octets, not %d", v.Len(), len(octets))
		}
		copy(v.Bytes(), octets)
	case Text:
		if name, octets := only(text); name == octetsKey {
			v.SetString(string(r.hex(octets, path)))
		} else {
			v.SetString(parse[string](r, text, "a string", path))
		}
	case Null:
		if string(text) != "null" {
			r.want("null", text, path)
		}
	case Opaque:
		v.Field(0).SetBytes(r.hex(text, path))
	default:
		v.SetBytes(r.hex(text, path))
	}
}

func (r *jsonReader) integer(v reflect.Value, text raw, path string) {
	if v.CanUint() {
		v.SetUint(r.unsigned(text, v.Type().Bits(), path))
		return
	}
	n, err := strconv.ParseInt(string(text), 10, v.Type().Bits())
	if err != nil {
		r.want(fmt.Sprintf("a whole number that fits %d bits", v.Type().Bits()), text, path)
	}
	v.SetInt(n)
}

func (r *jsonReader) unsigned(text raw, bits int, path string) uint64 {
	n, err := strconv.ParseUint(string(text), 10, bits)
	if err != nil {
		r.want(fmt.Sprintf("an unsigned number that fits %d bits", bits), text, path)
	}
	return n
}

func (r *jsonReader) enumerated(t *Type, v reflect.Value, text raw, path string) {
	if len(text) > 0 && text[0] != '"' {
		v.SetUint(r.unsigned(text, 16, path))
		return
	}
	i := slices.Index(t.Names, parse[string](r, text, "a name", path))
	if i < 0 {
		r.want("one of "+strings.Join(t.Names, ", "), text, path)
	}
	v.SetUint(uint64(max(i, 0)))
}

// bits reads hex with a length, or bare hex: usual bits if that is what it holds, else all.
func (r *jsonReader) bits(text raw, usual int, path string) ie.BitString {
	var octets []byte
	length := usual
	if len(text) > 0 && text[0] == '{' {
		fields := r.object(text, path, "value", "length")
		octets = r.hex(r.need(fields, "value", path), path)
		length = int(r.unsigned(r.need(fields, "length", path), 24, path))
	} else if octets = r.hex(text, path); len(octets) != (usual+7)/8 {
		length = 8 * len(octets)
	}
	b := ie.BitsFrom(octets, length)
	if b.Len() != length || !slices.Equal(b.AppendTo(nil), octets) {
		r.want(fmt.Sprintf("%d bits, padded with zeros to whole octets", length), text, path)
	}
	return b
}
