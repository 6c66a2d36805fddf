package gen

import (
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/asn1"
	"github.com/handover/handover/internal/codec"
)

// containerForm is one of the parameterised types that hold IEs.
type containerForm uint8

const (
	protocolIEs containerForm = iota + 1
	singleIE
	extensionIEs
	privateIEs
)

var containerForms = map[string]containerForm{
	"ProtocolIE-Container": protocolIEs, "ProtocolExtensionContainer": extensionIEs, "PrivateIE-Container": privateIEs,
	"ProtocolIE-SingleContainer": singleIE, "ProtocolIE-Single-Container": singleIE,
}

type containerUse struct {
	asn1.Pos
	form containerForm
	set  string
}

// containerOf returns the container that t is, directly or by another name, or nil.
func (r *resolver) containerOf(t *asn1.Type, arguments map[string]asn1.Value) *containerUse {
	if a := r.assignments[t.Name]; a != nil && a.Parameters == nil {
		t = a.Type
	}
	form := containerForms[t.Name]
	if form == 0 || len(t.Arguments) != 1 {
		return nil
	}
	set := t.Arguments[0]
	if outer, ok := arguments[set.Name]; ok {
		set = outer
	}
	return &containerUse{t.Pos, form, set.Name}
}

func (r *resolver) structure(g *goType, t *asn1.Type, where place) {
	isChoice := t.Kind == asn1.Choice
	if g.kind = codec.Sequence; isChoice {
		g.kind = codec.Choice
	} else if t.Root < len(t.Components) {
		r.fail(t.Components[t.Root].Pos, "unsupported extension addition in a SEQUENCE")
	}
	var ies []*member
	for i, c := range t.Components {
		use := r.containerOf(c.Type, where.arguments)
		switch {
		case use == nil, isChoice && use.form == protocolIEs:
			name := r.goName(where.key+" "+c.Name+" field", c.Name)
			typ := r.typ(c.Type, r.inside(where, c.Name))
			g.members = append(g.members, &member{Pos: c.Pos, asnName: c.Name, name: name, typ: typ, optional: c.Optional || isChoice, index: i})
		case use.form == privateIEs:
			g.kind = codec.Opaque
		case g.container != nil, isChoice != (use.form == singleIE), c.Optional != (use.form == extensionIEs), !isChoice && i+1 < len(t.Components):
			r.fail(c.Pos, "unsupported place for the container %s", c.Name)
		default:
			g.container, ies = &container{name: c.Name, extensions: use.form == extensionIEs, index: i}, r.ies(use, where)
		}
	}
	for _, m := range ies {
		// The components never change, so this suffix does not either.
		if slices.ContainsFunc(g.members, func(c *member) bool { return c.name == m.name }) {
			m.name += "Extension"
		}
		if m.optional = m.optional || isChoice; g.container.extensions && !m.optional {
			r.fail(m.Pos, "unsupported mandatory extension %s", m.asnName)
		}
	}
	g.members = append(g.members, ies...)
}

func (r *resolver) inside(where place, component string) place {
	key := where.key + " " + component
	return place{key: key, name: r.goName(key, where.name+"-"+component), arguments: where.arguments}
}

func (r *resolver) ies(use *containerUse, where place) (members []*member) {
	set := r.sets[use.set]
	if set == nil {
		r.fail(use.Pos, "%s is not a defined set of IEs", use.set)
		return nil
	}
	for _, o := range set.Objects {
		id, value, presence := o.Settings["ID"], o.Settings["TYPE"], o.Settings["PRESENCE"]
		if use.form == extensionIEs {
			value = o.Settings["EXTENSION"]
		}
		if id == nil || value == nil || presence == nil {
			r.fail(o.Pos, "unsupported IE without its id, type or presence")
			return nil
		}
		asnName := strings.TrimPrefix(id.Name, "id-")
		members = append(members, &member{
			Pos: o.Pos, asnName: asnName, name: goName(asnName), typ: r.typ(value, r.inside(where, asnName)),
			optional: presence.Name != "mandatory", isIE: true, criticality: r.criticality(o),
			id: ie.ID(r.number(o.Pos, asn1.Value{Name: id.Name}, nil).Uint64()),
		})
	}
	return members
}

func (r *resolver) criticality(o *asn1.Object) ie.Criticality {
	setting := o.Settings["CRITICALITY"]
	if setting == nil {
		return ie.Ignore
	}
	for c := ie.Reject; c <= ie.Notify; c++ {
		if c.String() == setting.Name {
			return c
		}
	}
	r.fail(o.Pos, "%s is not a criticality", setting.Name)
	return 0
}

func (r *resolver) procedure(o *asn1.Object) {
	code := o.Settings["PROCEDURE CODE"]
	if code == nil {
		r.fail(o.Pos, "unsupported object %s, which is no procedure", o.Name)
		return
	}
	for kind, keyword := range []string{"INITIATING MESSAGE", "SUCCESSFUL OUTCOME", "UNSUCCESSFUL OUTCOME"} {
		if message := o.Settings[keyword]; message != nil {
			t := r.named(message.Pos, message.Name)
			if t.header != nil || t.kind != codec.Sequence && t.kind != codec.Opaque {
				r.fail(message.Pos, "unsupported message %s", message.Name)
			}
			t.binary, t.header = false, &ie.Header{
				Protocol: r.Protocol, Kind: ie.Kind(kind), Criticality: r.criticality(o),
				Procedure: uint8(r.number(o.Pos, asn1.Value{Name: code.Name}, nil).Uint64()),
			}
		}
	}
}
