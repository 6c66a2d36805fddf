package aper

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// failedAt is a position past any input: every read there yields zeros.
const failedAt = 1 << 30

// Reader reads one encoding. It works on a padded copy, so a read may run past
// the end of its value; Leave and Close notice that.
type Reader struct {
	buf  []byte // the input, then reassembled fragments, then a word of zeros
	last uint   // the index of that word
	pos  uint   // in bits, as is end
	end  uint

	size     uint   // of the input
	kept     []byte // a copy of the input from keptFrom on, which results share
	keptFrom uint
	Trail
}

// Reset starts on input, which the Reader does not hold on to.
func (r *Reader) Reset(input []byte) {
	r.buf = append(append(r.buf[:0], input...), 0, 0, 0, 0, 0, 0, 0, 0)
	r.size = uint(len(input))
	r.last, r.pos, r.end = r.size, 0, 8*r.size
	r.reset()
}

// Release lets go of what the results use, and of a large buffer.
func (r *Reader) Release() {
	r.kept = nil
	if cap(r.buf) > keptBuffer {
		r.buf = nil
	}
}

// Fail records err, unless an earlier error or an overrun explains it.
func (r *Reader) Fail(err error) {
	if r.pos > r.end {
		err = ErrShort
	}
	r.fail(err)
	r.pos = failedAt
}

// Leave removes a level of the trail.
func (r *Reader) Leave() {
	if r.pos > r.end {
		r.overrun()
	}
	r.depth--
}

// overrun blames the value at hand, since any of its members may be the one.
//
//go:noinline
func (r *Reader) overrun() {
	r.steps[(r.depth-1)%MaxDepth] = NoStep
	r.Fail(ErrShort)
}

// Bits reads n bits, at most 56.
func (r *Reader) Bits(n uint) uint64 {
	w := binary.BigEndian.Uint64(r.buf[min(r.pos/8, r.last):]) << (r.pos % 8)
	r.pos += n
	return w >> (64 - n)
}

// Align skips to the next octet, whatever the padding holds.
func (r *Reader) Align() { r.pos = (r.pos + 7) &^ 7 }

// Aligned reads n bits, at most 64, from the next octet.
func (r *Reader) Aligned(n uint) uint64 {
	at := (r.pos + 7) / 8
	r.pos = 8*at + n
	return binary.BigEndian.Uint64(r.buf[min(at, r.last):]) >> (64 - n)
}

// Wide reads a number that follows an octet count of countWidth bits (X.691 11.5.7.4).
func (r *Reader) Wide(countWidth uint) uint64 {
	return r.Aligned(8 * uint(r.Bits(countWidth)+1))
}

// Signed reads an unconstrained number (X.691 11.8).
func (r *Reader) Signed() int64 {
	n := uint(r.Aligned(8))
	if n < 1 || n > word {
		r.Fail(fmt.Errorf("a number of %d octets", n))
		return 0
	}
	return int64(r.Aligned(8*n)<<(64-8*n)) >> (64 - 8*n)
}

// Unsigned reads an unconstrained number that must not be negative.
func (r *Reader) Unsigned() uint64 {
	v := r.Signed()
	if v < 0 {
		r.Fail(fmt.Errorf("%d is negative", v))
	}
	return uint64(v)
}

// Small reads a normally small number (X.691 11.6) of at most limit.
func (r *Reader) Small(limit uint64) uint64 {
	if r.Bits(1) == 0 {
		return r.Bits(6)
	}
	n := uint(r.Aligned(8))
	v := r.Aligned(8 * min(n, word))
	if n < 1 || n > word || v > limit {
		r.Fail(errors.New("an extension index that is too large"))
		return 0
	}
	return v
}

// Length reads a general length determinant, and whether another follows its units.
func (r *Reader) Length() (n uint, more bool) {
	switch first := uint(r.Aligned(8)); {
	case first < 0x80:
		return first, false
	case first < 0xc0:
		return first&0x3f<<8 | uint(r.Bits(8)), false
	case first >= 0xc1 && first <= 0xc4:
		return first & 7 * fragment, true
	default:
		r.Fail(fmt.Errorf("bad length octet %#x", first))
		return 0, false
	}
}

// count reads a size in the root of a constraint that is not fragmented.
func (r *Reader) count(size Size) uint {
	width, aligned := Width(uint64(size.Max - size.Min))
	if aligned {
		r.Align()
	}
	n := size.Min + uint(r.Bits(width))
	if n > size.Max {
		r.Fail(size.violated(n))
		return 0
	}
	return n
}

// Items checks a list's count n against its bounds and against the bits left,
// each item taking at least itemBits. It returns n, or 0 after a failure.
func (r *Reader) Items(n uint64, low, high, itemBits uint) int {
	switch {
	case n < uint64(low) || n > uint64(high):
		r.Fail(Size{Min: low, Max: high}.violated(uint(n)))
	case r.pos > r.end || n*uint64(itemBits) > uint64(r.end-r.pos):
		r.Fail(ErrShort)
	default:
		return int(n)
	}
	return 0
}

