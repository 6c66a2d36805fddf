// Package aper has the primitives of the aligned packed encoding rules (X.691).
//
// A Reader or Writer keeps the first error and carries on harmlessly, so that
// generated code checks once, at the end. Both move a 64-bit word at a time,
// and neither holds a position: the caller passes it along, in registers.
// The generator works out which form each constraint takes, so the primitives
// are told widths, not ranges.
package aper

import (
	"errors"
	"fmt"
	"math/bits"
)

const (
	// Unbounded is the upper bound of a size that has none.
	Unbounded = 1 << 30

	fragment  = 16 << 10 // X.691 11.9.3.8
	smallSize = 64 << 10 // sizes bounded below this are constrained numbers
	word      = 8
)

// ErrShort is the error of a value that needs more bits than it has.
var ErrShort = errors.New("cut short")

// Size is a size constraint.
type Size struct {
	Min, Max   uint
	Extensible bool
}

// Has reports whether n is in the root of the constraint.
func (s Size) Has(n uint) bool { return s.Min <= n && n <= s.Max }

// Fragmented reports whether a length takes the general form, which may come in fragments.
func (s Size) Fragmented() bool { return s.Max >= smallSize }

// String returns the constraint as ASN.1 writes it.
func (s Size) String() string {
	text := fmt.Sprint(s.Min)
	switch s.Max {
	case s.Min:
	case Unbounded:
		text += "..MAX"
	default:
		text += fmt.Sprintf("..%d", s.Max)
	}
	if s.Extensible {
		text += ", ..."
	}
	return text
}

func (s Size) violated(n uint) error { return fmt.Errorf("size %d is outside %s", n, s) }

// aligns reports whether n units of unitBits begin on an octet (X.691 16.9 to 16.11, 17.6 to 17.8).
func (s Size) aligns(n, unitBits uint) bool {
	if s.Min == s.Max {
		return n*unitBits > 16
	}
	return n > 0
}

// Width returns how a number from 0 to span, less than 65536, is laid out (X.691 11.5.7).
func Width(span uint64) (width uint, aligned bool) {
	switch {
	case span < 255:
		return uint(bits.Len64(span)), false
	case span == 255:
		return 8, true
	}
	return 16, true
}

// WideWidth returns the width of the octet count before a number from 0 to span, at least 65536.
func WideWidth(span uint64) uint { return uint(bits.Len(octetsOf(span) - 1)) }

func octetsOf(v uint64) uint { return uint(bits.Len64(v|1)+7) / 8 }

// RangeError returns the error of a number outside its constraint.
func RangeError[N int64 | uint64](v, low, high N) error {
	return fmt.Errorf("%d is outside %d..%d", v, low, high)
}
