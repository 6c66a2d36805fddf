package aper

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
)

const firstBuffer = 8 << 10

// Writer writes one encoding into a buffer of its own. It never checks for
// room: writes past the end land on a spare word and are only counted, and
// Retry then makes room for a second pass.
type Writer struct {
	buf  []byte // the octet at pos is zero from pos on
	last uint   // the index of the spare word
	pos  uint   // in bits
	Trail
}

// Reset starts a new encoding.
func (w *Writer) Reset() {
	if w.buf == nil {
		w.buf, w.last = make([]byte, firstBuffer+word), firstBuffer
	}
	w.buf[0], w.pos = 0, 0
	w.reset()
}

// Release lets go of a large buffer.
func (w *Writer) Release() {
	if len(w.buf) > 4*keptBuffer {
		w.buf = nil
	}
}

// Retry reports whether the value must be written again because it did not
// fit. A value of more than limit octets fails instead.
func (w *Writer) Retry(limit uint) bool {
	size := (w.pos + 7) / 8
	if size > limit {
		w.Fail(fmt.Errorf("over the limit of %d octets", limit))
	}
	if w.Err != nil || size < w.last {
		return false
	}
	w.buf, w.last = make([]byte, 2*size+word), 2*size
	w.Reset()
	return true
}

// Bytes returns the encoding, valid until the next Reset. An empty one is one octet.
func (w *Writer) Bytes() []byte { return w.buf[:max(1, (w.pos+7)/8)] }

// Fail records err, unless there is an earlier one.
func (w *Writer) Fail(err error) { w.fail(err) }

// Bits writes v, which must fit, in n bits, at most 48.
func (w *Writer) Bits(v uint64, n uint) {
	b := w.buf[min(w.pos/8, w.last):]
	binary.BigEndian.PutUint64(b, uint64(b[0])<<56|v<<((64-n-w.pos%8)%64))
	w.pos += n
}

// Align pads with zeros to the next octet.
func (w *Writer) Align() { w.pos = (w.pos + 7) &^ 7 }

// Aligned writes v, which must fit, in n bits, 1 to 48, from the next octet.
func (w *Writer) Aligned(v uint64, n uint) {
	at := (w.pos + 7) / 8
	binary.BigEndian.PutUint64(w.buf[min(at, w.last):], v<<((64-n)%64))
	w.pos = 8*at + n
}

// Long is Aligned for up to 64 bits.
func (w *Writer) Long(v uint64, n uint) {
	if n <= 48 {
		w.Aligned(v, n)
		return
	}
	w.Aligned(v>>(n-32), 32)
	w.Bits(v&(1<<(n-32)-1), n-32)
}

// Wide writes a number behind an octet count of countWidth bits (X.691 11.5.7.4).
func (w *Writer) Wide(v uint64, countWidth uint) {
	n := octetsOf(v)
	w.Bits(uint64(n-1), countWidth)
	w.Long(v, 8*n)
}

// Signed writes an unconstrained number (X.691 11.8).
func (w *Writer) Signed(v int64) {
	n := uint(bits.Len64(uint64(v^v>>63)))/8 + 1
	w.Aligned(uint64(n), 8)
	w.Long(uint64(v)&(math.MaxUint64>>(64-8*n)), 8*n)
}

// Unsigned writes an unconstrained number that is not negative.
func (w *Writer) Unsigned(v uint64) {
	if v > math.MaxInt64 {
		w.Fail(RangeError(v, 0, math.MaxInt64))
	}
	w.Signed(int64(v))
}

// Small writes a normally small number (X.691 11.6).
func (w *Writer) Small(v uint64) {
	if v < 64 {
		w.Bits(v, 7)
		return
	}
	w.Bits(1, 1)
	w.Aligned(uint64(octetsOf(v)), 8)
	w.Long(v, 8*octetsOf(v))
}

// Length writes a general length determinant for as many of n units as one can
// cover. It returns that many, and whether another determinant must follow them.
func (w *Writer) Length(n uint) (covered uint, more bool) {
	switch {
	case n < 0x80:
		w.Aligned(uint64(n), 8)
	case n < fragment:
		w.Aligned(0x8000|uint64(n), 16)
	default:
		blocks := min(n/fragment, 4)
		w.Aligned(0xc0|uint64(blocks), 8)
		return blocks * fragment, true
	}
	return n, false
}

