package gen_test

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/internal/gen"
)

const pingProtocol = `Ping-Contents DEFINITIONS AUTOMATIC TAGS ::= BEGIN
ping PROCEDURE ::= { INITIATING MESSAGE Ping PROCEDURE CODE id-ping CRITICALITY reject }
Ping ::= SEQUENCE { protocolIEs ProtocolIE-Container {{PingIEs}}, ... }
PingIEs IES ::= {
	{ ID id-Cause CRITICALITY ignore TYPE Cause PRESENCE mandatory } |
	{ ID id-ue-count CRITICALITY reject TYPE UE-Count PRESENCE conditional }, ... }
Cause ::= CHOICE { misc ENUMERATED { om-intervention, ... }, other NULL }
UE-Count ::= INTEGER (1..maxCount)
maxCount INTEGER ::= 1000
id-ping ProcedureCode ::= 4
id-Cause ProtocolIE-ID ::= 1
id-ue-count ProtocolIE-ID ::= 2
END`

// sourcesWith returns three small protocols, of which NGAP has the given assignments too, from line 2 of their file.
func sourcesWith(assignments string) fstest.MapFS {
	ping := &fstest.MapFile{Data: []byte(pingProtocol)}
	more := &fstest.MapFile{Data: []byte("More-IEs DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n" + assignments + "\nEND")}
	return fstest.MapFS{"ngap/ping.asn": ping, "xnap/ping.asn": ping, "s1ap/ping.asn": ping, "ngap/more.asn": more}
}

func TestDeclarations(t *testing.T) {
	files, err := gen.Generate(sourcesWith(`
		Item ::= SEQUENCE { plmn PLMNIdentity, key BIT STRING (SIZE(256)) OPTIONAL, data OCTET STRING OPTIONAL, mask BIT STRING (SIZE(10)) }
		Items ::= SEQUENCE (SIZE(1..8)) OF Item
		PLMNIdentity ::= OCTET STRING (SIZE(3))
		Offset ::= INTEGER (-1..1)
		Same ::= Offset`))
	require.NoError(t, err)
	declared := strings.Join(strings.Fields(string(files["ngap/messages_gen.go"])+string(files["ngap/types_gen.go"])+string(files["ngap/ids_gen.go"])), " ")
	for _, want := range []string{
		"type Ping struct { Cause Cause UECount *UECount Extra *ie.Extra }",
		"type Cause struct { Misc *CauseMisc Other *ie.Null }",
		"CauseMiscOMIntervention CauseMisc = 0",
		"// UECount is UE-Count: INTEGER (1..1000). type UECount uint16",
		"type Item struct { PLMN PLMNIdentity Key *ie.Key Data []byte // optional Mask ItemMask }",
		"type Items []Item",
		"type PLMNIdentity = ie.PLMN",
		"type Offset int64",
		"type Same = Offset",
		"IDUECount ie.ID = 2",
	} {
		require.Contains(t, declared, want)
	}
}

func TestUnsupportedASN1IsAnErrorWithFileAndLine(t *testing.T) {
	for assignments, want := range map[string]string{
		"T ::= REAL":                                                    `2: unsupported "REAL" where a type should be`,
		"T ::= OBJECT IDENTIFIER":                                       "2: unsupported type",
		"T ::= INTEGER":                                                 "2: unsupported INTEGER without a range",
		"T ::= INTEGER (0..MAX)":                                        "2: MAX is not a defined number",
		"T ::= INTEGER (5..1)":                                          "2: unsupported range 5..1",
		"T ::= INTEGER (0..18446744073709551616)":                       "2: unsupported range",
		"T ::= INTEGER (1 | 5)":                                         "2: unsupported union of ranges without an extension marker",
		"T ::= OCTET STRING (SIZE(1 | 4))":                              "2: unsupported size",
		"T ::= SEQUENCE OF NULL":                                        "2: unsupported SEQUENCE OF without a fixed bound",
		"T ::= SEQUENCE { a NULL, ...,\nb NULL }":                       "3: unsupported extension addition in a SEQUENCE",
		"T ::= SEQUENCE {\n\na T OPTIONAL }":                            "4: unsupported recursion through T",
		"T ::= Nowhere":                                                 "2: Nowhere is not defined",
		"T ::= UE-Count (1..2)":                                         "2: unsupported constraint on the reference UE-Count",
		"T ::= OCTET STRING (CONTAINING UE-Count)":                      "2: unsupported CONTAINING of neither a SEQUENCE nor a CHOICE",
		"T ::= NULL\nT ::= NULL":                                        "3: T is defined twice",
		"A-B ::= INTEGER (0..1)\nAB ::= INTEGER (0..1)":                 `3: "A-B" and "AB" would both be named AB`,
		"T ::= SEQUENCE { a ProtocolIE-Container {{S}}}":                "2: S is not a defined set of IEs",
		"T ::= SEQUENCE { a ProtocolIE-Container {{PingIEs}}, b NULL }": "2: unsupported place for the container a",
		"T ::= ENUMERATED { ..., a }":                                   "2: unsupported type without a value before its extension marker",
	} {
		_, err := gen.Generate(sourcesWith(assignments))
		require.ErrorContains(t, err, "ngap/more.asn:"+want, assignments)
	}
	_, err := gen.Generate(fstest.MapFS{})
	require.EqualError(t, err, "no ASN.1 in ngap/*.asn")
}

func TestOutputDependsOnInputAlone(t *testing.T) {
	sources := sourcesWith("A ::= SEQUENCE { b B OPTIONAL, c C OPTIONAL } B ::= SEQUENCE { c C } C ::= CHOICE { a NULL, b NULL }")
	first, err := gen.Generate(sources)
	require.NoError(t, err)
	for range 5 {
		again, err := gen.Generate(sources)
		require.NoError(t, err)
		require.Equal(t, first, again)
	}
}

func TestTheCommittedCodeIsWhatTheGeneratorWrites(t *testing.T) {
	files, err := gen.Generate(os.DirFS(fixture.Shared(t, "asn1")))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for name, source := range files {
		committed, err := os.ReadFile(fixture.Path(t, name))
		require.NoError(t, err)
		require.Zero(t, strings.Compare(string(committed), string(source)), "%s differs: run make generate", name)
	}
}
