package gen

import (
	"fmt"
	"strings"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// declarations returns the messages, or else all other types.
func (p *protocol) declarations(messages bool) *file {
	f := new(file)
	for _, t := range p.types {
		if t.name != "" && (t.header != nil) == messages {
			p.declare(f, t)
		}
	}
	for _, a := range p.aliases {
		if !messages {
			f.line("// %s is %s, which is %s.\ntype %s = %s\n", a.name, a.asnName, a.target.asnName, a.name, a.target.expr())
		}
	}
	return f
}

func (p *protocol) declare(f *file, t *goType) {
	if h := t.header; h != nil {
		f.line("// %s is the %s of procedure %d.", t.name, h.Kind, h.Procedure)
	} else {
		f.line("// %s is %s: %s.", t.name, strings.ReplaceAll(t.asnName, " ", "."), t.constraint())
	}
	switch {
	case !t.defined():
		f.line("type %s = %s\n", t.name, t.shared)
	case t.number() != "":
		f.line("type %s %s\n", t.name, t.number())
	case t.kind == codec.OctetArray:
		f.line("type %s [%d]byte\n", t.name, t.size.Min)
	case t.kind == codec.Octets:
		f.line("type %s []byte\n", t.name)
	case t.kind == codec.Text:
		f.line("type %s string\n", t.name)
	case t.kind == codec.List:
		f.line("type %s []%s\n", t.name, t.element.expr())
	default:
		declareStruct(f, t)
	}
	if t.kind == codec.Enumerated && t.defined() {
		f.line("// The values of %s.\nconst (", t.name)
		for i, value := range t.values {
			f.line("%s %s = %d // %s", p.constant(t, value), t.name, i, value)
		}
		f.line(")\n")
	}
}

func declareStruct(f *file, t *goType) {
	f.line("type %s struct {", t.name)
	if t.kind == codec.Opaque {
		f.line("Value []byte // the private IEs as they are encoded")
	}
	for _, m := range t.members {
		var pointer, comment string
		if m.isPointer() {
			pointer = "*"
		} else if m.optional && t.kind == codec.Sequence {
			comment = " // optional"
		}
		if m.typ.name == "" && m.typ.kind == codec.Bits {
			comment = " // " + m.typ.constraint()
		}
		f.line("%s %s%s%s", m.name, pointer, m.typ.expr(), comment)
	}
	if t.hasExtra() {
		f.line("\nExtra *ie.Extra")
	}
	f.line("}\n")
}

// constraint describes the type in the manner of ASN.1.
func (t *goType) constraint() string {
	var marker, size string
	if t.extensible {
		marker = ", ..."
	}
	if t.size.Max != aper.Unbounded {
		size = fmt.Sprintf(" (SIZE(%s))", t.size)
	}
	switch t.kind {
	case codec.Integer:
		return fmt.Sprintf("INTEGER (%v..%v%s)", t.low, t.high, marker)
	case codec.Enumerated:
		return "ENUMERATED" + strings.Replace(marker, "...", "extensible", 1)
	case codec.BitNumber, codec.Bits, codec.Address:
		return "BIT STRING" + size
	case codec.Text:
		return "a character string" + size
	case codec.Null:
		return "NULL"
	case codec.List:
		return fmt.Sprintf("a list of %s items", t.size)
	case codec.Sequence:
		return "SEQUENCE"
	case codec.Choice:
		return "CHOICE, of which exactly one field is set"
	}
	if t.shared == "ie.Key" {
		return "BIT STRING (SIZE(256))"
	}
	return "OCTET STRING" + size
}

func (p *protocol) identifiers() *file {
	f := new(file)
	f.line("// The IE identifiers, for telling which IE a finding or a diagnostic is about.\nconst (")
	for _, id := range p.ids {
		f.line("%s ie.ID = %d", id.name, id.id)
	}
	f.line(")")
	return f
}
