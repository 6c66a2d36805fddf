package gen

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

func (p *protocol) encoders() *file {
	f := new(file)
	for _, t := range p.types {
		if !t.defined() {
			continue
		}
		receiver := t.name
		if t.isStruct() || t.kind == codec.Opaque {
			receiver = "*" + t.name
		}
		f.line("func (v %s) encode(e *codec.Encoder) {", receiver)
		switch t.kind {
		case codec.Sequence:
			encodeSequence(f, t)
		case codec.Choice:
			encodeChoice(f, t)
		case codec.List:
			encodeList(f, t)
		case codec.Opaque:
			f.line("e.Fixed(v.Value)")
		default:
			encodeLeaf(f, t, "v")
		}
		f.line("}\n")
	}
	return f
}

func sizeLiteral(s aper.Size) string {
	switch {
	case s.Max == aper.Unbounded:
		return "aper.Size{Max: aper.Unbounded}"
	case s.Extensible:
		return fmt.Sprintf("aper.Size{Min: %d, Max: %d, Extensible: true}", s.Min, s.Max)
	}
	return fmt.Sprintf("aper.Size{Min: %d, Max: %d}", s.Min, s.Max)
}

func criticalityName(c ie.Criticality) string { return "ie." + goName(c.String()) }

// encodeValue writes v, an expression of type t or, if isPointer, a pointer to one.
func encodeValue(f *file, t *goType, v string, isPointer bool) {
	switch {
	case t.defined():
		f.line("%s.encode(e)", v)
	case t.kind == codec.Containing:
		f.line("if inner := %s.Value; inner != nil {\nmark := e.Open()\ninner.encode(e)\ne.Close(mark)", v)
		f.line("} else {\ne.Held(%s.Bytes)\n}", v)
	case t.kind == codec.Address && isPointer:
		f.line("e.Address(%s)", v)
	case isPointer:
		encodeLeaf(f, t, "(*"+v+")")
	default:
		encodeLeaf(f, t, v)
	}
}

func encodeLeaf(f *file, t *goType, v string) {
	switch t.kind {
	case codec.Integer:
		encodeInteger(f, t, v)
	case codec.Enumerated:
		f.line("if %s >= %d {", v, t.root)
		if t.extensible {
			f.line("e.Bits(1, 1)\ne.Small(uint64(%s) - %d)\nreturn\n}", v, t.root)
		} else {
			f.line("e.OutOfRange(uint64(%s), 0, %d)\n}", v, t.root-1)
		}
		f.line("e.Bits(uint64(%s), %d)", v, t.indexWidth()+int(codec.Bit(t.extensible)))
	case codec.BitNumber, codec.OctetNumber:
		n := t.fixedBits()
		if t.number() != fmt.Sprint("uint", n) {
			f.line("if %s>>%d != 0 {\ne.OutOfRange(uint64(%[1]s), 0, 1<<%[2]d-1)\n}", v, n)
		}
		f.line("e.%s(uint64(%s), %d)", fixedForm(n, "Long"), v, n)
	case codec.OctetArray:
		switch {
		case t.shared == "ie.PLMN":
			f.line("e.PLMN(%s)", v)
		case t.size.Min <= 2:
			f.line("for _, octet := range %s {\ne.Bits(uint64(octet), 8)\n}", v)
		default:
			f.line("e.Fixed(%s[:])", v)
		}
	case codec.Bits:
		f.line("e.BitString(%s, %s)", v, sizeLiteral(t.size))
	case codec.Address:
		f.line("e.Address(&%s)", v)
	case codec.Octets:
		f.line("e.Octets(%s, %s)", v, sizeLiteral(t.size))
	case codec.Text:
		f.line("e.Text(string(%s), %s)", v, sizeLiteral(t.size))
	}
}

func (t *goType) indexWidth() int { return bits.Len(uint(max(t.root, 1) - 1)) }

func (t *goType) fixedBits() uint {
	if t.kind == codec.OctetNumber {
		return 8 * t.size.Min
	}
	return t.size.Min
}

// fixedForm names the primitive for a string of exactly n bits (X.691 16.9, 16.10).
func fixedForm(n uint, long string) string {
	switch {
	case n <= 16:
		return "Bits"
	case n <= 48:
		return "Aligned"
	}
	return long
}

func encodeInteger(f *file, t *goType, v string) {
	var outside []string
	if t.low.Sign() != 0 {
		outside = append(outside, fmt.Sprintf("%s < %v", v, t.low))
	}
	if fillsType := t.number() == fmt.Sprint("uint", t.high.BitLen()) && bits.OnesCount64(t.high.Uint64()) == t.high.BitLen(); !fillsType {
		outside = append(outside, fmt.Sprintf("%s > %v", v, t.high))
	}
	wide, unconstrained, failure := "uint64", "Unsigned", "OutOfRange"
	if t.low.Sign() < 0 {
		wide, unconstrained, failure = "int64", "Signed", "OutOfSignedRange"
	}
	if outside != nil {
		f.line("if %s {", strings.Join(outside, " || "))
		if t.extensible {
			f.line("e.Bits(1, 1)\ne.%s(%s(%s))\nreturn\n}", unconstrained, wide, v)
		} else {
			f.line("e.%s(%s(%s), %v, %v)\nreturn\n}", failure, wide, v, t.low, t.high)
		}
	}
	offset := fmt.Sprintf("uint64(%s)", v)
	if t.low.Sign() != 0 {
		offset = fmt.Sprintf("uint64(%s - (%v))", v, t.low)
	}
	encodeNumber(f, offset, t.span(), t.extensible)
}

