package gen

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// need sees to it that c has room for width bits.
func (b *encodeBody) need(width uint) {
	if b.bits < width {
		b.line("c = e.Room(c)")
		b.bits = aper.RoomBits
	}
}

func (b *encodeBody) write(v string, width uint) {
	if width > 0 {
		b.need(width)
		b.line("c = c.Bits(%s, %d)", v, width)
		b.bits -= width
	}
}

func (b *encodeBody) writeAligned(v string, width uint) {
	b.line("c = e.Aligned(c, %s, %d)", v, width)
	b.bits = 64 - width
}

func (b *encodeBody) writeFixed(v string, width uint) {
	if width <= maxUnaligned {
		b.write(v, width)
	} else {
		b.writeAligned(v, width)
	}
}

// constrained writes v, from 0 to span, behind so many clear extension bits.
func (b *encodeBody) constrained(v string, span uint64, marker uint) {
	switch width, aligned := aper.Width(span); {
	case span > 0xffff:
		b.need(marker + aper.WideWidth(span))
		b.line("c = e.Wide(c, %s, %d)", v, marker+aper.WideWidth(span))
		b.bits = uint(bits.LeadingZeros64(span)) &^ 7
	case aligned:
		b.write("0", marker)
		b.writeAligned(v, width)
	default:
		b.write(v, marker+width)
	}
}

// unless emits inRoot for the values that do not meet the condition, and outside for those that do.
func (b *encodeBody) unless(condition, outside string, inRoot func()) {
	b.line("if %s {\n%s\n} else {", condition, outside)
	inRoot()
	b.line("}")
	b.bits = min(b.bits, aper.RoomBits)
}

func (b *encodeBody) leaf(o operand) {
	switch t, v := o.typ, o.value(); t.kind {
	case codec.Integer:
		b.integer(o)
	case codec.Enumerated:
		outside := fmt.Sprintf("e.OutOfRange(%s, uint64(%s), 0, %d)", o.at(), v, t.root-1)
		if t.extensible {
			outside = fmt.Sprintf("c = e.ExtendedValue(c, uint64(%s)-%d)", v, t.root)
		}
		b.unless(fmt.Sprintf("%s >= %d", v, t.root), outside, func() { b.write("uint64("+v+")", t.markerWidth()+t.indexWidth()) })
	case codec.BitNumber, codec.OctetNumber:
		n := t.fixedBits()
		if t.number() != fmt.Sprint("uint", n) {
			b.line("if %s>>%d != 0 {\ne.OutOfRange(%s, uint64(%[1]s), 0, 1<<%[2]d-1)\n}", v, n, o.at())
		}
		b.writeFixed("uint64("+v+")", n)
	case codec.OctetArray:
		b.array(o)
	case codec.Bits:
		b.bitString(o)
	case codec.Address:
		b.call("c = e.Address(c, %s, %s)", o.at(), o.address())
	case codec.Octets:
		if t.size.Max == aper.Unbounded {
			b.call("c = e.Octets(c, %s)", v)
		} else {
			b.call("c = e.SizedOctets(c, %s, %s, %s)", o.at(), v, sizeLiteral(t.size))
		}
	case codec.Text:
		b.call("c = e.Text(c, %s, string(%s), %s)", o.at(), v, sizeLiteral(t.size))
	}
}

func (b *encodeBody) integer(o operand) {
	t, v := o.typ, o.value()
	var outside []string
	offset := fmt.Sprintf("uint64(%s)", v)
	if t.low.Sign() != 0 {
		outside = append(outside, fmt.Sprintf("%s < %v", v, t.low))
		offset = fmt.Sprintf("uint64(%s - (%v))", v, t.low)
	}
	if fillsType := t.number() == fmt.Sprint("uint", t.high.BitLen()) && bits.OnesCount64(t.high.Uint64()) == t.high.BitLen(); !fillsType {
		outside = append(outside, fmt.Sprintf("%s > %v", v, t.high))
	}
	inRoot := func() { b.constrained(offset, t.span(), t.markerWidth()) }
	switch condition, signed := strings.Join(outside, " || "), t.low.Sign() < 0; {
	case outside == nil:
		inRoot()
	case t.extensible:
		b.unless(condition, fmt.Sprintf("c = e.ExtendedNumber(c, %s, uint64(%s), %t)", o.at(), v, signed), inRoot)
	case signed:
		b.unless(condition, fmt.Sprintf("e.OutOfSignedRange(%s, int64(%s), %v, %v)", o.at(), v, t.low, t.high), inRoot)
	default:
		b.unless(condition, fmt.Sprintf("e.OutOfRange(%s, uint64(%s), %v, %v)", o.at(), v, t.low, t.high), inRoot)
	}
}

func (b *encodeBody) array(o operand) {
	size := o.typ.size.Min
	if size > maxNumberOctets {
		b.line("c = e.Fixed(c, %s[:])", o.expr)
		b.bits = 64
		return
	}
	var octets []string
	for i := range size {
		octets = append(octets, fmt.Sprintf("uint64(%s[%d])<<%d", o.expr, i, 8*(size-1-i)))
	}
	b.writeFixed(strings.Join(octets, " | "), 8*size)
}

func (b *encodeBody) bitString(o operand) {
	general := fmt.Sprintf("c = e.BitString(c, %s, %s, %s)", o.at(), o.address(), sizeLiteral(o.typ.size))
	if width := o.typ.size.Min; o.typ.isBitmap() {
		b.unless(fmt.Sprintf("%s.Len() != %d", o.expr, width), general, func() {
			b.write(fmt.Sprintf("%s.Leading(%d)", o.expr, width), 1+width)
		})
	} else {
		b.line("%s", general)
	}
	b.bits = 0
}
