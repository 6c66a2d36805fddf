package aper

import "encoding/binary"

// Fixed writes octets from the next octet.
func (w *Writer) Fixed(c Cursor, octets []byte) Cursor {
	from := w.Flush(c)
	to := min(from+min(Mark(len(octets)), tooLong), tooLong)
	if w.fits(to) {
		copy(w.buf[from:], octets)
	}
	return to.Cursor()
}

// Raw writes the first n bits of octets from the next octet.
func (w *Writer) Raw(c Cursor, octets []byte, n uint) Cursor {
	if c = w.Fixed(c, octets[:n/8]); n%8 != 0 {
		return c.Bits(uint64(octets[n/8]>>(8-n%8)), n%8)
	}
	return c
}

// String writes the first n units (1 bit or 8) of octets.
func (w *Writer) String(c Cursor, at Place, octets []byte, n uint, size Size, unitBits uint) Cursor {
	inRoot := size.Has(n)
	switch c = w.Room(c); {
	case n >= tooLong || !inRoot && !size.Extensible:
		w.Fail(at, size.violated(n))
		return c
	case !inRoot:
		c = c.Bits(1, 1)
	case size.Extensible:
		c = c.Bits(0, 1)
	}
	if !inRoot || size.Fragmented() {
		return w.general(c, octets, n, unitBits)
	}
	if width, aligned := Width(uint64(size.Max - size.Min)); aligned {
		c = w.Aligned(c, uint64(n-size.Min), width)
	} else {
		c = c.Bits(uint64(n-size.Min), width)
	}
	if size.aligns(n, unitBits) {
		return w.Raw(c, octets, n*unitBits)
	}
	var short [2]byte
	copy(short[:], octets)
	return c.Bits(uint64(binary.BigEndian.Uint16(short[:]))>>(16-n*unitBits), n*unitBits)
}

func (w *Writer) general(c Cursor, octets []byte, n, unitBits uint) Cursor {
	for more := true; more; {
		var part uint
		c, part, more = w.Length(c, n)
		c = w.Raw(c, octets, part*unitBits)
		octets, n = octets[part*unitBits/8:], n-part
	}
	return c
}

// SizedOctets writes an OCTET STRING.
func (w *Writer) SizedOctets(c Cursor, at Place, octets []byte, size Size) Cursor {
	return w.String(c, at, octets, uint(len(octets)), size, 8)
}

// Octets writes an OCTET STRING without a constraint.
func (w *Writer) Octets(c Cursor, octets []byte) Cursor {
	if len(octets) >= fragment {
		return w.general(c, octets, uint(len(octets)), 8)
	}
	c, _, _ = w.Length(c, uint(len(octets)))
	return w.Fixed(c, octets)
}

// Open begins an open type, leaving one octet for its length. Its contents begin at the result's Mark.
func (w *Writer) Open(c Cursor) Cursor { return w.Aligned(c, 0, 8) }

// Close ends the open type whose contents began at from, and returns where it ends.
func (w *Writer) Close(c Cursor, from Mark) Mark {
	end := w.Flush(c)
	if n := end - from; n-1 < 0x7f && end <= Mark(len(w.buf)) {
		w.buf[from-1] = byte(n)
		return end
	}
	return w.closeLong(from, end)
}

// closeLong moves the contents up to make room for longer determinants.
func (w *Writer) closeLong(from, end Mark) Mark {
	if end <= from { // an empty value takes one octet
		end = w.Flush(from.Cursor().Bits(0, 8))
	}
	blocks, rest := (end-from)/fragment, (end-from)%fragment
	lastLength := Mark(1)
	if rest >= 0x80 {
		lastLength = 2
	}
	newEnd := end + (blocks+3)/4 + lastLength - 1
	if !w.fits(newEnd) {
		return newEnd
	}
	to := newEnd
	move := func(size Mark) {
		to, end = to-size, end-size
		copy(w.buf[to:], w.buf[end:end+size])
	}
	move(rest)
	w.buf[to-1] = byte(rest)
	if to -= lastLength; lastLength == 2 {
		w.buf[to] = 0x80 | byte(rest>>8)
	}
	for blocks > 0 {
		part := (blocks-1)%4 + 1
		move(part * fragment)
		to--
		w.buf[to] = 0xc0 | byte(part)
		blocks -= part
	}
	return newEnd
}
