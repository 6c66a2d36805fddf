package gen

import (
	"math/big"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/asn1"
	"github.com/handover/handover/internal/codec"
)

// resolver turns parsed modules into a protocol. It keeps its first error.
type resolver struct {
	protocol
	assignments map[string]*asn1.TypeAssignment
	values      map[string]*asn1.ValueAssignment
	sets        map[string]*asn1.ObjectSet
	resolved    map[string]*goType // nil while being resolved
	err         error
}

// place is where a type is written.
type place struct {
	key       string // the ASN.1 type, and the components down to here
	name      string // in Go
	named     bool   // the type is a whole assignment
	arguments map[string]asn1.Value
}

func resolve(p ie.Protocol, modules []*asn1.Module) (*protocol, error) {
	r := resolver{
		protocol:    protocol{Protocol: p},
		assignments: map[string]*asn1.TypeAssignment{},
		values:      map[string]*asn1.ValueAssignment{},
		sets:        map[string]*asn1.ObjectSet{},
		resolved:    map[string]*goType{},
	}
	r.add(&goType{kind: codec.Opaque, asnName: "UnknownMessage", shared: "UnknownMessage"})
	for _, m := range modules {
		r.index(m)
	}
	for _, m := range modules {
		for _, a := range m.Types {
			if strings.HasSuffix(a.Name, "AP-PDU") {
				r.pdu = a.Name
			} else if a.Parameters == nil && (strings.HasSuffix(m.Name, "-IEs") || strings.HasSuffix(m.Name, "-Contents")) {
				r.named(a.Type.Pos, a.Name)
			}
		}
	}
	for _, m := range modules {
		for _, o := range m.Objects {
			r.procedure(o)
		}
	}
	if r.err == nil {
		r.check()
	}
	return &r.protocol, r.err
}

func (r *resolver) index(m *asn1.Module) {
	for _, a := range m.Types {
		if r.assignments[a.Name] != nil {
			r.fail(a.Type.Pos, "%s is defined twice", a.Name)
		}
		r.assignments[a.Name] = a
	}
	for _, s := range m.Sets {
		r.sets[s.Name] = s
	}
	for _, v := range m.Values {
		r.values[v.Name] = v
		if v.Governor == "ProtocolIE-ID" {
			name := "ID" + r.goName(v.Name, strings.TrimPrefix(v.Name, "id-"))
			r.ids = append(r.ids, ieID{name, v.Name, ie.ID(r.number(v.Pos, v.Value, nil).Uint64())})
		}
	}
}

func (r *resolver) fail(at asn1.Pos, format string, args ...any) {
	if r.err == nil {
		r.err = at.Errorf(format, args...)
	}
}

func (r *resolver) goName(key, asnName string) string {
	if name, ok := renamed[r.String()+" "+key]; ok {
		return name
	}
	return goName(asnName)
}

func (r *resolver) add(t *goType) *goType {
	t.id, t.places = codec.TypeID(len(r.types)), 1
	for _, child := range t.children() {
		t.places += child.places
	}
	r.types = append(r.types, t)
	return t
}

// broken stands in for a type after an error.
func broken() *goType { return &goType{kind: codec.Null, shared: "ie.Null"} }

func (r *resolver) named(at asn1.Pos, name string) *goType {
	a := r.assignments[name]
	t, seen := r.resolved[name]
	switch {
	case t != nil:
		return t
	case seen:
		r.fail(at, "unsupported recursion through %s", name)
		return broken()
	case a == nil:
		r.fail(at, "%s is not defined", name)
		return broken()
	case r.containerOf(a.Type, nil) != nil:
		return broken() // flattened wherever it is used
	}
	r.resolved[name] = nil
	where := place{key: name, name: r.goName(name, name), named: true}
	if t = r.typ(a.Type, where); t.name != where.name {
		r.aliases = append(r.aliases, alias{where.name, name, t})
	}
	r.resolved[name] = t
	return t
}

func (r *resolver) number(at asn1.Pos, v asn1.Value, arguments map[string]asn1.Value) *big.Int {
	if argument, ok := arguments[v.Name]; ok {
		v = argument
	}
	if assigned := r.values[v.Name]; assigned != nil {
		v = assigned.Value
	}
	if v.Number == nil {
		r.fail(at, "%s is not a defined number", v.Name)
		return new(big.Int)
	}
	return v.Number
}

// bounds returns the effective constraint: the lowest and the highest value.
func (r *resolver) bounds(at asn1.Pos, c *asn1.Constraint, where place) (low, high *big.Int) {
	low = r.number(at, c.Ranges[0].Low, where.arguments)
	high = r.number(at, c.Ranges[len(c.Ranges)-1].High, where.arguments)
	if low.Cmp(high) > 0 || high.BitLen() > 64 || low.Sign() != 0 && max(low.BitLen(), high.BitLen()) > 62 {
		r.fail(at, "unsupported range %v..%v", low, high)
	}
	return low, high
}

func (r *resolver) size(t *asn1.Type, where place) aper.Size {
	if t.Size == nil || t.Kind == asn1.UTF8String {
		return aper.Size{Max: aper.Unbounded}
	}
	low, high := r.bounds(t.Pos, t.Size, where)
	if low.Sign() < 0 || high.BitLen() > 29 || len(t.Size.Ranges) > 1 {
		r.fail(t.Pos, "unsupported size")
	}
	return aper.Size{Min: uint(low.Uint64()), Max: uint(high.Uint64()), Extensible: t.Size.Extensible}
}

