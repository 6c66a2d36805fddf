package gen

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// Converters returns the generated part of internal/translate, which turns
// NGAP's IEs into XnAP's and back. It reads the same sources as Generate.
func Converters(sources fs.FS) (Files, error) { return ngToXn.generate(sources) }

// side is one of the two protocols, as an index.
type side uint8

const (
	ngSide side = iota
	xnSide
)

var sides = [...]side{ngSide, xnSide}

func (s side) other() side { return 1 - s }

func (s side) protocol() ie.Protocol { return [...]ie.Protocol{ie.NGAP, ie.XnAP}[s] }

// tag is how the names of converters spell the side.
func (s side) tag() string { return [...]string{"NG", "Xn"}[s] }

// qualified returns the Go type as another package writes it.
func (s side) qualified(t *goType) string {
	if t.name == "" {
		return t.shared
	}
	return s.protocol().String() + "." + t.name
}

// pair is an NGAP type and the XnAP type that says the same.
type pair struct {
	types [2]*goType
	// links join members or enumeration values. A list has one, for its element.
	links []link
	// groups are the optional SEQUENCEs whose members are linked as their parent's.
	groups [2][]part

	handWritten bool
	amended     bool // hand-written code finishes the conversion
	unwraps     bool // one side is a SEQUENCE around what the other side is
}

// link is two parts that say the same.
type link struct {
	parts [2]part
	pair  *pair // nil for enumeration values
}

// part is a member or an enumeration value.
type part struct {
	key      string // as the correspondence writes it
	name     string
	path     string // selects a member from the pair's type; empty for the whole
	typ      *goType
	optional bool
	value    int
}

func (p part) isPointer() bool { return p.optional && !p.typ.isSlice() }

// matcher finds the pairs below the roots of a correspondence.
type matcher struct {
	*correspondence
	protocols [2]*protocol
	pairs     []*pair
	used      map[string]bool // the entries of the correspondence that were needed
	errs      []error
}

func (c *correspondence) generate(sources fs.FS) (Files, error) {
	m := matcher{correspondence: c, used: map[string]bool{}}
	for _, s := range sides {
		var err error
		if m.protocols[s], err = load(sources, s.protocol()); err != nil {
			return nil, err
		}
	}
	roots := m.named(c.roots)
	m.named(c.parts)
	for _, entry := range c.entries() {
		if !m.used[entry] {
			m.fail("the entry %s applies to nothing", entry)
		}
	}
	if err := errors.Join(m.errs...); err != nil {
		return nil, err
	}
	files := Files{}
	return files, errors.Join(
		files.add("internal/translate", "api", m.entryPoints(roots)),
		files.add("internal/translate", "convert", m.converters()))
}

func (m *matcher) fail(format string, args ...any) {
	m.errs = append(m.errs, fmt.Errorf("converters: "+format, args...))
}

// lists reports whether the table has the entry, and notes that it was needed.
func (m *matcher) lists(table []string, entry string) bool {
	found := slices.Contains(table, entry)
	m.used[entry] = m.used[entry] || found
	return found
}

func (m *matcher) named(table []typeNames) (pairs []*pair) {
	for _, names := range table {
		var types [2]*goType
		for _, s := range sides {
			if i := slices.IndexFunc(m.protocols[s].types, func(t *goType) bool { return t.name == names[s] }); i >= 0 {
				types[s] = m.protocols[s].types[i]
			} else {
				m.fail("%s.%s is not defined", s.protocol(), names[s])
			}
		}
		if !slices.Contains(types[:], nil) {
			pairs = append(pairs, m.pair(types))
		}
	}
	return pairs
}

