package aper

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// general reads units behind general length determinants. It returns the octet
// of buf where they are, in one piece, and how many they are.
func (r *Reader) general(p Pos, at Place, unitBits uint) (from, n uint, next Pos) {
	n, more, p := r.Length(p, at)
	if next = p + Pos(n*unitBits); next > r.End {
		return 0, 0, r.Fail(next, at, ErrShort)
	}
	if more {
		return r.reassemble(p, at, n, unitBits)
	}
	return uint(p / 8), n, next
}

// reassemble joins fragments behind the input. The first, of part units, is at p.
func (r *Reader) reassemble(p Pos, at Place, part, unitBits uint) (from, n uint, next Pos) {
	var whole []byte
	for more := true; ; part, more, p = r.Length(next, at) {
		if next = p + Pos(part*unitBits); next > r.End {
			return 0, 0, r.Fail(next, at, ErrShort)
		}
		if whole, n = append(whole, r.buf[p/8:next.Aligned()/8]...), n+part; !more {
			break
		}
	}
	from = uint(len(r.buf))
	r.buf = binary.BigEndian.AppendUint64(append(r.buf, whole...), 0)
	return from, n, next
}

// inShort is the octet that locate returns for a string that it put in short.
const inShort = uint(Failed)

func (r *Reader) locate(p Pos, at Place, size Size, unitBits uint) (from, n uint, next Pos) {
	if size.Extensible {
		if p++; r.Peek(p-1)>>63 != 0 {
			return r.general(p, at, unitBits)
		}
	}
	if size.Fragmented() {
		if from, n, p = r.general(p, at, unitBits); !size.Has(n) {
			return 0, 0, r.Fail(p, at, size.violated(n))
		}
		return from, n, p
	}
	width, aligned := Width(uint64(size.Max - size.Min))
	if aligned {
		p = p.Aligned()
	}
	offset, p := r.Bits(p, width)
	if n = size.Min + uint(offset); n > size.Max {
		return 0, 0, r.Fail(p, at, size.violated(n))
	}
	if size.aligns(n, unitBits) {
		p = p.Aligned()
		from = uint(p / 8)
	} else {
		binary.BigEndian.PutUint16(r.short[:], uint16(r.Peek(p)>>48))
		from = inShort
	}
	if p += Pos(n * unitBits); p > r.End {
		return 0, 0, r.Fail(p, at, ErrShort)
	}
	return from, n, p
}

func (r *Reader) octets(from, n uint) []byte {
	if from == inShort {
		return r.short[:n]
	}
	return r.buf[from : from+n]
}

// String reads a string of n units (1 bit or 8). The octets are valid until the
// next read, and may end in foreign bits.
func (r *Reader) String(p Pos, at Place, size Size, unitBits uint) (octets []byte, n uint, next Pos) {
	from, n, next := r.locate(p, at, size, unitBits)
	return r.octets(from, (n*unitBits+7)/8), n, next
}

// Fixed reads an OCTET STRING of exactly len(dst) octets, more than two.
func (r *Reader) Fixed(p Pos, at Place, dst []byte) Pos {
	p = p.Aligned()
	next := p + 8*Pos(len(dst))
	if next > r.End {
		return r.Fail(next, at, ErrShort)
	}
	copy(dst, r.buf[p/8:])
	return next
}

// SizedOctets reads an OCTET STRING. The result is the caller's, and is not nil.
func (r *Reader) SizedOctets(p Pos, at Place, size Size) ([]byte, Pos) {
	from, n, next := r.locate(p, at, size, 8)
	return r.keep(from, n), next
}

// Octets is SizedOctets without a constraint.
func (r *Reader) Octets(p Pos, at Place) ([]byte, Pos) {
	from, n, next := r.general(p, at, 8)
	return r.keep(from, n), next
}

// keep copies out of buf. All strings of one input share one allocation.
func (r *Reader) keep(from, n uint) []byte {
	if n == 0 {
		return []byte{}
	}
	if from >= r.size || r.kept != nil && from < r.keptFrom {
		return slices.Clone(r.octets(from, n))
	}
	if r.kept == nil {
		rest := r.buf[from:r.size]
		kept := make([]byte, len(rest))
		copy(kept, rest)
		r.kept, r.keptFrom = kept, from
	}
	from -= r.keptFrom
	return r.kept[from : from+n : from+n]
}

// Frame is an open type being read.
type Frame struct {
	From, To Pos // of the contents
	Resume   Pos // where the value around it goes on
	OuterEnd Pos
}

// Whole returns the frame of the whole input.
func (r *Reader) Whole() Frame { return Frame{To: 8 * Pos(r.size)} }

// Open reads the length of an open type and confines the Reader to its contents.
func (r *Reader) Open(p Pos, at Place) Frame {
	from, n, next := r.general(p, at, 8)
	if r.Err != nil {
		return Frame{From: Failed, To: Failed, Resume: Failed, OuterEnd: r.End}
	}
	f := Frame{From: 8 * Pos(from), To: 8 * Pos(from+n), Resume: next, OuterEnd: r.End}
	r.End = f.To
	return f
}

// AtEnd reports whether p is in the last octet before the end, or on the end.
func (r *Reader) AtEnd(p Pos) bool { return r.End-p < 8 }

// Finish fails unless a value that ends at p fills f, the innermost frame. An
// empty value takes one octet (X.691 11.1.3), and some peers add octets of zeros.
func (r *Reader) Finish(p Pos, at Place, f Frame) {
	if r.AtEnd(p) || r.Check(p, at) == Failed || f.To-f.From == 8 {
		return
	}
	rest := r.buf[p.Aligned()/8 : f.To/8]
	if slices.Max(rest) != 0 {
		r.Fail(p, at, fmt.Errorf("%d octets too many", len(rest)))
	}
}

// Close finishes f and returns where to go on. An error inside it stays.
func (r *Reader) Close(p Pos, at Place, f Frame) Pos {
	r.Finish(p, at, f)
	if r.End = f.OuterEnd; r.Err != nil {
		return Failed
	}
	return f.Resume
}

// Contents returns the caller's own copy of an open type's octets.
func (r *Reader) Contents(f Frame) []byte { return r.keep(uint(f.From/8), uint(f.To-f.From)/8) }
