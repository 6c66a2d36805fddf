package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// entryPoints returns the exported functions.
func (m *matcher) entryPoints(roots []*pair) *file {
	f := new(file)
	for _, p := range roots {
		for _, to := range [...]side{xnSide, ngSide} {
			from := to.other()
			name, in, out := p.types[ngSide].name+"To"+to.tag(), from.qualified(p.types[from]), to.qualified(p.types[to])
			f.line("// %s returns the %s that in stands for, or nil.", name, out)
			if p.types[to].isSlice() {
				f.line("func %s(in %s) %s {\nout, _ := %s(&in)\nreturn out\n}\n", name, in, out, m.converter(p, to))
			} else {
				f.line("func %s(in *%s) *%s {\nreturn optional(in, %s)\n}\n", name, in, out, m.converter(p, to))
			}
		}
	}
	return f
}

// converter names the function that gives one side of a pair from the other,
// after the NGAP type and, if that has several partners, the XnAP type too.
func (m *matcher) converter(p *pair, to side) string {
	name := strings.ToLower(to.tag()) + p.types[ngSide].label()
	if slices.ContainsFunc(m.pairs, func(q *pair) bool { return q != p && q.types[ngSide] == p.types[ngSide] }) {
		name += "As" + p.types[xnSide].label()
	}
	return name
}

// label returns the Go name or, for a type without one, a name made of its place.
func (t *goType) label() string {
	if t.name != "" {
		return t.name
	}
	return goName(strings.ReplaceAll(t.asnName, " ", "-"))
}

func (m *matcher) converters() *file {
	f := new(file)
	for _, p := range m.pairs {
		if !p.handWritten {
			m.convert(f, p, xnSide)
			m.convert(f, p, ngSide)
		}
	}
	return f
}

func (m *matcher) convert(f *file, p *pair, to side) {
	from := to.other()
	t, out := p.types[to], to.qualified(p.types[to])
	f.line("func %s(in *%s) (out %s, ok bool) {", m.converter(p, to), from.qualified(p.types[from]), out)
	switch {
	case p.unwraps:
		l := p.links[0]
		f.line("out%s, ok = %s\nreturn out, ok", l.parts[to].path, m.call(l, to))
	case t.kind == codec.Sequence:
		m.convertSequence(f, p, to)
	case t.kind == codec.Choice:
		f.line("switch {")
		for _, l := range p.links {
			f.line("case in%s != nil:\n%s\nok = out%s != nil", l.parts[from].path, m.assignOptional(l, to), l.parts[to].path)
		}
		f.line("}\nreturn out, ok")
	case t.kind == codec.Enumerated:
		convertEnumerated(f, p, to)
	case t.kind == codec.List:
		f.line("return list(*in, %d, %d, %s)", t.size.Min, t.size.Max, m.converter(p.links[0].pair, to))
	case t.kind == codec.Octets && t.size.Max != aper.Unbounded:
		f.line("if !within(len(*in), %d, %d) {\nreturn nil, false\n}\nreturn %s(*in), true", t.size.Min, t.size.Max, out)
	default:
		f.line("return %s(*in), %s", out, fits(p.types[from], t))
	}
	f.line("}\n")
}

func (m *matcher) convertSequence(f *file, p *pair, to side) {
	const giveUp = "{\nreturn out, false\n}"
	for _, group := range p.groups[to.other()] {
		f.line("if in%s == nil %s", group.path, giveUp)
	}
	for _, group := range p.groups[to] {
		f.line("out%s = new(%s)", group.path, to.qualified(group.typ))
	}
	for _, l := range p.links {
		switch source, target := l.parts[to.other()], l.parts[to]; {
		case source.optional && target.optional:
			f.line("%s", m.assignOptional(l, to))
		case target.isPointer():
			f.line("if %s; out%s == nil %s", m.assignOptional(l, to), target.path, giveUp)
		default:
			f.line("if out%s, ok = %s; !ok %s", target.path, m.call(l, to), giveUp)
		}
	}
	if p.amended {
		f.line("ok = amend%s%s(in, &out)\nreturn out, ok", to.tag(), p.types[ngSide].name)
	} else {
		f.line("return out, true")
	}
}

// pointer returns an expression that points to the part of in.
func (p part) pointer() string {
	if p.isPointer() || p.path == "" {
		return "in" + p.path
	}
	return "&in" + p.path
}

// call returns an expression for the converted part and whether there is one.
func (m *matcher) call(l link, to side) string {
	source := l.parts[to.other()]
	if source.isPointer() {
		return fmt.Sprintf("required(%s, %s)", source.pointer(), m.converter(l.pair, to))
	}
	return fmt.Sprintf("%s(%s)", m.converter(l.pair, to), source.pointer())
}

// assignOptional returns a statement that sets an optional part of out, or leaves it nil.
func (m *matcher) assignOptional(l link, to side) string {
	target := l.parts[to]
	if target.isPointer() {
		return fmt.Sprintf("out%s = optional(%s, %s)", target.path, l.parts[to.other()].pointer(), m.converter(l.pair, to))
	}
	return fmt.Sprintf("out%s, _ = %s", target.path, m.call(l, to))
}

func convertEnumerated(f *file, p *pair, to side) {
	alike := true
	for i, l := range p.links {
		alike = alike && l.parts[ngSide].value == i && l.parts[xnSide].value == i
	}
	if alike {
		f.line("return %s(*in), *in < %d", to.qualified(p.types[to]), len(p.links))
		return
	}
	constant := func(l link, s side) string { return s.qualified(p.types[s]) + l.parts[s].name }
	f.line("switch *in {")
	for _, l := range p.links {
		f.line("case %s:\nreturn %s, true", constant(l, to.other()), constant(l, to))
	}
	f.line("}\nreturn 0, false")
}

// fits returns the condition under which *in, a leaf of type from, can be
// encoded as type to. Both have the same root constraint.
func fits(from, to *goType) string {
	switch {
	case to.kind == codec.Integer && (!from.extensible || !to.extensible):
		return fmt.Sprintf("within(*in, %v, %v)", to.low, to.high)
	case to.kind == codec.Integer && to.low.Sign() >= 0:
		return "*in <= maxExtended"
	case to.kind == codec.BitNumber, to.kind == codec.OctetNumber:
		return fmt.Sprintf("*in <= 1<<%d-1", to.fixedBits())
	case to.kind == codec.Address:
		return "in.Len() > 0"
	case to.size.Extensible, to.size.Max == aper.Unbounded:
	case to.kind == codec.Bits:
		return fmt.Sprintf("within(in.Len(), %d, %d)", to.size.Min, to.size.Max)
	case to.kind == codec.Text:
		return fmt.Sprintf("within(len(*in), %d, %d)", to.size.Min, to.size.Max)
	}
	return "true"
}
