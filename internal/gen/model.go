// Package gen turns the ASN.1 of NGAP, XnAP and S1AP into Go. Its output
// depends on nothing but its input.
package gen

import (
	"math/big"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/asn1"
	"github.com/handover/handover/internal/codec"
)

// protocol is one protocol, with every name resolved.
type protocol struct {
	ie.Protocol
	pdu     string
	types   []*goType // by TypeID
	aliases []alias
	ids     []ieID
}

// alias is an ASN.1 type that is just another one.
type alias struct {
	name, asnName string
	target        *goType
}

type ieID struct {
	name, asnName string
	id            ie.ID
}

// goType is an ASN.1 type as Go holds it.
type goType struct {
	asn1.Pos
	id      codec.TypeID
	kind    codec.Kind
	asnName string // or, without one, where it stands
	name    string // in Go; empty if the type is written out wherever it is used
	// shared is the Go type if this package does not define one, such as ie.PLMN.
	shared string

	low, high  *big.Int // of an Integer
	size       aper.Size
	extensible bool
	values     []string // of an Enumerated
	root       int      // how many values or alternatives precede the extension marker
	element    *goType
	item       *member
	members    []*member
	container  *container
	places     uint64 // how many of aper.Place it takes, with the types in it

	header *ie.Header // of a message
	binary bool       // a transfer or container

	inlined bool // see chooseInlined
}

// container is the component whose IEs are flattened into their parent.
type container struct {
	name       string
	extensions bool
	index      int // among a CHOICE's alternatives
}

type member struct {
	asn1.Pos
	asnName, name string
	typ           *goType
	optional      bool
	index         int // among a CHOICE's alternatives

	isIE        bool
	id          ie.ID
	criticality ie.Criticality
}

// expr returns the Go type.
func (t *goType) expr() string {
	if t.name != "" {
		return t.name
	}
	return t.shared
}

// defined reports whether the package defines the type, and so its methods.
func (t *goType) defined() bool { return t.shared == "" }

func (t *goType) isSlice() bool { return t.kind == codec.Octets || t.kind == codec.List }

func (t *goType) isStruct() bool { return t.kind == codec.Sequence || t.kind == codec.Choice }

func (t *goType) hasExtra() bool {
	return t.container != nil || t.binary || t.header != nil || t.kind == codec.Choice && t.extensible
}

// number returns the Go integer type under a type that is held as one, or "".
func (t *goType) number() string {
	switch t.kind {
	case codec.Enumerated:
		return "uint16"
	case codec.BitNumber:
		return unsignedFor(int(t.size.Min))
	case codec.OctetNumber:
		return sharedNumbers[t.shared]
	case codec.Integer:
		switch {
		case t.low.Sign() < 0:
			return "int64"
		case t.extensible:
			return "uint64"
		}
		return unsignedFor(t.high.BitLen())
	}
	return ""
}

func unsignedFor(bits int) string {
	switch {
	case bits <= 8:
		return "uint8"
	case bits <= 16:
		return "uint16"
	case bits <= 32:
		return "uint32"
	}
	return "uint64"
}

func (t *goType) span() uint64 { return new(big.Int).Sub(t.high, t.low).Uint64() }

// children returns the types directly inside t.
func (t *goType) children() (children []*goType) {
	if t.element != nil {
		children = append(children, t.element)
	}
	for _, m := range t.members {
		children = append(children, m.typ)
	}
	return children
}

func (m *member) isPointer() bool { return m.optional && !m.typ.isSlice() }
