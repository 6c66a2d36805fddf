package asn1_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/internal/asn1"
)

// module puts body on line 2.
func module(body string) string {
	return "M { a (0) b (1) } DEFINITIONS AUTOMATIC TAGS ::= BEGIN IMPORTS A, B{} FROM N;\n" + body + "\nEND"
}

func parse(t *testing.T, body string) *asn1.Module {
	t.Helper()
	m, err := asn1.Parse("m.asn", module(body))
	require.NoError(t, err)
	return m
}

func line(n int) asn1.Pos { return asn1.Pos{File: "m.asn", Line: n} }

func number(n int64) asn1.Value { return asn1.Value{Number: big.NewInt(n)} }

func TestTypes(t *testing.T) {
	null := &asn1.Type{Pos: line(2), Kind: asn1.Null}
	upToMax := &asn1.Constraint{Ranges: []asn1.Range{{Low: number(1), High: asn1.Value{Name: "max"}}}}
	for source, want := range map[string]asn1.Type{
		"INTEGER {one (1)} (-5..7 | 9, ..., 10..11)": {Kind: asn1.Integer, Range: &asn1.Constraint{
			Ranges: []asn1.Range{{Low: number(-5), High: number(7)}, {Low: number(9), High: number(9)}}, Extensible: true,
		}},
		"BIT STRING (SIZE(1..max))":        {Kind: asn1.BitString, Size: upToMax},
		"OCTET STRING (CONTAINING NULL)":   {Kind: asn1.OctetString, Containing: null},
		"SEQUENCE (SIZE(1..max)) OF NULL":  {Kind: asn1.SequenceOf, Size: upToMax, Element: null},
		"Container { 1, {Set} }":           {Kind: asn1.Reference, Name: "Container", Arguments: []asn1.Value{number(1), {Name: "Set"}}},
		"CLASS-X.&Value ({Set}{@id})":      {Kind: asn1.ClassField, Name: "CLASS-X"},
		"SEQUENCE { a NULL OPTIONAL, ...}": {Kind: asn1.Sequence, Root: 1, Extensible: true, Components: []asn1.Component{{Pos: line(2), Name: "a", Type: null, Optional: true}}},
		"ENUMERATED { a, ..., b-2 }":       {Kind: asn1.Enumerated, Root: 1, Extensible: true, Components: []asn1.Component{{Pos: line(2), Name: "a"}, {Pos: line(2), Name: "b-2"}}},
	} {
		want.Pos = line(2)
		require.Equal(t, []*asn1.TypeAssignment{{Name: "T", Type: &want}}, parse(t, "T ::= "+source).Types, source)
	}
}

func TestCommentsAreSkippedAndTheirLinesCounted(t *testing.T) {
	m := parse(t, "-- to the end\r\n/* two\nlines */ -- closed -- max\u00a0INTEGER ::= 16")
	require.Equal(t, []*asn1.ValueAssignment{{Pos: line(4), Name: "max", Governor: "INTEGER", Value: number(16)}}, m.Values)
}

func TestObjectsAndSets(t *testing.T) {
	m := parse(t, `IES ::= CLASS { &id INTEGER UNIQUE } WITH SYNTAX { ID &id }
		Set IES ::= { { ID id-a CRITICALITY reject TYPE NULL PRESENCE optional } | Other, ... }
		ping PROCEDURE ::= { INITIATING MESSAGE Ping PROCEDURE CODE id-ping }
		List { INTEGER : high, IES : Set } ::= NULL`)
	require.Equal(t, "id-a", m.Sets[0].Objects[0].Settings["ID"].Name)
	require.Equal(t, asn1.Null, m.Sets[0].Objects[0].Settings["TYPE"].Kind)
	require.Equal(t, &asn1.Object{Pos: line(3), Name: "Other"}, m.Sets[0].Objects[1])
	require.Equal(t, "Ping", m.Objects[0].Settings["INITIATING MESSAGE"].Name)
	require.Equal(t, []string{"high", "Set"}, m.Types[0].Parameters)
}

func TestWhatIsNotSupportedIsAnErrorWithFileAndLine(t *testing.T) {
	for body, want := range map[string]string{
		"T ::= BOOLEAN":                          `m.asn:2: unsupported "BOOLEAN" where a type should be`,
		"T ::= SEQUENCE {\na NULL DEFAULT x }":   `m.asn:3: unsupported "DEFAULT" where } should be`,
		"T ::= SEQUENCE { ..., [[ a NULL ]] }":   `m.asn:2: unsupported "[" where an identifier should be`,
		"T ::= SEQUENCE { ..., ..., a NULL }":    `m.asn:2: unsupported "..." where an identifier should be`,
		"T ::= ENUMERATED { a (5) }":             `m.asn:2: unsupported "(" where } should be`,
		"T ::= [1] NULL":                         `m.asn:2: unsupported "[" where a name should be`,
		"\n\nT ::= INTEGER (0..<5)":              `m.asn:4: unsupported character '<'`,
		"x IES ::= { COLOUR red }":               `m.asn:2: unsupported "COLOUR" where a keyword of an IE or procedure should be`,
		"T ::= INTEGER { a (1)":                  `m.asn:3: the file ends where } should be`,
		"END M2 DEFINITIONS AUTOMATIC TAGS ::= ": `m.asn:2: unsupported "M2" where the end of the file should be`,
	} {
		_, err := asn1.Parse("m.asn", module(body))
		require.EqualError(t, err, want)
	}
}

func TestEveryPrefixOfAModuleIsAnError(t *testing.T) {
	source := module("T ::= SEQUENCE (SIZE(1..2)) OF CHOICE { a C {{S}}, ... } S IES ::= { { ID a } } v INTEGER ::= 1")
	for n := range len(source) {
		_, err := asn1.Parse("m.asn", source[:n])
		require.ErrorContains(t, err, "m.asn:", source[:n])
	}
}
