package asn1

var simpleKinds = map[string]Kind{
	"INTEGER": Integer, "NULL": Null,
	"PrintableString": PrintableString, "VisibleString": VisibleString, "UTF8String": UTF8String,
}

var unsupportedTypes = map[string]bool{
	"BOOLEAN": true, "REAL": true, "SET": true, "EXTERNAL": true, "ANY": true, "IA5String": true,
	"NumericString": true, "BMPString": true, "GeneralizedTime": true, "UTCTime": true,
}

func (p *parser) typ() *Type {
	t := &Type{Pos: p.peek().Pos}
	if unsupportedTypes[p.peek().text] {
		p.unsupported("a type")
	}
	switch name := p.name().text; name {
	case "BIT":
		t.Kind = BitString
		p.expect("STRING")
	case "OCTET":
		t.Kind = OctetString
		p.expect("STRING")
	case "OBJECT":
		t.Kind = ObjectIdentifier
		p.expect("IDENTIFIER")
	case "ENUMERATED":
		p.components(t, Enumerated)
	case "CHOICE":
		p.components(t, Choice)
	case "SEQUENCE":
		p.sequence(t)
		return t
	default:
		if t.Kind = simpleKinds[name]; t.Kind == Reference {
			p.reference(t, name)
		}
	}
	if (t.Kind == Integer || t.Kind == BitString) && p.peek().text == "{" {
		p.skipGroup("{", "}") // named numbers and bits
	}
	p.constraint(t)
	return t
}

func (p *parser) reference(t *Type, name string) {
	t.Name = name
	if p.accept(".") {
		t.Kind = ClassField
		p.next()
		if p.peek().text == "(" {
			p.skipGroup("(", ")")
		}
		return
	}
	if p.peek().text == "{" {
		p.list(func() {
			isSet := p.accept("{")
			t.Arguments = append(t.Arguments, p.value())
			if isSet {
				p.expect("}")
			}
		})
	}
}

func (p *parser) sequence(t *Type) {
	if p.peek().text == "{" {
		p.components(t, Sequence)
		return
	}
	t.Kind = SequenceOf
	p.constraint(t)
	p.expect("OF")
	t.Element = p.typ()
}

func (p *parser) components(t *Type, kind Kind) {
	t.Kind = kind
	p.list(func() {
		if !t.Extensible && p.accept("...") {
			t.Extensible = true
			return
		}
		if !p.peek().isLower() {
			p.unsupported("an identifier")
		}
		name := p.next()
		c := Component{Pos: name.Pos, Name: name.text}
		if kind != Enumerated {
			c.Type = p.typ()
		}
		c.Optional = kind == Sequence && p.accept("OPTIONAL")
		t.Components = append(t.Components, c)
		if !t.Extensible {
			t.Root++
		}
	})
}

func (p *parser) constraint(t *Type) {
	if !p.accept("(") {
		return
	}
	switch {
	case p.accept("CONTAINING"):
		t.Containing = p.typ()
	case p.accept("SIZE"):
		p.expect("(")
		t.Size = p.ranges()
		p.expect(")")
	default:
		t.Range = p.ranges()
	}
	p.expect(")")
}

func (p *parser) ranges() *Constraint {
	c := &Constraint{Ranges: p.union()}
	if c.Extensible = p.accept(","); c.Extensible {
		p.expect("...")
		if p.accept(",") {
			p.union() // additions are encoded like any value outside the root
		}
	}
	return c
}

func (p *parser) union() (ranges []Range) {
	for more := true; more; more = p.accept("|") {
		r := Range{Low: p.value()}
		if r.High = r.Low; p.accept("..") {
			r.High = p.value()
		}
		ranges = append(ranges, r)
	}
	return ranges
}
