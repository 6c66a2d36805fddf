package gen

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// decodeBody is the body of a decode method. In it p is the position, w the
// bits from there on, and n the number last read.
type decodeBody struct {
	body
	blocks map[string]string // the type of each block, by its field
}

var locals = []*regexp.Regexp{regexp.MustCompile(`\b(n)[, ]`), regexp.MustCompile(`\b(w) =`)}

func (p *protocol) decoders() *file {
	f, blocks := new(file), map[string]string{}
	for _, t := range p.withMethods() {
		b := decodeBody{blocks: blocks}
		b.composite(t)
		f.line("func (v *%s) decode(d *decoder, p aper.Pos, at aper.Place) aper.Pos {", t.name)
		for _, local := range locals {
			if used := local.FindSubmatch(b.Bytes()); used != nil {
				f.line("var %s uint64", used[1])
			}
		}
		f.line("%sreturn p\n}\n", b.Bytes())
	}
	f.line("type decoder struct {\ncodec.Decoder\n")
	for _, field := range slices.Sorted(maps.Keys(blocks)) {
		f.line("%s codec.Block[%s]", field, blocks[field])
	}
	f.line("}")
	return f
}

func (b *decodeBody) composite(t *goType) {
	switch t.kind {
	case codec.Sequence:
		b.sequence(t)
	case codec.Choice:
		b.choice(t)
	case codec.List:
		b.list(t)
	default:
		b.line("v.Value, p = d.Rest(p)")
	}
	b.line("p = d.Check(p, at)")
}

// blockBytes is about the size of the blocks that decoded values are cut from.
const blockBytes = 1000

// block returns the block of a type, and how many values it holds.
func (b *decodeBody) block(t *goType) (field string, size int) {
	field = "blockOf" + strings.NewReplacer(".", "", "[", "", "]", "").Replace(t.expr())
	b.blocks[field] = t.expr()
	return "d." + field, max(1, blockBytes/max(1, t.goSize()))
}

func (b *decodeBody) member(o operand) {
	if o.isPointer {
		b.allocate(o)
	}
	switch {
	case o.inlined():
		b.inline(o, b.composite)
	case o.typ.hasCodec():
		b.call("p = %s.decode(d, p, %s)", o.expr, o.at())
	case o.typ.kind == codec.Containing:
		b.octets(o.expr+".Bytes", o)
	default:
		b.leaf(o)
	}
}

func (b *decodeBody) allocate(o operand) {
	switch width, isUnsigned := strings.CutPrefix(o.typ.number(), "uint"); {
	case isUnsigned && o.typ.shared != "ie.Criticality":
		const numberBlockBytes = 256 // of all numbers alike, so a message keeps more of other messages alive
		b.line("%s = (*%s)(d.Block%s.New(%d))", o.expr, o.typ.expr(), width, numberBlockBytes/o.typ.goSize())
	case o.typ.isStruct():
		block, size := b.block(o.typ)
		b.line("%s = %s.New(%d)", o.expr, block, size)
	default:
		b.line("%s = new(%s)", o.expr, o.typ.expr())
	}
}

func (b *decodeBody) list(t *goType) {
	itemBits := max(1, t.element.minBits())
	if t.item != nil {
		itemBits += codec.IEHeadBits
	}
	badCount := func(n string) string {
		return fmt.Sprintf("d.BadCount(p, at, %s, %d, %d)", n, t.size.Min, t.size.Max)
	}
	if t.size.Fragmented() {
		b.line("list, index := %s{}, d.EnterList()\nfor more := true; more; {\nvar part uint", t.name)
		b.line("part, more, p = d.Length(p, at)\ni := len(list)\nn = uint64(i) + uint64(part)")
		b.line("if n > %d || n < %d && !more || !d.Holds(p, uint64(part), %d) {\np = %s\nbreak\n}", t.size.Max, t.size.Min, itemBits, badCount("n"))
		b.line("list = append(list, make(%s, part)...)\nfor ; i < len(list); i++ {", t.name)
		b.item(t)
		b.line("}")
	} else {
		b.constrained(uint64(t.size.Max - t.size.Min))
		b.line("if n += %d; n > %d || !d.Holds(p, n, %d) {\nreturn %s\n}", t.size.Min, t.size.Max, itemBits, badCount("n"))
		block, size := b.block(t.element)
		b.line("list, index := %s.Make(int(n), %d), d.EnterList()\nfor i := range list {", block, size)
		b.item(t)
	}
	b.line("d.LeaveList()\n*v = list")
}

