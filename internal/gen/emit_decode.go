package gen

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

func (p *protocol) decoders() *file {
	f := new(file)
	for _, t := range p.types {
		if !t.defined() {
			continue
		}
		f.line("func (v *%s) decode(d *codec.Decoder) {", t.name)
		switch t.kind {
		case codec.Sequence:
			decodeSequence(f, t)
		case codec.Choice:
			decodeChoice(f, t)
		case codec.List:
			decodeList(f, t)
		case codec.Opaque:
			f.line("v.Value = d.Rest()")
		default:
			decodeLeaf(f, t, "*v")
		}
		f.line("}\n")
	}
	return f
}

func decodeMember(f *file, m *member) {
	v := "v." + m.name
	if !m.isPointer() {
		decodeValue(f, m.typ, v)
		return
	}
	if number := m.typ.number(); strings.HasPrefix(number, "uint") && m.typ.shared != "ie.Criticality" {
		f.line("%s = (*%s)(d.Spare%s())", v, m.typ.expr(), strings.TrimPrefix(number, "uint"))
	} else {
		f.line("%s = new(%s)", v, m.typ.expr())
	}
	if !m.typ.defined() && m.typ.kind != codec.Containing {
		v = "*" + v
	}
	decodeValue(f, m.typ, v)
}

func decodeValue(f *file, t *goType, v string) {
	switch {
	case t.defined():
		f.line("%s.decode(d)", v)
	case t.kind == codec.Containing:
		f.line("%s.Bytes = d.Octets(%s)", v, sizeLiteral(t.size))
	default:
		decodeLeaf(f, t, v)
	}
}

func decodeLeaf(f *file, t *goType, v string) {
	array := strings.TrimPrefix(v, "*")
	switch t.kind {
	case codec.Integer:
		decodeInteger(f, t, v)
	case codec.Enumerated:
		if t.extensible {
			f.line("if d.Bits(1) != 0 {\n%s = %s(d.Addition(%d, %d))\nreturn\n}", v, t.expr(), t.root, len(t.values))
		}
		if t.root == 1 {
			return
		}
		f.line("%s = %s(d.Bits(%d))", v, t.expr(), t.indexWidth())
		if t.root != 1<<t.indexWidth() {
			f.line("if %s >= %d {\nd.OutOfRange(int64(%[1]s), 0, %[3]d)\n}", v, t.root, t.root-1)
		}
	case codec.BitNumber, codec.OctetNumber:
		f.line("%s = %s(d.%s(%d))", v, t.expr(), fixedForm(t.fixedBits(), "Aligned"), t.fixedBits())
	case codec.OctetArray:
		switch {
		case t.shared == "ie.PLMN":
			f.line("%s = d.PLMN()", v)
		case t.size.Min <= 2:
			f.line("for i := range %s {\n%[1]s[i] = byte(d.Bits(8))\n}", array)
		default:
			f.line("d.Fixed(%s[:])", array)
		}
	case codec.Bits:
		f.line("%s = d.BitString(%s)", v, sizeLiteral(t.size))
	case codec.Address:
		f.line("%s = d.Address()", v)
	case codec.Octets:
		f.line("%s = d.Octets(%s)", v, sizeLiteral(t.size))
	case codec.Text:
		f.line("%s = %s(d.Text(%s))", v, t.expr(), sizeLiteral(t.size))
	}
}

// readNumber returns an expression for a number from 0 to span, and whether it can exceed span.
func readNumber(span uint64) (expr string, canExceed bool) {
	width, aligned := aper.Width(span)
	switch {
	case span > 0xffff:
		width = 8 << aper.WideWidth(span)
		expr = fmt.Sprintf("d.Wide(%d)", aper.WideWidth(span))
	case aligned:
		expr = fmt.Sprintf("d.Aligned(%d)", width)
	default:
		expr = fmt.Sprintf("d.Bits(%d)", width)
	}
	return expr, bits.OnesCount64(span) != int(width)
}

func decodeInteger(f *file, t *goType, v string) {
	if t.extensible {
		unconstrained := "Unsigned"
		if t.low.Sign() < 0 {
			unconstrained = "Signed"
		}
		f.line("if d.Bits(1) != 0 {\n%s = %s(d.%s())\nreturn\n}", v, t.expr(), unconstrained)
	}
	n, canExceed := readNumber(t.span())
	var plusLow string
	if t.low.Sign() != 0 {
		plusLow = fmt.Sprintf(" + (%v)", t.low)
	}
	if canExceed {
		f.line("n := %s\nif n > %d {\nd.OutOfRange(int64(n)%s, %v, %v)\n}", n, t.span(), plusLow, t.low, t.high)
		n = "n"
	}
	f.line("%s = %s(%s)%s", v, t.expr(), n, plusLow)
}

