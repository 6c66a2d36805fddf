package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// Encoder writes one PDU, transfer or container.
type Encoder struct {
	aper.Writer
	scratch []byte
}

// Encode is the generated method that writes a value, from c on.
type Encode func(e *Encoder, c aper.Cursor, at aper.Place) aper.Cursor

var encoders = sync.Pool{New: func() any { return new(Encoder) }}

// Append appends what encode writes, a value of type root, to dst. On an error it returns dst.
func (g *Engine) Append(dst []byte, root TypeID, encode Encode) (_ []byte, err error) {
	e := encoders.Get().(*Encoder)
	e.Reset()
	end := encode(e, aper.Cursor{}, 0)
	if e.Retry(end, ie.MaxPDUSize) {
		end = encode(e, aper.Cursor{}, 0)
	}
	if e.Err == nil {
		dst = append(dst, e.Bytes(end)...)
	} else {
		err = g.syntaxError(root, &e.Trail)
	}
	e.Release()
	encoders.Put(e)
	return dst, err
}

// Bit returns 1 for true.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// OutOfRange fails on a number outside its constraint.
//
//go:noinline
func (e *Encoder) OutOfRange(at aper.Place, v, low, high uint64) {
	e.Fail(at, aper.RangeError(v, low, high))
}

// OutOfSignedRange fails on a number outside its constraint.
//
//go:noinline
func (e *Encoder) OutOfSignedRange(at aper.Place, v, low, high int64) {
	e.Fail(at, aper.RangeError(v, low, high))
}

// ExtendedNumber writes an INTEGER from outside the root of its constraint.
// Like ExtendedValue, it leaves room for aper.RoomBits.
func (e *Encoder) ExtendedNumber(c aper.Cursor, at aper.Place, v uint64, signed bool) aper.Cursor {
	if !signed && v > math.MaxInt64 {
		e.OutOfRange(at, v, 0, math.MaxInt64)
	}
	return e.Room(e.Signed(e.Room(c).Bits(1, 1), int64(v)))
}

// ExtendedValue writes the index of an enumeration value or alternative from behind the extension marker.
func (e *Encoder) ExtendedValue(c aper.Cursor, index uint64) aper.Cursor {
	return e.Room(e.Small(e.Room(c).Bits(1, 1), index))
}

// BadChoice fails on a CHOICE whose set alternatives, a bit each, are not exactly one.
//
//go:noinline
func (e *Encoder) BadChoice(at aper.Place, chosen uint64) {
	e.Fail(at, errChoice(bits.OnesCount64(chosen)))
}

func errChoice(alternatives int) error {
	return fmt.Errorf("a CHOICE needs exactly one alternative, not %d", alternatives)
}

// HasAlternative reports whether x holds an alternative of a later release.
func HasAlternative(x *ie.Extra) bool { return x != nil && x.Alternative != nil }

// UnknownAlternative writes an alternative of a later release, in a CHOICE that knows so many behind its marker.
func (e *Encoder) UnknownAlternative(c aper.Cursor, at aper.Place, x *ie.Extra, known int) aper.Cursor {
	if index := x.Alternative.Index; index < known || index > math.MaxUint16 {
		e.Fail(at, fmt.Errorf("an unknown alternative's index: %w", aper.RangeError(int64(index), int64(known), math.MaxUint16)))
		return c
	}
	return e.Octets(e.ExtendedValue(c, uint64(x.Alternative.Index)), x.Alternative.Value)
}

var errEmptyHolder = errors.New("holds neither a value nor bytes")

// Held writes a CONTAINING that holds octets.
func (e *Encoder) Held(c aper.Cursor, at aper.Place, octets []byte) aper.Cursor {
	if octets == nil {
		e.Fail(at, errEmptyHolder)
	}
	return e.Octets(c, octets)
}

// BitString writes a BIT STRING that is not held as a number.
func (e *Encoder) BitString(c aper.Cursor, at aper.Place, b *ie.BitString, size aper.Size) aper.Cursor {
	e.scratch = b.AppendTo(e.scratch[:0])
	return e.String(c, at, e.scratch, uint(b.Len()), size, 1)
}

// Address writes a transport layer address.
func (e *Encoder) Address(c aper.Cursor, at aper.Place, a *ie.TransportAddress) aper.Cursor {
	if a.Len() == 0 {
		e.Fail(at, errors.New("no address"))
		return c
	}
	c = e.Room(c).Bits(uint64(a.Len()-1), 9) // with the extension bit
	if v4, ok := a.As4(); ok {
		return e.Aligned(c, uint64(binary.BigEndian.Uint32(v4[:])), 32)
	}
	var octets [20]byte
	return e.Raw(c, a.AppendTo(octets[:0]), uint(a.Len()))
}

// Text writes a character string.
func (e *Encoder) Text(c aper.Cursor, at aper.Place, s string, size aper.Size) aper.Cursor {
	e.scratch = append(e.scratch[:0], s...)
	return e.SizedOctets(c, at, e.scratch, size)
}
