package gen

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// convertT generates the converters of a type T that each protocol defines.
func convertT(c correspondence, ng, xn string) (Files, error) {
	module := func(definition string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("Test-IEs DEFINITIONS AUTOMATIC TAGS ::= BEGIN\nT ::= " + definition + "\nEND\n")}
	}
	c.roots = append(c.roots, typeNames{"T", "T"})
	return c.generate(fstest.MapFS{"ngap/ies.asn": module(ng), "xnap/ies.asn": module(xn)})
}

func TestConvertersNeedAnEntryForEveryDifference(t *testing.T) {
	for name, c := range map[string]struct {
		ng, xn, refusal string
		settled         correspondence
	}{
		"a member of NGAP alone": {
			"SEQUENCE { a NULL, b NULL OPTIONAL }", "SEQUENCE { a NULL }", "ngap.T.B has no partner",
			correspondence{unpaired: []string{"ngap.T.B"}},
		},
		"an alternative of XnAP alone": {
			"CHOICE { a NULL }", "CHOICE { a NULL, b NULL }", "xnap.T.B has no partner",
			correspondence{unpaired: []string{"xnap.T.B"}},
		},
		"a value with two names": {
			"ENUMERATED { a }", "ENUMERATED { b }", "ngap.T.A has no partner",
			correspondence{renamed: map[string]string{"ngap.T.A": "B"}},
		},
		"presence": {
			"SEQUENCE { a NULL }", "SEQUENCE { a NULL OPTIONAL }", "only one is optional",
			correspondence{halfMandatory: []string{"ngap.T.A"}},
		},
		"depth": {
			"SEQUENCE { group SEQUENCE { a NULL, b NULL } }", "SEQUENCE { a NULL, b NULL }", "ngap.T.Group has no partner",
			correspondence{lifted: []string{"ngap.T.Group"}},
		},
		"range": {
			"INTEGER (1..15)", "INTEGER (0..15)", "differ: INTEGER (1..15) and INTEGER (0..15)",
			correspondence{handWritten: []string{"ngap.T xnap.T"}},
		},
		"length": {
			"SEQUENCE (SIZE(1..2)) OF NULL", "SEQUENCE (SIZE(1..3)) OF NULL", "differ: a list of 1..2 items",
			correspondence{truncated: []string{"ngap.T"}},
		},
		"kind": {
			"INTEGER (0..1)", "ENUMERATED { a, b }", "differ in kind",
			correspondence{handWritten: []string{"ngap.T xnap.T"}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := convertT(correspondence{}, c.ng, c.xn)
			require.ErrorContains(t, err, c.refusal)
			_, err = convertT(c.settled, c.ng, c.xn)
			require.NoError(t, err)
		})
	}
}

func TestConvertersRefuseWrongEntries(t *testing.T) {
	for refusal, c := range map[string]correspondence{
		"the entry ngap.T.A applies to nothing": {unpaired: []string{"ngap.T.A"}},
		"ngap.T.B is mandatory":                 {unpaired: []string{"ngap.T.B"}},
		"xnap.U is not defined":                 {parts: []typeNames{{"T", "U"}}},
	} {
		_, err := convertT(c, "SEQUENCE { a NULL, b NULL }", "SEQUENCE { a NULL }")
		assert.ErrorContains(t, err, refusal)
	}
}

func TestConvertersMatchValuesByNameNotNumber(t *testing.T) {
	files, err := convertT(correspondence{}, "ENUMERATED { downlink, uplink }", "ENUMERATED { ul, dl }")
	require.NoError(t, err)
	assert.Contains(t, string(files["internal/translate/convert_gen.go"]), "case ngap.TDownlink:\n\t\treturn xnap.TDL, true")
}
