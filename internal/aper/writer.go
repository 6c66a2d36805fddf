package aper

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
)

const (
	firstBuffer = 8 << 10
	keptBuffer  = 256 << 10 // the largest that is worth holding on to between uses
	tooLong     = 1 << 27   // in octets: past any limit, and far from overflow
)

// RoomBits is how many bits a Cursor takes after Room.
const RoomBits = 32

// Cursor is a position in a Writer, with up to 64 bits that are not stored yet.
// The zero value is the start.
type Cursor struct {
	octet   Mark // where the pending bits go
	pending uint64
	count   uint // of the low bits of pending that mean something
}

// Bits adds v, which must fit, in n bits. There must be room for them.
func (c Cursor) Bits(v uint64, n uint) Cursor { return Cursor{c.octet, c.pending<<n | v, c.count + n} }

// Mark is a place in the encoding, in octets.
type Mark uint

// Mark returns the place of the next whole octet.
func (c Cursor) Mark() Mark { return c.octet + Mark(c.count+7)/8 }

// Cursor returns the position of m.
func (m Mark) Cursor() Cursor { return Cursor{octet: m} }

// Writer writes one encoding into a buffer of its own. What does not fit is
// only counted, and Retry then makes room for a second pass.
type Writer struct {
	buf []byte
	Trail
}

// Reset starts a new encoding.
func (w *Writer) Reset() {
	if w.buf == nil {
		w.buf = make([]byte, firstBuffer)
	}
	w.Recover()
}

// Release lets go of a large buffer.
func (w *Writer) Release() {
	if len(w.buf) > keptBuffer {
		w.buf = nil
	}
}

// Retry reports whether the value that ends at c must be written again because
// it did not fit. A value of more than limit octets fails instead.
func (w *Writer) Retry(c Cursor, limit Mark) bool {
	size := c.Mark()
	if size > limit {
		w.Fail(0, fmt.Errorf("over the limit of %d octets", limit))
	}
	if w.Err != nil || w.fits(size) {
		return false
	}
	w.buf = make([]byte, 2*size)
	return true
}

// Bytes returns the encoding that ends at c, valid until the next Reset. An empty one is one octet.
func (w *Writer) Bytes(c Cursor) []byte {
	if c.Mark() == 0 {
		c = Cursor{count: 8}
	}
	return w.buf[:w.Flush(c)]
}

// Fail records err, unless there is an earlier one.
func (w *Writer) Fail(at Place, err error) { w.fail(at, err) }

func (w *Writer) fits(m Mark) bool { return m+word <= Mark(len(w.buf)) }

// Flush stores the pending bits, padded with zeros, and returns the place behind them.
func (w *Writer) Flush(c Cursor) Mark {
	if end := c.octet + word; end <= Mark(len(w.buf)) {
		binary.BigEndian.PutUint64(w.buf[c.octet:end:end], c.pending<<(-c.count%64))
	}
	return c.octet + Mark(c.count+7)/8
}

// Room makes room for RoomBits.
func (w *Writer) Room(c Cursor) Cursor {
	if c.count > 64-RoomBits {
		return w.spill(c)
	}
	return c
}

//go:noinline
func (w *Writer) spill(c Cursor) Cursor {
	w.Flush(c)
	return Cursor{c.octet + Mark(c.count/8), c.pending, c.count % 8}
}

// Aligned writes v, which must fit, in n bits, at most 64, from the next octet.
// It leaves room for the rest of the 64.
func (w *Writer) Aligned(c Cursor, v uint64, n uint) Cursor { return Cursor{w.Flush(c), v, n} }

// Wide writes a number behind an octet count of countWidth bits (X.691 11.5.7.4), for which there must be room.
func (w *Writer) Wide(c Cursor, v uint64, countWidth uint) Cursor {
	n := octetsOf(v)
	return w.Aligned(c.Bits(uint64(n-1), countWidth%8), v, 8*n)
}

// counted writes the low octets of v behind their count.
func (w *Writer) counted(c Cursor, v uint64, octets uint) Cursor {
	return w.Aligned(w.Aligned(c, uint64(octets), 8), v&(math.MaxUint64>>(64-8*octets)), 8*octets)
}

// Signed writes an unconstrained number (X.691 11.8).
func (w *Writer) Signed(c Cursor, v int64) Cursor {
	return w.counted(c, uint64(v), uint(bits.Len64(uint64(v^v>>63)))/8+1)
}

// Small writes a normally small number (X.691 11.6).
func (w *Writer) Small(c Cursor, v uint64) Cursor {
	if c = w.Room(c); v < 64 {
		return c.Bits(v, 7)
	}
	return w.counted(c.Bits(1, 1), v, octetsOf(v))
}

// Length writes a general length determinant for as many of n units as one can
// cover. It returns that many, and whether another determinant must follow them.
func (w *Writer) Length(c Cursor, n uint) (next Cursor, covered uint, more bool) {
	switch {
	case n < 0x80:
		return w.Aligned(c, uint64(n), 8), n, false
	case n < fragment:
		return w.Aligned(c, 0x8000|uint64(n), 16), n, false
	}
	blocks := min(n/fragment, 4)
	return w.Aligned(c, 0xc0|uint64(blocks), 8), blocks * fragment, true
}

// BadCount fails on a count that is outside its bounds.
//
//go:noinline
func (w *Writer) BadCount(at Place, n int, low, high uint) {
	w.Fail(at, Size{Min: low, Max: high}.violated(uint(n)))
}

// Patch overwrites the two octets at m, which must be before the pending bits.
func (w *Writer) Patch(m Mark, v uint16) {
	if w.fits(m) {
		binary.BigEndian.PutUint16(w.buf[m:], v)
	}
}