func (r *resolver) typ(t *asn1.Type, where place) *goType {
	shared, isShared := sharedTypes[where.key]
	if t.Kind == asn1.Reference {
		target := r.reference(t, where)
		if !isShared {
			return target
		}
		own := *target
		own.asnName, own.name, own.shared, own.kind = where.key, where.name, shared.expr, shared.kind
		return r.add(&own)
	}
	g := &goType{Pos: t.Pos, asnName: where.key, name: where.name, extensible: t.Extensible, root: t.Root, size: r.size(t, where)}
	r.fill(g, t, where)
	if isShared {
		g.shared, g.kind = shared.expr, shared.kind
	}
	if !g.defined() && !where.named {
		g.name = ""
	}
	g.binary = where.named && g.isStruct() && standsAlone.MatchString(where.key)
	return r.add(g)
}

func (r *resolver) reference(t *asn1.Type, where place) *goType {
	if t.Range != nil || t.Size != nil || t.Containing != nil {
		r.fail(t.Pos, "unsupported constraint on the reference %s", t.Name)
	}
	if c := r.containerOf(t, where.arguments); c != nil {
		g := &goType{Pos: t.Pos, kind: codec.Sequence, asnName: where.key, name: where.name, container: &container{name: codec.Bare}}
		if c.form != protocolIEs {
			r.fail(t.Pos, "unsupported place for %s", t.Name)
		}
		g.members = r.ies(c, where)
		return r.add(g)
	}
	a := r.assignments[t.Name]
	if a == nil || a.Parameters == nil && t.Arguments == nil {
		return r.named(t.Pos, t.Name)
	}
	if len(a.Parameters) != len(t.Arguments) {
		r.fail(t.Pos, "%s takes %d arguments", t.Name, len(a.Parameters))
		return broken()
	}
	bound := map[string]asn1.Value{}
	for i, argument := range t.Arguments {
		if outer, ok := where.arguments[argument.Name]; ok {
			argument = outer
		}
		bound[a.Parameters[i]] = argument
	}
	where.arguments = bound
	return r.typ(a.Type, where)
}

func (r *resolver) fill(g *goType, t *asn1.Type, where place) {
	if (t.Kind == asn1.Enumerated || t.Kind == asn1.Choice) && t.Root == 0 {
		r.fail(t.Pos, "unsupported type without a value before its extension marker")
	}
	fixed := g.size.Min == g.size.Max && !g.size.Extensible
	switch t.Kind {
	case asn1.Integer:
		g.kind, g.low, g.high = codec.Integer, new(big.Int), new(big.Int)
		if t.Range == nil {
			r.fail(t.Pos, "unsupported INTEGER without a range")
			return
		}
		if len(t.Range.Ranges) > 1 && !t.Range.Extensible { // the gaps would go unchecked
			r.fail(t.Pos, "unsupported union of ranges without an extension marker")
		}
		g.low, g.high = r.bounds(t.Pos, t.Range, where)
		g.extensible = t.Range.Extensible
	case asn1.Enumerated:
		g.kind = codec.Enumerated
		for _, c := range t.Components {
			g.values = append(g.values, c.Name)
		}
	case asn1.BitString:
		switch g.kind, g.shared = codec.Bits, "ie.BitString"; {
		case fixed && g.size.Min <= 64:
			g.kind, g.shared = codec.BitNumber, ""
		case fixed && g.size.Min == 256:
			g.kind, g.shared, g.size = codec.OctetArray, "ie.Key", aper.Size{Min: 32, Max: 32}
		}
	case asn1.OctetString:
		r.octets(g, t, where, fixed)
	case asn1.PrintableString, asn1.VisibleString, asn1.UTF8String:
		g.kind = codec.Text
	case asn1.Null:
		g.kind, g.shared = codec.Null, "ie.Null"
	case asn1.SequenceOf:
		r.list(g, t, where)
	case asn1.Sequence, asn1.Choice:
		r.structure(g, t, where)
	default:
		r.fail(t.Pos, "unsupported type")
	}
}

func (r *resolver) octets(g *goType, t *asn1.Type, where place, fixed bool) {
	switch {
	case t.Containing != nil:
		g.kind, g.element = codec.Containing, r.typ(t.Containing, where)
		g.shared, g.element.binary = "Containing["+g.element.name+"]", true
		if !g.element.isStruct() {
			r.fail(t.Pos, "unsupported CONTAINING of neither a SEQUENCE nor a CHOICE")
		}
	case fixed:
		g.kind = codec.OctetArray
	default:
		if g.kind = codec.Octets; !where.named {
			g.shared = "[]byte"
		}
	}
}

func (r *resolver) list(g *goType, t *asn1.Type, where place) {
	g.kind = codec.List
	if g.size.Extensible || t.Size == nil {
		r.fail(t.Pos, "unsupported SEQUENCE OF without a fixed bound")
	}
	inner := place{key: where.key + " item", name: r.goName(where.key+" item", where.name+"-item"), arguments: where.arguments}
	if c := r.containerOf(t.Element, where.arguments); c != nil && c.form == singleIE {
		ies := r.ies(c, inner)
		if len(ies) != 1 {
			r.fail(t.Pos, "unsupported list of %d different IEs", len(ies))
			g.element = broken()
			return
		}
		g.item, g.element = ies[0], ies[0].typ
		return
	}
	g.element = r.typ(t.Element, inner)
}
