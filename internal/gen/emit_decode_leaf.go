package gen

import (
	"math/bits"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// need sees to it that w holds width bits.
func (b *decodeBody) need(width uint) {
	if b.bits < width {
		b.line("w = d.Peek(p)")
		b.bits = aper.PeekBits
	}
}

// read reads width bits into n.
func (b *decodeBody) read(width uint) {
	if width == 0 {
		b.line("n = 0")
		return
	}
	b.need(width)
	if width == 64 { // go vet refuses a shift by the whole word
		b.line("n, p, w = w, p+64, 0")
	} else {
		b.line("n, p, w = w>>%d, p+%d, w<<%[2]d", 64-width, width)
	}
	b.bits -= width
}

func (b *decodeBody) readAligned(width uint) {
	b.line("p = p.Aligned()\nw = d.Word(p)")
	b.bits = 64
	b.read(width)
}

func (b *decodeBody) readFixed(width uint) {
	if width <= maxUnaligned {
		b.read(width)
	} else {
		b.readAligned(width)
	}
}

// constrained reads a number from 0 to span into n, and reports whether it can exceed span.
func (b *decodeBody) constrained(span uint64) (canExceed bool) {
	width, aligned := aper.Width(span)
	switch {
	case span > 0xffff:
		width = 8 << aper.WideWidth(span)
		b.read(aper.WideWidth(span))
		b.call("n, p = d.Number(p, n+1)")
	case aligned:
		b.readAligned(width)
	default:
		b.read(width)
	}
	return bits.OnesCount64(span) != int(width)
}

func (b *decodeBody) leaf(o operand) {
	switch t := o.typ; t.kind {
	case codec.Integer:
		b.integer(o)
	case codec.Enumerated:
		b.enumerated(o)
	case codec.BitNumber, codec.OctetNumber:
		b.readFixed(t.fixedBits())
	case codec.OctetArray:
		b.array(o)
	case codec.Bits:
		b.bitString(o)
	case codec.Address:
		b.call("p = d.Address(p, %s, %s)", o.at(), o.address())
	case codec.Octets:
		b.octets(o.value(), o)
	case codec.Text:
		b.call("*(*string)(%s), p = d.Text(p, %s, %s)", o.address(), o.at(), sizeLiteral(t.size))
	}
	if o.typ.number() != "" {
		b.line("%s = %s(n)", o.value(), o.typ.expr())
	}
}

func (b *decodeBody) integer(o operand) {
	t := o.typ
	if t.extensible {
		b.need(1)
		b.line("if w>>63 != 0 {\nn, p, w = d.ExtendedNumber(p, %s, %t)\n} else {\np, w = p+1, w<<1", o.at(), t.low.Sign() < 0)
		b.bits--
	}
	if b.constrained(t.span()) {
		b.line("if n > %d {\np = d.OutOfRange(p, %s, n, %v, %v)\n}", t.span(), o.at(), t.low, t.high)
	}
	if t.low.Sign() > 0 {
		b.line("n += %v", t.low)
	} else if t.low.Sign() < 0 {
		b.line("n -= %d", -t.low.Int64())
	}
	if t.extensible {
		b.line("}")
		b.bits = min(b.bits, aper.PeekBits)
	}
}

func (b *decodeBody) enumerated(o operand) {
	t := o.typ
	width := t.markerWidth() + t.indexWidth()
	switch b.read(width); {
	case t.extensible:
		b.line("if n >= %d {\nn, p, w = d.ExtendedValue(p, %s, %d, %[1]d, %[4]d)\n}", t.root, o.at(), width, len(t.values))
		b.bits = min(b.bits, aper.PeekBits)
	case t.root != 1<<width:
		b.line("if n >= %d {\np = d.OutOfRange(p, %s, n, 0, %d)\n}", t.root, o.at(), t.root-1)
	}
}

// maxNumberOctets is the size of the largest array that is moved as a number.
const maxNumberOctets = 4

func (b *decodeBody) array(o operand) {
	size := o.typ.size.Min
	if size > maxNumberOctets {
		b.call("p = d.Fixed(p, %s, %s[:])", o.at(), o.expr)
		return
	}
	b.readFixed(8 * size)
	for i := range size {
		b.line("%s[%d] = byte(n >> %d)", o.expr, i, 8*(size-1-i))
	}
}

func (b *decodeBody) bitString(o operand) {
	general := func() { b.call("%s, p = d.BitString(p, %s, %s)", o.value(), o.at(), sizeLiteral(o.typ.size)) }
	if !o.typ.isBitmap() {
		general()
		return
	}
	width := o.typ.size.Min
	b.need(1 + width)
	b.line("if w>>63 == 0 {\n%s, p = ie.Bits(w>>%d, %d), p+%d\n} else {", o.value(), 63-width, width, 1+width)
	general()
	b.line("}")
}

func (b *decodeBody) octets(target string, o operand) {
	if o.typ.size.Max == aper.Unbounded {
		b.call("%s, p = d.Octets(p, %s)", target, o.at())
	} else {
		b.call("%s, p = d.SizedOctets(p, %s, %s)", target, o.at(), sizeLiteral(o.typ.size))
	}
}
