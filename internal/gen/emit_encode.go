package gen

import (
	"fmt"
	"strings"

	"github.com/handover/handover/internal/codec"
)

// encodeBody is the body of an encode method. In it c is the cursor.
type encodeBody struct{ body }

func (p *protocol) encoders() *file {
	f := new(file)
	for _, t := range p.withMethods() {
		var b encodeBody
		b.composite(t)
		f.line("func (v *%s) encode(e *codec.Encoder, c aper.Cursor, at aper.Place) aper.Cursor {\n%sreturn c\n}\n", t.name, b.Bytes())
	}
	return f
}

func (b *encodeBody) composite(t *goType) {
	switch t.kind {
	case codec.Sequence:
		b.sequence(t)
	case codec.Choice:
		b.choice(t)
	case codec.List:
		b.list(t)
	default:
		b.line("c = e.Fixed(c, v.Value)")
	}
}

func (b *encodeBody) member(o operand) {
	switch {
	case o.inlined():
		b.inline(o, b.composite)
	case o.typ.hasCodec():
		b.call("c = %s.encode(e, c, %s)", o.expr, o.at())
	case o.typ.kind == codec.Containing:
		b.line("if inner := %s.Value; inner != nil {", o.expr)
		b.open("e.Open(c)", operand{typ: o.typ.element, expr: "inner", place: o.place + 1, isPointer: true, isOpen: true})
		b.call("} else {\nc = e.Held(c, %s, %s.Bytes)\n}", o.at(), o.expr)
	default:
		b.leaf(o)
	}
}

// open writes o as an open type, which head begins.
func (b *encodeBody) open(head string, o operand) {
	b.framed(head, func() { b.member(o) })
}

func (b *encodeBody) framed(head string, contents func()) {
	b.call("{\nc = %s\nmark := c.Mark()", head)
	contents()
	b.call("c = e.Close(c, mark).Cursor()\n}")
}

func (m *member) head() string { return fmt.Sprintf("%#08x", codec.IEHead(m.id, m.criticality)) }

func openIE(m *member) string {
	return fmt.Sprintf("e.Aligned(c, %s, %d)", m.head(), codec.IEHeadBits)
}

func (b *encodeBody) list(t *goType) {
	b.line("list := *v\nif len(list) < %d || len(list) > %d {\ne.BadCount(at, len(list), %[1]d, %[2]d)\nreturn c\n}", t.size.Min, t.size.Max)
	if t.size.Fragmented() {
		b.line("index := e.EnterList()\nfor i, more := 0, true; more; {\nvar n uint\nc, n, more = e.Length(c, uint(len(list)-i))")
		b.line("for end := i + int(n); i < end; i++ {")
	} else {
		b.constrained(fmt.Sprintf("uint64(len(list) - %d)", t.size.Min), uint64(t.size.Max-t.size.Min), 0)
		b.line("index := e.EnterList()\nfor i := range list {")
	}
	b.call("*index = int32(i)")
	if item := t.itemOperand(); t.item != nil {
		b.open(openIE(t.item), item)
	} else {
		b.member(item)
	}
	if t.size.Fragmented() {
		b.line("}")
	}
	b.line("}\ne.LeaveList()")
}

// bitmap returns an expression with a bit for each condition, the first being the highest.
func bitmap(conditions []string) string {
	var terms []string
	for i, condition := range conditions {
		terms = append(terms, fmt.Sprintf("codec.Bit(%s)<<%d", condition, len(conditions)-1-i))
	}
	if terms == nil {
		return "0"
	}
	return strings.TrimSuffix(strings.Join(terms, " | "), "<<0")
}

func (m *member) isSet() string { return "v." + m.name + " != nil" }

const hasUnknown = "codec.HasUnknown(v.Extra)"

func (b *encodeBody) sequence(t *goType) {
	var optional []string
	extended := []string{hasUnknown}
	for _, m := range t.members {
		if m.isIE {
			extended = append(extended, m.isSet())
		} else if m.optional {
			optional = append(optional, m.isSet())
		}
	}
	if t.hasExtensions() {
		b.line("extended := %s", strings.Join(extended, " || "))
		optional = append(optional, "extended")
	}
	b.write(bitmap(optional), t.markerWidth()+uint(len(optional)))
	for i, o := range t.operands()[:t.firstIE()] {
		if m := t.members[i]; m.optional {
			b.optional(m.isSet(), func() { b.member(o) })
		} else {
			b.member(o)
		}
	}
	if t.hasExtensions() {
		b.optional("extended", func() { b.container(t) })
	} else if t.container != nil {
		b.container(t)
	}
}

func (b *encodeBody) container(t *goType) {
	least := codec.Bit(t.hasExtensions())
	if !t.definesIEs() {
		b.call("c = e.UnknownIEs(c, at, v.Extra, %d)", least)
		return
	}
	b.line("var ies codec.IEWriter\nies.Start(e, c, at)")
	for i, o := range t.operands()[t.firstIE():] {
		m := t.members[t.firstIE()+i]
		due := fmt.Sprintf("v.Extra == nil || ies.CatchUp(e, &iesOf%s[%d], v.Extra)", t.name, i)
		if m.optional {
			due = fmt.Sprintf("%s && (%s)", m.isSet(), due)
		}
		b.line("if %s {\nc = ies.Open(%s)", due, m.head())
		b.bits = 64 - codec.IEHeadBits
		b.member(o)
		b.line("ies.Close(e, c)\n}")
	}
	b.call("c = ies.End(e, v.Extra, %d)", least)
}

func (b *encodeBody) choice(t *goType) {
	var set []string
	known := 0 // behind the extension marker
	for _, m := range t.members {
		set = append(set, m.isSet())
		known = max(known, m.index+1-t.root)
	}
	if t.container != nil {
		set = append(set, hasUnknown)
	}
	if t.extensible {
		set = append(set, "codec.HasAlternative(v.Extra)")
	}
	b.need(t.markerWidth() + t.indexWidth())
	room := b.bits
	option := func(bit, index int, value func()) {
		b.line("case 1 << %d:", bit)
		if b.bits = room; index >= t.root {
			b.framed(fmt.Sprintf("e.Open(e.ExtendedValue(c, %d))", index-t.root), value)
			return
		}
		b.write(fmt.Sprint(index), t.markerWidth()+t.indexWidth())
		value()
	}
	b.line("switch chosen := %s; chosen {", bitmap(set))
	for i, o := range t.operands() {
		if m := t.members[i]; m.isIE {
			option(len(set)-1-i, t.container.index, func() { b.open(openIE(m), o) })
		} else {
			option(len(set)-1-i, m.index, func() { b.member(o) })
		}
	}
	if t.container != nil {
		option(int(t.markerWidth()), t.container.index, func() { b.line("c = e.UnknownChoice(c, at, v.Extra)") })
	}
	if t.extensible {
		b.line("case 1:\nc = e.UnknownAlternative(c, at, v.Extra, %d)", known)
	}
	b.line("default:\ne.BadChoice(at, chosen)\n}")
}