// skip moves past n bits and returns the octets that hold them; pos is on an octet.
func (r *Reader) skip(n uint) []byte {
	if r.pos+n > r.end {
		r.Fail(ErrShort)
		return nil
	}
	from := r.pos / 8
	r.pos += n
	return r.buf[from : (r.pos+7)/8]
}

// general reads units behind general length determinants. It returns where in
// buf they are, in one piece, and how many.
func (r *Reader) general(unitBits uint) (from, n uint) {
	n, more := r.Length()
	if !more {
		from = r.pos / 8
		if r.skip(n * unitBits); r.Err != nil {
			return 0, 0
		}
		return from, n
	}
	from = r.last
	var whole []byte
	for part := n; ; n += part {
		whole = append(whole, r.skip(part*unitBits)...)
		if !more {
			break
		}
		part, more = r.Length()
	}
	if r.Err != nil {
		return 0, 0
	}
	r.buf = append(append(r.buf[:from], whole...), make([]byte, word)...)
	r.last += uint(len(whole))
	return from, n
}

// String reads a string of units (1 bit or 8). The octets are valid until the
// next read, and may end in foreign bits.
func (r *Reader) String(size Size, unitBits uint) (octets []byte, n uint) {
	from, n := r.locate(size, unitBits)
	return r.buf[from : from+(n*unitBits+7)/8], n
}

func (r *Reader) locate(size Size, unitBits uint) (from, n uint) {
	if size.Extensible && r.Bits(1) != 0 {
		return r.general(unitBits)
	}
	if size.Fragmented() {
		if from, n = r.general(unitBits); !size.Has(n) {
			r.Fail(size.violated(n))
		}
		return from, n
	}
	n = r.count(size)
	if !size.aligns(n, unitBits) {
		return r.setAside(r.Bits(n*unitBits) << (16 - n*unitBits)), n
	}
	r.Align()
	from = r.pos / 8
	if r.skip(n * unitBits); r.Err != nil {
		return 0, 0
	}
	return from, n
}

// setAside puts 16 bits that were not on an octet behind the input, and returns where.
func (r *Reader) setAside(v uint64) uint {
	from := r.last
	r.buf = append(r.buf, 0, 0)
	binary.BigEndian.PutUint16(r.buf[from:], uint16(v))
	r.last += 2
	return from
}

// Octets reads an OCTET STRING. The result is the caller's, and is not nil.
func (r *Reader) Octets(size Size) []byte { return r.keep(r.locate(size, 8)) }

// keep copies out of buf. All strings of one input share one allocation.
func (r *Reader) keep(from, n uint) []byte {
	if n == 0 {
		return []byte{}
	}
	if from >= r.size || r.kept != nil && from < r.keptFrom {
		return slices.Clone(r.buf[from : from+n])
	}
	if r.kept == nil {
		r.kept, r.keptFrom = append([]byte(nil), r.buf[from:r.size]...), from
	}
	from -= r.keptFrom
	return r.kept[from : from+n : from+n]
}

// Frame is an open type being read.
type Frame struct {
	from, size       uint // of the contents, in octets
	resume, outerEnd uint
}

// Open reads the length of an open type and confines the Reader to its contents.
func (r *Reader) Open() Frame {
	from, n := r.general(8)
	f := Frame{from: from, size: n, resume: r.pos, outerEnd: r.end}
	r.Reopen(f)
	return f
}

// Reopen goes to the start of an open type's contents.
func (r *Reader) Reopen(f Frame) {
	if r.Err == nil {
		r.pos, r.end = 8*f.from, 8*(f.from+f.size)
	}
}

// Skip goes to the end of an open type's contents.
func (r *Reader) Skip(f Frame) { r.pos = 8 * (f.from + f.size) }

// Finish fails unless the current value has used its octets exactly. An empty
// value takes one octet (X.691 11.1.3).
func (r *Reader) Finish(f Frame) {
	if r.pos > r.end {
		r.Fail(ErrShort)
	} else if left := r.end - r.pos; left >= 8 && (left > 8 || f.size > 1) {
		r.Fail(fmt.Errorf("%d octets too many", left/8))
	}
}

// Whole returns the frame of the whole input.
func (r *Reader) Whole() Frame { return Frame{size: r.size} }

// Close goes on behind an open type. An error inside it stays.
func (r *Reader) Close(f Frame) {
	r.end = f.outerEnd
	if r.Err == nil {
		r.pos = f.resume
	}
}

// Recover forgets an error inside an open type.
func (r *Reader) Recover() { r.Err, r.ErrPath = nil, nil }

// Contents returns the caller's own copy of an open type's octets.
func (r *Reader) Contents(f Frame) []byte { return r.keep(f.from, f.size) }

// SkipAdditions passes over the extension additions of a SEQUENCE (X.691 19.7).
func (r *Reader) SkipAdditions() {
	var n uint
	if r.Bits(1) == 0 {
		n = uint(r.Bits(6)) + 1
	} else {
		n, _ = r.Length()
	}
	var present uint64
	for range r.Items(uint64(n), 1, fragment-1, 1) {
		present += r.Bits(1)
	}
	for ; present > 0 && r.Err == nil; present-- {
		r.general(8)
	}
}