// encodeNumber writes v, from 0 to span, behind a clear extension bit if there is one.
func encodeNumber(f *file, v string, span uint64, extensible bool) {
	marker := uint(codec.Bit(extensible))
	switch width, aligned := aper.Width(span); {
	case span > 0xffff:
		f.line("e.Wide(%s, %d)", v, marker+aper.WideWidth(span))
	case aligned && extensible:
		f.line("e.Bits(0, 1)\ne.Aligned(%s, %d)", v, width)
	case aligned:
		f.line("e.Aligned(%s, %d)", v, width)
	default:
		f.line("e.Bits(%s, %d)", v, marker+width)
	}
}

func encodeList(f *file, t *goType) {
	f.line("if !e.Items(len(v), %d, %d) {\nreturn\n}", t.size.Min, t.size.Max)
	if t.size.Fragmented() {
		f.line("at := e.Enter()\nfor i, more := 0, true; more; {\nvar n uint\nn, more = e.Length(uint(len(v) - i))")
		f.line("for end := i + int(n); i < end; i++ {")
		defer f.line("}\ne.Leave()")
	} else {
		encodeNumber(f, fmt.Sprintf("uint64(len(v) - %d)", t.size.Min), uint64(t.size.Max-t.size.Min), false)
		f.line("at := e.Enter()\nfor i := range v {")
		defer f.line("e.Leave()")
	}
	f.line("*at = int32(i)")
	if t.item != nil {
		encodeIE(f, t.item, "v[i]", false)
	} else {
		encodeValue(f, t.element, "v[i]", false)
	}
	f.line("}")
}

func encodeIE(f *file, m *member, v string, isPointer bool) {
	f.line("mark := e.OpenIE(%d, %s)", m.id, criticalityName(m.criticality))
	encodeValue(f, m.typ, v, isPointer)
	f.line("e.Close(mark)")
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

func enter(f *file, t *goType, coder string) {
	if len(t.members) > 0 || coder == "d" && t.container != nil {
		f.WriteString("at := ")
	}
	f.line("%s.Enter()", coder)
}

func encodeSequence(f *file, t *goType) {
	enter(f, t, "e")
	var optional []string
	extended := []string{"codec.HasUnknown(v.Extra)"}
	for _, m := range t.members {
		if m.isIE {
			extended = append(extended, "v."+m.name+" != nil")
		} else if m.optional {
			optional = append(optional, "v."+m.name+" != nil")
		}
	}
	hasExtensions := t.container != nil && t.container.extensions
	if hasExtensions {
		f.line("extended := %s", strings.Join(extended, " || "))
		optional = append(optional, "extended")
	}
	if n := len(optional) + int(codec.Bit(t.extensible)); n > 0 {
		f.line("e.Bits(%s, %d)", bitmap(optional), n)
	}
	for i, m := range t.members {
		if m.isIE {
			break
		}
		if m.optional {
			f.line("if v.%s != nil {", m.name)
		}
		f.line("*at = %d", i)
		encodeValue(f, m.typ, "v."+m.name, m.isPointer())
		if m.optional {
			f.line("}")
		}
	}
	if hasExtensions {
		f.line("if extended {")
		encodeContainer(f, t)
		f.line("}")
	} else if t.container != nil {
		encodeContainer(f, t)
	}
	f.line("e.Leave()")
}

func encodeContainer(f *file, t *goType) {
	least := codec.Bit(t.container.extensions)
	if len(t.members) == 0 || !t.members[len(t.members)-1].isIE {
		f.line("e.UnknownIEs(v.Extra, %d)", least)
		return
	}
	f.line("var ies codec.IEWriter\nies.Start(e, v.Extra)")
	for i, m := range t.members {
		if !m.isIE {
			continue
		}
		if m.optional {
			f.line("if v.%s != nil && ies.Next(%d) {\n*at = %d", m.name, m.id, i)
		} else {
			f.line("if *at = %d; ies.Next(%d) {", i, m.id)
		}
		encodeIE(f, m, "v."+m.name, m.isPointer())
		f.line("}")
	}
	f.line("ies.End(%d)", least)
}

func encodeChoice(f *file, t *goType) {
	enter(f, t, "e")
	var set []string
	for _, m := range t.members {
		set = append(set, "v."+m.name+" != nil")
	}
	if t.container != nil {
		set = append(set, "codec.HasUnknown(v.Extra)")
	}
	if t.extensible {
		set = append(set, "codec.HasAlternative(v.Extra)")
	}
	f.line("switch chosen := %s; chosen {", bitmap(set))
	for i, m := range t.members {
		f.line("case 1 << %d:\n*at = %d", len(set)-1-i, i)
		if m.isIE {
			encodeAlternative(f, t, t.container.index, func() { encodeIE(f, m, "v."+m.name, m.isPointer()) })
		} else {
			encodeAlternative(f, t, m.index, func() { encodeValue(f, m.typ, "v."+m.name, m.isPointer()) })
		}
	}
	if t.container != nil {
		f.line("case 1 << %d:", codec.Bit(t.extensible))
		encodeAlternative(f, t, t.container.index, func() { f.line("e.UnknownChoice(v.Extra)") })
	}
	if t.extensible {
		f.line("case 1:\ne.UnknownAlternative(v.Extra)")
	}
	f.line("default:\ne.BadChoice(chosen)\n}\ne.Leave()")
}

func encodeAlternative(f *file, t *goType, index int, value func()) {
	if index < t.root {
		f.line("e.Bits(%d, %d)", index, t.indexWidth()+int(codec.Bit(t.extensible)))
		value()
		return
	}
	f.line("addition := e.Addition(%d)", index-t.root)
	value()
	f.line("e.Close(addition)")
}
