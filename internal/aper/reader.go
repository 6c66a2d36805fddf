package aper

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Pos is a position in a Reader, in bits.
type Pos uint

// Failed is where reading goes on after an error: past any input, among zeros.
const Failed Pos = 1 << 30

// PeekBits is how many bits Peek returns at least.
const PeekBits = 57

// Aligned returns the start of the next octet, whatever the padding holds.
func (p Pos) Aligned() Pos { return (p + 7) &^ 7 }

// Reader reads one encoding. It works on a padded copy, so a read may run past
// the end of its value; Check and Close notice that.
type Reader struct {
	// End is the end of the input, or of the innermost open type.
	End Pos

	buf      []byte // the input, then reassembled fragments, then a word of zeros
	size     uint   // of the input
	kept     []byte // a copy of the input from keptFrom on, which results share
	keptFrom uint
	short    [2]byte // a string that was not on an octet
	Trail
}

// Reset starts on input, which the Reader does not hold on to.
func (r *Reader) Reset(input []byte) {
	r.buf = r.buf[:0]
	r.buf = append(r.buf, input...)
	r.buf = binary.BigEndian.AppendUint64(r.buf, 0)
	r.size, r.End = uint(len(input)), 8*Pos(len(input))
	r.Recover()
}

// Release lets go of what the results use. It must come before the next Reset.
func (r *Reader) Release() { r.kept = nil }

// Fail records err, unless an earlier error or an overrun at p explains it. It returns Failed.
//
//go:noinline
func (r *Reader) Fail(p Pos, at Place, err error) Pos {
	if p > r.End {
		err = ErrShort
	}
	r.fail(at, err)
	return Failed
}

// Check returns p, or fails if that is past the end.
func (r *Reader) Check(p Pos, at Place) Pos {
	if p > r.End {
		return r.Fail(p, at, nil)
	}
	return p
}

// Word returns the 64 bits from the octet that p is in.
func (r *Reader) Word(p Pos) uint64 {
	if i := uint(p / 8); i+word <= uint(len(r.buf)) {
		return binary.BigEndian.Uint64(r.buf[i : i+word : len(r.buf)])
	}
	return 0
}

// Peek returns PeekBits or more from p, the first being the highest.
func (r *Reader) Peek(p Pos) uint64 { return r.Word(p) << (p % 8) }

// Bits reads n bits, at most PeekBits.
func (r *Reader) Bits(p Pos, n uint) (uint64, Pos) { return r.Peek(p) >> (64 - n), p + Pos(n) }

// Number reads a number of 1 to 8 octets from the next octet.
func (r *Reader) Number(p Pos, octets uint64) (uint64, Pos) {
	p = p.Aligned()
	return r.Word(p) >> (-(8 * octets) % 64), p + 8*Pos(octets)
}

// counted reads a number behind its count of octets.
func (r *Reader) counted(p Pos, at Place) (v, octets uint64, next Pos) {
	if octets, p = r.Number(p, 1); octets < 1 || octets > word {
		return 0, 1, r.Fail(p, at, fmt.Errorf("a number of %d octets", octets))
	}
	v, p = r.Number(p, octets)
	return v, octets, p
}

// Signed reads an unconstrained number (X.691 11.8).
func (r *Reader) Signed(p Pos, at Place) (int64, Pos) {
	v, octets, p := r.counted(p, at)
	return int64(v<<(64-8*octets)) >> (64 - 8*octets), p
}

// Small reads a normally small number (X.691 11.6) of at most limit.
func (r *Reader) Small(p Pos, at Place, limit uint64) (uint64, Pos) {
	v, next := r.Bits(p, 7)
	if v >= 64 {
		v, _, next = r.counted(p+1, at)
	}
	if v > limit {
		return 0, r.Fail(next, at, errors.New("an extension index that is too large"))
	}
	return v, next
}

// Length reads a general length determinant, and whether another follows its units.
func (r *Reader) Length(p Pos, at Place) (n uint, more bool, next Pos) {
	p = p.Aligned()
	switch both := uint(r.Word(p) >> 48); {
	case both < 0x8000:
		return both >> 8, false, p + 8
	case both < 0xc000:
		return both & 0x3fff, false, p + 16
	case both >= 0xc100 && both < 0xc500:
		return both >> 8 & 7 * fragment, true, p + 8
	default:
		return 0, false, r.Fail(p+8, at, fmt.Errorf("bad length octet %#x", both>>8))
	}
}

// Holds reports whether n items of at least itemBits each fit between p and the end.
func (r *Reader) Holds(p Pos, n uint64, itemBits uint) bool {
	return uint64(p)+n*uint64(itemBits) <= uint64(r.End)
}

// BadCount fails on a count that is outside its bounds, or else more than the input holds.
//
//go:noinline
func (r *Reader) BadCount(p Pos, at Place, n uint64, low, high uint) Pos {
	if size := (Size{Min: low, Max: high}); !size.Has(uint(n)) {
		return r.Fail(p, at, size.violated(uint(n)))
	}
	return r.Fail(p, at, ErrShort)
}

// SkipAdditions passes over the extension additions of a SEQUENCE (X.691 19.7).
func (r *Reader) SkipAdditions(p Pos, at Place) Pos {
	n, next := r.Bits(p, 7)
	if n++; n > 64 {
		var length uint
		length, _, next = r.Length(p+1, at)
		n = uint64(length)
	}
	if n < 1 || n >= fragment || !r.Holds(next, n, 1) {
		return r.BadCount(next, at, n, 1, fragment-1)
	}
	p = next + Pos(n)
	for bit := next; bit < next+Pos(n) && r.Err == nil; bit++ {
		if r.Peek(bit)>>63 != 0 {
			_, _, p = r.general(p, at, 8)
		}
	}
	return p
}
