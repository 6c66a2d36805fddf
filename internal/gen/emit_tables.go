package gen

import (
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// constantName returns the protocol's constant in package ie.
func (p *protocol) constantName() string {
	return "ie." + strings.Replace(strings.ToUpper(p.String()), "XN", "Xn", 1)
}

// tables returns the IEs of each container, and the schema that JSON, text and error paths are driven by.
func (p *protocol) tables() *file {
	f := new(file)
	f.line("var engine = codec.Engine{Protocol: %s, PDU: %q, Table: table}\n", p.constantName(), p.pdu)
	var types []codec.Type
	for _, t := range p.types {
		if types = append(types, t.schema()); !t.definesIEs() {
			continue
		}
		f.line("var iesOf%s = [...]codec.IE{", t.name)
		for i, o := range t.operands() {
			if m := t.members[i]; m.isIE {
				f.line("{ID: %d, Criticality: %s, Mandatory: %t, Place: %d}, // %s", m.id, criticalityName(m.criticality), !m.optional, o.place, m.name)
			}
		}
		f.line("}\n")
	}
	f.line("const table = `\n%s`", codec.FormatTable(types))
	return f
}

func (t *goType) schema() codec.Type {
	s := codec.Type{Name: strings.ReplaceAll(t.asnName, " ", "."), Kind: t.kind, Names: t.values, Extensible: t.kind == codec.Choice && t.extensible}
	if t.size.Max != aper.Unbounded {
		s.Size = t.size
	}
	if t.element != nil {
		s.Element = t.element.id
	}
	if t.item != nil {
		s.Item = new(t.item.schema())
	}
	if c := t.container; c != nil {
		s.Container, s.Extensions = c.name, c.extensions
	}
	for _, m := range t.members {
		s.Members = append(s.Members, m.schema())
	}
	return s
}

func (m *member) schema() codec.Member {
	s := codec.Member{Field: m.name, Type: m.typ.id, Optional: m.optional, ID: m.id, Criticality: m.criticality}
	if !m.isIE {
		s.Name = m.asnName
	}
	return s
}