func decodeList(f *file, t *goType) {
	itemBits := max(1, t.element.minBits())
	if t.item != nil {
		itemBits += 32
	}
	if t.size.Fragmented() {
		f.line("list, at := %s{}, d.Enter()\nfor more := true; more; {\nvar n uint\nn, more = d.Length()\ni := len(list)", t.name)
		f.line("list = append(list, make(%s, d.Items(uint64(n), 0, uint(%d-i), %d))...)", t.name, t.size.Max, itemBits)
		f.line("for ; i < len(list); i++ {")
		defer f.line("}\nd.Leave()\nd.Items(uint64(len(list)), %d, %d, 0)\n*v = list", t.size.Min, t.size.Max)
	} else {
		n, _ := readNumber(uint64(t.size.Max - t.size.Min))
		f.line("list := make(%s, d.Items(%s+%d, %[3]d, %d, %d))", t.name, n, t.size.Min, t.size.Max, itemBits)
		f.line("at := d.Enter()\nfor i := range list {")
		defer f.line("d.Leave()\n*v = list")
	}
	f.line("*at = int32(i)")
	if t.item != nil {
		f.line("item := d.OpenItem(%d, %s)", t.item.id, criticalityName(t.item.criticality))
	}
	decodeValue(f, t.element, "list[i]")
	if t.item != nil {
		f.line("d.CloseItem(item)")
	}
	f.line("}")
}

func decodeSequence(f *file, t *goType) {
	enter(f, t, "d")
	hasExtensions := t.container != nil && t.container.extensions
	width := int(codec.Bit(t.extensible) + codec.Bit(hasExtensions))
	for _, m := range t.members {
		width += int(codec.Bit(m.optional && !m.isIE))
	}
	if width > 0 {
		f.line("head := d.Bits(%d)", width)
	}
	bit := width - int(codec.Bit(t.extensible))
	for i, m := range t.members {
		if m.isIE {
			break
		}
		if m.optional {
			bit--
			f.line("if head&(1<<%d) != 0 {", bit)
		}
		f.line("*at = %d", i)
		decodeMember(f, m)
		if m.optional {
			f.line("}")
		}
	}
	if hasExtensions {
		f.line("if head&1 != 0 {")
		decodeContainer(f, t, "d.Aligned(16)+1")
		f.line("}")
	} else if t.container != nil {
		decodeContainer(f, t, "d.Aligned(16)")
	}
	if t.extensible {
		f.line("if head&(1<<%d) != 0 {\nd.SkipAdditions()\n}", width-1)
	}
	f.line("d.Leave()")
}

func decodeContainer(f *file, t *goType, count string) {
	if len(t.members) == 0 || !t.members[len(t.members)-1].isIE {
		f.line("d.UnknownIEs(&v.Extra, at, %s)", count)
		return
	}
	f.line("var ies codec.IEReader\nies.Start(d, &v.Extra, at, %s)\nfor ies.Next() {\nswitch ies.ID {", count)
	mandatory := 0
	for i, m := range t.members {
		if !m.isIE {
			continue
		}
		f.line("case %d:\nif ies.Take(%d, %s, %t) {", m.id, i, criticalityName(m.criticality), !m.optional)
		decodeMember(f, m)
		zero := "nil"
		if !m.optional {
			zero = "*new(" + m.typ.expr() + ")"
			mandatory++
		}
		f.line("if ies.Unreadable() {\nv.%s = %s\n}\n}", m.name, zero)
	}
	f.line("default:\nies.Unknown()\n}\n}")
	if mandatory > 0 {
		f.line("ies.Require(%d, %d)", t.id, mandatory)
	}
}

func decodeChoice(f *file, t *goType) {
	alternatives := func(from, to int, after string) {
		for i, m := range t.members {
			if !m.isIE && from <= m.index && m.index < to {
				f.line("case %d:\n*at = %d", m.index-from, i)
				decodeMember(f, m)
				f.WriteString(after)
			}
		}
		if c := t.container; c != nil && from <= c.index && c.index < to {
			f.line("case %d:", c.index-from)
			decodeContainer(f, t, "1")
			f.WriteString(after)
		}
	}
	enter(f, t, "d")
	if t.extensible {
		f.line("if d.Bits(1) != 0 {\nindex := d.AlternativeIndex()\nframe := d.Open()\nswitch index {")
		alternatives(t.root, codec.MaxMembers, "d.Finish(frame)\n")
		f.line("default:\nd.UnknownAlternative(&v.Extra, index, frame)\n}\nd.Close(frame)\nd.Leave()\nreturn\n}")
	}
	f.line("switch d.Bits(%d) {", t.indexWidth())
	alternatives(0, t.root, "")
	f.line("default:\nd.NoAlternative()\n}\nd.Leave()")
}