// Items fails unless a list's count n is within its bounds, and reports whether it is.
func (w *Writer) Items(n int, low, high uint) bool {
	if uint(n) < low || uint(n) > high {
		w.badCount(uint(n), low, high)
		return false
	}
	return true
}

//go:noinline
func (w *Writer) badCount(n, low, high uint) { w.Fail(Size{Min: low, Max: high}.violated(n)) }

// Raw writes n bits of octets, whose other bits are zero, from the next octet.
func (w *Writer) Raw(octets []byte, n uint) {
	at, size := (w.pos+7)/8, (n+7)/8
	if at+size < w.last {
		copy(w.buf[at:], octets[:size])
		w.buf[at+size] = 0
	}
	w.pos = min(8*at+n, failedAt)
}

// String writes n units (1 bit or 8) of octets, whose other bits are zero.
func (w *Writer) String(octets []byte, n uint, size Size, unitBits uint) {
	inRoot := size.Has(n)
	switch {
	case n >= failedAt/8 || !inRoot && !size.Extensible:
		w.Fail(size.violated(n))
		return
	case !inRoot:
		w.Bits(1, 1)
	case size.Extensible:
		w.Bits(0, 1)
	}
	if !inRoot || size.Fragmented() {
		w.general(octets, n, unitBits)
		return
	}
	width, aligned := Width(uint64(size.Max - size.Min))
	if aligned {
		w.Align()
	}
	w.Bits(uint64(n-size.Min), width)
	if size.aligns(n, unitBits) {
		w.Raw(octets, n*unitBits)
		return
	}
	var short [2]byte
	copy(short[:], octets)
	w.Bits(uint64(binary.BigEndian.Uint16(short[:]))>>(16-n*unitBits), n*unitBits)
}

func (w *Writer) general(octets []byte, n, unitBits uint) {
	for more := true; more; {
		var part uint
		part, more = w.Length(n)
		w.Raw(octets, part*unitBits)
		octets, n = octets[part*unitBits/8:], n-part
	}
}

// Octets writes an OCTET STRING.
func (w *Writer) Octets(octets []byte, size Size) { w.String(octets, uint(len(octets)), size, 8) }

// Mark is a place in the encoding, in octets.
type Mark uint

// Mark returns the place of the next whole octet.
func (w *Writer) Mark() Mark { return Mark((w.pos + 7) / 8) }

// Patch overwrites the two octets at m.
func (w *Writer) Patch(m Mark, v uint16) {
	binary.BigEndian.PutUint16(w.buf[min(uint(m), w.last):], v)
}

// Open begins an open type, leaving one octet for its length.
func (w *Writer) Open() Mark {
	w.Aligned(0, 8)
	return Mark(w.pos / 8)
}

// Close ends the open type whose contents began at m.
func (w *Writer) Close(m Mark) {
	end := (w.pos + 7) / 8
	w.pos = 8 * end
	if n := end - uint(m); n-1 < 0x7f && end < w.last {
		w.buf[m-1] = byte(n)
		return
	}
	w.closeLong(uint(m), end)
}

// closeLong moves the contents up to make room for longer determinants.
func (w *Writer) closeLong(from, end uint) {
	if end == from {
		w.Aligned(0, 8)
		end++
	}
	n := end - min(from, end)
	rest := n % fragment
	blocks := n / fragment
	headers := (blocks + 3) / 4
	last := uint(1)
	if rest >= 0x80 {
		last = 2
	}
	to := end + headers + last - 1
	w.pos = 8 * to
	if to >= w.last {
		return
	}
	w.buf[to] = 0
	move := func(size uint) {
		to, end = to-size, end-size
		copy(w.buf[to:], w.buf[end:end+size])
	}
	move(rest)
	to -= last
	w.buf[to+last-1] = byte(rest)
	if last == 2 {
		w.buf[to] = 0x80 | byte(rest>>8)
	}
	for blocks > 0 {
		part := (blocks-1)%4 + 1
		move(part * fragment)
		to--
		w.buf[to] = 0xc0 | byte(part)
		blocks -= part
	}
}
