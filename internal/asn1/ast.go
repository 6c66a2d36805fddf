// Package asn1 parses the part of ASN.1 (X.680 to X.683) that 3GPP's
// application protocols use. Anything else is an error with file and line.
package asn1

import (
	"fmt"
	"math/big"
)

// Pos is a place in a source file.
type Pos struct {
	File string
	Line int
}

// Errorf returns an error that begins with the place.
func (p Pos) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", p.File, p.Line, fmt.Sprintf(format, args...))
}

// Module is one module's assignments, in source order.
type Module struct {
	Name    string
	Types   []*TypeAssignment
	Values  []*ValueAssignment
	Objects []*Object
	Sets    []*ObjectSet
}

// TypeAssignment gives a type a name, and perhaps parameters.
type TypeAssignment struct {
	Name       string
	Parameters []string
	Type       *Type
}

// ValueAssignment gives a number a name.
type ValueAssignment struct {
	Pos
	Name     string
	Governor string // the name of its type
	Value    Value
}

// Value is a number, or the name of a value or object set.
type Value struct {
	Number *big.Int
	Name   string
}

// Kind is a kind of type.
type Kind uint8

// The kinds of type.
const (
	Reference Kind = iota
	Integer
	Enumerated
	BitString
	OctetString
	PrintableString
	VisibleString
	UTF8String
	Null
	ObjectIdentifier
	Sequence
	SequenceOf
	Choice
	ClassField
)

// Type is a type as written.
type Type struct {
	Pos
	Kind       Kind
	Name       string  // of a Reference
	Arguments  []Value // of a Reference
	Range      *Constraint
	Size       *Constraint
	Containing *Type
	Element    *Type
	// Components are the members of a Sequence or Choice, or the values of an
	// Enumerated. The first Root of them come before the extension marker.
	Components []Component
	Root       int
	Extensible bool
}

// Component is a member or an enumeration value.
type Component struct {
	Pos
	Name     string
	Type     *Type
	Optional bool
}

// Constraint is the root of a value or size constraint: a union of ranges.
type Constraint struct {
	Ranges     []Range
	Extensible bool
}

// Range includes both its ends.
type Range struct{ Low, High Value }

// Object is an information object: its settings by the keywords before them,
// such as "ID" or "PROCEDURE CODE". A value's name parses as a Reference.
type Object struct {
	Pos
	Name     string
	Settings map[string]*Type
}

// ObjectSet is a union of objects. One without settings names an object or set defined elsewhere.
type ObjectSet struct {
	Pos
	Name    string
	Objects []*Object
}
