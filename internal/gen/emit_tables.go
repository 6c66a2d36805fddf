package gen

import (
	"fmt"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

var kindNames = [...]string{
	codec.Integer: "Integer", codec.Enumerated: "Enumerated", codec.BitNumber: "BitNumber", codec.OctetNumber: "OctetNumber",
	codec.Bits: "Bits", codec.Address: "Address", codec.OctetArray: "OctetArray", codec.Octets: "Octets", codec.Text: "Text",
	codec.Null: "Null", codec.Containing: "Containing", codec.List: "List", codec.Sequence: "Sequence", codec.Choice: "Choice",
	codec.Opaque: "Opaque",
}

// constantName returns the protocol's constant in package ie.
func (p *protocol) constantName() string {
	return "ie." + strings.Replace(strings.ToUpper(p.String()), "XN", "Xn", 1)
}

// tables returns the schema that JSON, text and error paths are driven by.
func (p *protocol) tables() *file {
	f := new(file)
	f.line("var schema = codec.Schema{Protocol: %s, PDU: %q, Types: []codec.Type{", p.constantName(), p.pdu)
	for _, t := range p.types {
		fmt.Fprintf(f, "%d: {Name: %q, Kind: codec.%s", t.id, strings.ReplaceAll(t.asnName, " ", "."), kindNames[t.kind])
		if t.kind == codec.Choice && t.extensible {
			f.WriteString(", Extensible: true")
		}
		if t.size.Max != aper.Unbounded && t.size.Max > 0 {
			f.WriteString(", Size: " + sizeLiteral(t.size))
		}
		if t.values != nil {
			fmt.Fprintf(f, ", Names: %#v", t.values)
		}
		if t.element != nil {
			fmt.Fprintf(f, ", Element: %d", t.element.id)
		}
		if t.item != nil {
			f.WriteString(", Item: &codec.Member" + t.item.literal())
		}
		if c := t.container; c != nil {
			fmt.Fprintf(f, ", Container: %q, Extensions: %t", c.name, c.extensions)
		}
		if t.members != nil {
			f.line(", Members: []codec.Member{")
			for _, m := range t.members {
				f.line("%s,", m.literal())
			}
			f.WriteString("}")
		}
		f.line("},")
	}
	f.line("}}")
	return f
}

func (m *member) literal() string {
	text := fmt.Sprintf("{Field: %q, Type: %d", m.name, m.typ.id)
	if m.isIE {
		text += fmt.Sprintf(", ID: %d, Criticality: %s", m.id, criticalityName(m.criticality))
	} else {
		text += fmt.Sprintf(", Name: %q", m.asnName)
	}
	if m.optional {
		text += ", Optional: true"
	}
	return text + "}"
}