// item emits the body of a loop over a list.
func (b *decodeBody) item(t *goType) {
	b.call("*index = int32(i)")
	if t.item != nil {
		b.line("var item codec.Item\np = item.Open(&d.Decoder, p, at+1, %d, %s)", t.item.id, criticalityName(t.item.criticality))
	}
	b.member(t.itemOperand())
	if t.item != nil {
		b.line("p = item.Close(&d.Decoder, p, at+1)")
	}
	b.line("if p > d.End {\nbreak\n}\n}")
}

func (b *decodeBody) sequence(t *goType) {
	components := t.members[:t.firstIE()]
	width := t.markerWidth() + uint(codec.Bit(t.hasExtensions()))
	for _, m := range components {
		width += uint(codec.Bit(m.optional))
	}
	if width > 0 {
		b.read(width)
		b.line("head := n")
	}
	bit, operands := width-t.markerWidth(), t.operands()
	for i, m := range components {
		if !m.optional {
			b.member(operands[i])
			continue
		}
		bit--
		b.optional(fmt.Sprintf("head&(1<<%d) != 0", bit), func() { b.member(operands[i]) })
	}
	switch {
	case t.hasExtensions() && !t.definesIEs():
		b.line("if head&1 != 0 {\np = d.UnknownExtensions(p, at, &v.Extra)\n}")
	case t.hasExtensions():
		b.optional("head&1 != 0", func() {
			b.readAligned(16)
			b.container(t, "n+1")
		})
	case t.container != nil:
		b.readAligned(16)
		b.container(t, "n")
	}
	if t.extensible {
		b.line("if head&(1<<%d) != 0 {\np = d.SkipAdditions(p, at)\n}", width-1)
	}
}

func (b *decodeBody) container(t *goType, count string) {
	if !t.definesIEs() {
		b.call("p = d.UnknownIEs(p, at, %s, &v.Extra)", count)
		return
	}
	ies, operands, mandatory := t.members[t.firstIE():], t.operands()[t.firstIE():], 0
	for _, m := range ies {
		mandatory += int(codec.Bit(!m.optional))
	}
	b.line("var ies codec.IEReader\nies.Start(&d.Decoder, p, at, %s, %d)", count, mandatory)
	b.line("for ies.Regular(&d.Decoder, iesOf%s[:]) || ies.Next(&d.Decoder, iesOf%[1]s[:], &v.Extra) {\nswitch p = ies.Pos; ies.Index {", t.name)
	for i, o := range operands {
		b.call("case %d:", i)
		b.member(o)
	}
	b.line("}\nif !d.AtEnd(p) && ies.Unreadable(&d.Decoder, p, iesOf%s[:], &v.Extra) {\nswitch ies.Index {", t.name)
	for i, m := range ies {
		zero := "nil"
		if !m.optional {
			zero = "*new(" + m.typ.expr() + ")"
		}
		b.line("case %d:\nv.%s = %s", i, m.name, zero)
	}
	b.call("}\n}\n}\np = ies.Pos")
}

func (b *decodeBody) choice(t *goType) {
	if t.extensible {
		b.need(1)
		b.line("if w>>63 != 0 {\nindex, frame := d.OpenAlternative(p, at)\nswitch p = frame.From; index {")
		b.alternatives(t, t.root, codec.MaxMembers, 0)
		b.line("default:\np = d.UnknownAlternative(at, &v.Extra, index, frame)\n}\nreturn d.Close(p, at, frame)\n}")
		b.bits = aper.PeekBits
	}
	b.read(t.markerWidth() + t.indexWidth())
	b.line("switch n {")
	b.alternatives(t, 0, t.root, b.bits)
	b.line("default:\np = d.NoAlternative(p, at)\n}")
}

// alternatives emits a case for each index from from to before to, where so many bits are read ahead.
func (b *decodeBody) alternatives(t *goType, from, to int, ahead uint) {
	option := func(index int, emit func()) {
		if from <= index && index < to {
			b.line("case %d:", index-from)
			b.bits = ahead
			emit()
		}
	}
	for i, o := range t.operands()[:t.firstIE()] {
		option(t.members[i].index, func() { b.member(o) })
	}
	if t.container != nil {
		option(t.container.index, func() { b.container(t, "1") })
	}
}