func (m *matcher) pair(types [2]*goType) *pair {
	if i := slices.IndexFunc(m.pairs, func(p *pair) bool { return p.types == types }); i >= 0 {
		return m.pairs[i]
	}
	p := &pair{types: types}
	m.pairs = append(m.pairs, p)
	ng, xn := types[ngSide], types[xnSide]
	label := ngSide.qualified(ng) + " " + xnSide.qualified(xn)
	whole := [2]part{{typ: ng}, {typ: xn}}
	switch {
	case m.lists(m.handWritten, label):
		p.handWritten = true
	case ng.kind != xn.kind:
		s := slices.IndexFunc(types[:], (*goType).isWrapper)
		if s < 0 {
			m.fail("%s differ in kind", label)
			break
		}
		whole[s], p.unwraps = m.partsOf(p, side(s), types[s], "")[0], true
		m.link(p, whole)
	case ng.isStruct(), ng.kind == codec.Enumerated:
		m.match(p)
	case !sameConstraint(ng, xn) && !m.lists(m.truncated, ngSide.qualified(ng)):
		m.fail("%s differ: %s and %s", label, ng.constraint(), xn.constraint())
	case ng.kind == codec.List:
		m.link(p, [2]part{{typ: ng.element}, {typ: xn.element}})
	}
	return p
}

func (t *goType) isWrapper() bool {
	return t.kind == codec.Sequence && len(t.members) == 1 && !t.members[0].optional
}

// sameConstraint compares two types of one kind, extension markers aside.
func sameConstraint(a, b *goType) bool {
	if a.kind == codec.Integer {
		return a.low.Cmp(b.low) == 0 && a.high.Cmp(b.high) == 0
	}
	return a.size.Min == b.size.Min && a.size.Max == b.size.Max && a.kind != codec.Containing
}

// partsOf returns the values or members of t that need a partner.
func (m *matcher) partsOf(p *pair, s side, t *goType, path string) (parts []part) {
	prefix := s.qualified(t) + "."
	for i, value := range t.values {
		name := strings.TrimPrefix(m.protocols[s].constant(t, value), t.name)
		parts = append(parts, part{key: prefix + name, name: name, typ: t, value: i})
	}
	for _, member := range t.members {
		own := part{key: prefix + member.name, name: member.name, path: path + "." + member.name, typ: member.typ, optional: member.optional}
		switch {
		case m.lists(m.amended, own.key):
			p.amended = true
		case m.lists(m.lifted, own.key):
			if own.optional {
				p.groups[s] = append(p.groups[s], own)
			}
			parts = append(parts, m.partsOf(p, s, own.typ, own.path)...)
		default:
			parts = append(parts, own)
		}
	}
	return parts
}

// match links the parts of both types, and accounts for those left over.
func (m *matcher) match(p *pair) {
	ours, theirs := m.partsOf(p, ngSide, p.types[ngSide], ""), m.partsOf(p, xnSide, p.types[xnSide], "")
	onlyParts := len(ours) == 1 && len(theirs) == 1 && p.types[ngSide].isStruct()
	var alone []part
	for _, ng := range ours {
		name, isRenamed := m.renamed[ng.key]
		if !isRenamed {
			name = ng.name
		}
		i := slices.IndexFunc(theirs, func(xn part) bool { return onlyParts || normalised(xn.name) == normalised(name) })
		if i < 0 {
			alone = append(alone, ng)
			continue
		}
		m.used[ng.key] = m.used[ng.key] || isRenamed
		m.link(p, [2]part{ng, theirs[i]})
		theirs = slices.Delete(theirs, i, i+1)
	}
	for _, left := range append(alone, theirs...) {
		if !m.lists(m.unpaired, left.key) {
			m.fail("%s has no partner", left.key)
		} else if left.path != "" && !left.optional {
			m.fail("%s is mandatory, so it needs a value", left.key)
		}
	}
}

func (m *matcher) link(p *pair, parts [2]part) {
	l := link{parts: parts}
	ng, xn := parts[ngSide], parts[xnSide]
	if p.unwraps || p.types[ngSide].kind != codec.Enumerated {
		l.pair = m.pair([2]*goType{ng.typ, xn.typ})
	}
	if ng.optional != xn.optional && !m.lists(m.halfMandatory, ng.key) {
		m.fail("of %s and %s, only one is optional", ng.key, xn.key)
	}
	p.links = append(p.links, l)
}

var abbreviations = strings.NewReplacer("identity", "id", "identifier", "id", "information", "info",
	"configuration", "config", "maximum", "max", "downlink", "dl", "uplink", "ul")

// normalised removes the differences of spelling that are common between the protocols.
func normalised(name string) string { return abbreviations.Replace(strings.ToLower(name)) }
