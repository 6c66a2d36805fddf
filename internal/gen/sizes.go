package gen

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/codec"
)

// minBits returns a lower bound on the length of an encoding, which bounds how
// many items a list can really have.
func (t *goType) minBits() uint {
	const shortestExtension = 8 // the bit, and an index or length
	if t.extensible && t.kind != codec.Sequence || t.size.Extensible {
		return min(1+t.minRootBits(), shortestExtension)
	}
	return t.markerWidth() + t.minRootBits()
}

func (t *goType) minRootBits() uint {
	switch t.kind {
	case codec.Integer:
		return uint(min(8, bits.Len64(t.span())))
	case codec.Enumerated:
		return t.indexWidth()
	case codec.BitNumber, codec.Bits, codec.Address:
		return t.size.Min
	case codec.List:
		return t.size.Min * t.element.minBits()
	case codec.Choice:
		shortest := uint(codec.IEHeadBits - 6) // without padding
		for _, m := range t.members[:t.firstIE()] {
			shortest = min(shortest, m.typ.minBits())
		}
		return t.indexWidth() + shortest
	case codec.Sequence:
		n := uint(codec.Bit(t.container != nil))
		for _, m := range t.members[:t.firstIE()] {
			if m.optional {
				n++
			} else {
				n += m.typ.minBits()
			}
		}
		return n
	case codec.Null:
		return 0
	}
	return 8 * max(t.size.Min, uint(codec.Bit(t.size.Fragmented())))
}

// goSize returns about how many bytes a value takes on a 64-bit machine.
func (t *goType) goSize() int {
	const pointer, slice = 8, 24
	if width, err := strconv.Atoi(strings.TrimLeft(t.number(), "uint")); err == nil {
		return width / 8
	}
	switch t.kind {
	case codec.OctetArray:
		return int(t.size.Min)
	case codec.Bits, codec.Containing:
		return pointer + slice
	case codec.Sequence, codec.Choice:
		size := pointer * int(codec.Bit(t.hasExtra()))
		for _, m := range t.members {
			if m.isPointer() {
				size += pointer
			} else {
				size += (m.typ.goSize() + pointer - 1) / pointer * pointer
			}
		}
		return size
	}
	return slice
}
