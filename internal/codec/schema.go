// Package codec is the engine under the generated packages ngap, xnap and s1ap:
// PDUs, IE containers and findings on the wire, and JSON and text driven by
// the tables that the generator writes.
package codec

import (
	"encoding"
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// Kind is how a type is held in Go.
type Kind uint8

// The kinds of type.
const (
	Integer     Kind = iota
	Enumerated       // an integer with Names
	BitNumber        // a BIT STRING of Size.Min bits, held as a number
	OctetNumber      // an OCTET STRING of Size.Min octets, held as a number
	Bits             // ie.BitString
	Address          // ie.TransportAddress
	OctetArray       // an array of octets, such as ie.PLMN or ie.Key
	Octets
	Text
	Null
	Containing // a struct of Value and Bytes
	List
	Sequence
	Choice
	Opaque // a message held as its octets
)

// TypeID is an index into Schema.Types.
type TypeID uint16

// Type describes an ASN.1 type.
type Type struct {
	Name    string
	Kind    Kind
	Size    aper.Size
	Names   []string // of an Enumerated's values
	Element TypeID   // of a List or Containing
	// Item is the IE that each item of a List is wrapped in, if any.
	Item *Member
	// Members are in the order of the struct's fields. Extra follows them.
	Members []Member
	// Container names the component that holds the IEs among Members. It is
	// empty if there is none, and Bare if the type is the container itself.
	Container string
	// Extensions is set if the container is a ProtocolExtensionContainer.
	Extensions bool
	// Extensible is set on a Choice with an extension marker.
	Extensible bool

	places aper.Place // how many it takes, with the types in it
}

// Bare is the Container of a type that is nothing but a list of IEs.
const Bare = "."

// Member is a component of a SEQUENCE or CHOICE, or an IE flattened into it.
type Member struct {
	Name        string // in the ASN.1; empty for an IE
	Field       string // in Go
	Type        TypeID
	Optional    bool
	ID          ie.ID
	Criticality ie.Criticality
}

func (m *Member) isIE() bool { return m.Name == "" }

// Value is a message, transfer or container.
type Value interface {
	encoding.BinaryAppender
	Findings() ie.Findings
}

// Settable is a Value that can be read into.
type Settable interface {
	Value
	encoding.BinaryUnmarshaler
}

// Schema describes one protocol.
type Schema struct {
	Protocol ie.Protocol
	PDU      string // the name of the outermost type
	Types    []Type
}

// Engine is what a generated package reads and writes with.
type Engine struct {
	Protocol ie.Protocol
	PDU      string // the name of the outermost type
	Table    string // the types, as FormatTable returns them

	once   sync.Once
	schema *Schema
}

// Schema returns the protocol's types. Reading or writing a regular message does not need them.
func (g *Engine) Schema() *Schema {
	g.once.Do(func() { g.schema = &Schema{Protocol: g.Protocol, PDU: g.PDU, Types: parseTable(g.Table)} })
	return g.schema
}

func (g *Engine) syntaxError(root TypeID, t *aper.Trail) error {
	return &ie.SyntaxError{Path: g.Schema().path(root, t.ErrAt), Reason: t.Err.Error()}
}

// Package is a generated package, for code that picks a protocol at run time.
type Package struct {
	*Schema
	Decode     func(wire []byte) (ie.Message, error)
	DecodeJSON func(text []byte) (ie.Message, error)
	// New returns an empty value if the type is a transfer or container, else nil.
	New func(TypeID) Settable
	// TypeOf returns the type of a message, transfer or container.
	TypeOf func(Value) TypeID
}

var packages [ie.S1AP + 1]func() *Package

// Register is called by each generated package as it is initialised. It fills in the Schema.
func Register(g *Engine, p Package) {
	packages[g.Protocol] = sync.OnceValue(func() *Package {
		p.Schema = g.Schema()
		return &p
	})
}

// For returns the package of a protocol. The program must import it.
func For(p ie.Protocol) *Package { return packages[p]() }

// Named returns a constructor for the transfer or container with the given
// ASN.1 or Go name, in any letter case, or nil.
func (p *Package) Named(name string) func() Settable {
	plain := strings.NewReplacer("-", "").Replace
	for i := range p.Types {
		if id := TypeID(i); p.New(id) != nil && strings.EqualFold(plain(p.Types[i].Name), plain(name)) {
			return func() Settable { return p.New(id) }
		}
	}
	return nil
}

// EnumName returns the name of an enumeration value, or its number if it is of a later release.
func (s *Schema) EnumName(id TypeID, v uint16) string {
	if names := s.Types[id].Names; int(v) < len(names) {
		return names[v]
	}
	return fmt.Sprint(v)
}

// path spells out a location within root.
func (s *Schema) path(root TypeID, at aper.Location) string {
	t := &s.Types[root]
	path := []byte(rootName(t))
	for at.Place > 0 {
		at.Place--
		switch t.Kind {
		case List:
			path, at.Items = fmt.Appendf(path, "[%d]", at.Items[0]), at.Items[1:]
			fallthrough
		case Containing:
			t = &s.Types[t.Element]
		default:
			members := t.Members
			for ; at.Place >= s.Types[members[0].Type].places; members = members[1:] {
				at.Place -= s.Types[members[0].Type].places
			}
			path, t = append(append(path, '.'), members[0].Field...), &s.Types[members[0].Type]
		}
	}
	return string(path)
}

func rootName(t *Type) string { return strings.ReplaceAll(t.Name, "-", "") }

// FindingsOf returns the findings in x, which may be nil.
func FindingsOf(x *ie.Extra) ie.Findings {
	if x == nil {
		return nil
	}
	return x.Findings
}

func ensure(x **ie.Extra) *ie.Extra {
	if *x == nil {
		*x = new(ie.Extra)
	}
	return *x
}

// extraField returns the address of a struct's Extra, or of a nil one if it has none.
func extraField(t *Type, v reflect.Value) **ie.Extra {
	if v.NumField() == len(t.Members) {
		return new(*ie.Extra)
	}
	return v.Field(len(t.Members)).Addr().Interface().(**ie.Extra)
}

// present returns a member's value, and whether it has one.
func present(m *Member, field reflect.Value, x *ie.Extra) (reflect.Value, bool) {
	if m.Optional {
		return reflect.Indirect(field), !field.IsNil()
	}
	return field, !m.isIE() || !x.Lacks(m.ID)
}
