package procedure_test

import (
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/timers"
)

func sampleFile(t testing.TB) string {
	content, err := os.ReadFile(fixture.Path(t, "testdata/gnb.yaml"))
	require.NoError(t, err)
	return string(content)
}

func TestANodeFileReadsAlikeHoweverItWasSaved(t *testing.T) {
	plmns := []ie.PLMN{ie.MustParsePLMN("001-01")}
	want := procedure.Config{
		UserPlane: ie.MustParseAddress("192.0.2.20"), Ciphering: []ie.Ciphering{ie.NEA2, ie.NEA1, ie.NEA0}, Integrity: []ie.Integrity{ie.NIA2, ie.NIA1},
		GBRCapacity: new(uint64(1e8)), EmergencyARP: []uint8{1}, Timers: timers.Durations{NGRelocPrep: 2 * time.Second},
		Cells: []procedure.Cell{
			{ID: 0x4001, PCI: 11, ARFCN: 632628, TAC: 1, PLMNs: plmns, Slices: []ie.SNSSAI{{SST: 1}, ie.MustParseSNSSAI("2-00000a")}},
			{ID: 0x4002, PCI: 12, ARFCN: 632628, TAC: 1, PLMNs: plmns, CAGs: []uint32{17}},
		},
	}
	plain, wide := sampleFile(t), []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(plain)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, content := range map[string]string{
		"plain":           plain,
		"capitals":        strings.ToUpper(plain),
		"CRLF and a mark": "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":          string(wide),
		"pasted":          "```yaml\n# caf\xe9\n" + strings.ReplaceAll(plain, ": ", ":\u00a0") + "```\n",
		"no quotes":       strings.ReplaceAll(plain, `"`, ""),
		"digits":          strings.ReplaceAll(plain, `["001-01"]`, "00101"),
		"other spellings": strings.NewReplacer("100000000", "1e8", "pci: 11", "pci: 011", "user-plane", "user_plane").Replace(plain),
	} {
		got, err := procedure.ParseConfig("gnb.yaml", []byte(content))
		require.NoError(t, err, name)
		assert.Equal(t, want, got, name)
	}
}

func TestAFaultInANodeFileHasItsLineAndWhatIsAllowed(t *testing.T) {
	for _, c := range []struct{ old, bad, want string }{
		{"type: gnb", "type: bts", `gnb.yaml:2: type: unknown node type "bts": want gnb, ng-enb or enb`},
		{"ciphering:", "cyphering:", `gnb.yaml:4: unknown key "cyphering": want one of type, id-bits, user-plane, ciphering,`},
		{"[nia2, nia1]", "[nia2, nea1]", `gnb.yaml:5: integrity: unknown algorithm "nea1": want nia0 to nia3`},
		{"[nia2, nia1]", "[]", `gnb.yaml:5: integrity: want one or more`},
		{"100000000", "100M", `gnb.yaml:6: gbr-capacity: bad number "100M": want a whole number`},
		{"arp: [1]", "arp: [16]", `gnb.yaml:7: emergency-arp: want priorities of 1 to 15`},
		{"2s", "2000", `gnb.yaml:9: tngrelocprep: bad duration "2000": want a number and a unit`},
		{"pci: 12", "pci: 1008", `gnb.yaml:18: cells[1].pci: 1008 is too large: want 0 to 1007`},
		{"pci: 12", "pci: 12\n    PCI: 13", `gnb.yaml:19: pci is given twice`},
		{"id: 0x4002", "id: 0x4001", `gnb.yaml:17: cells[1].id: cell 0x4001 is listed twice`},
		{"id: 0x4002", "id: 0x1000000000", `gnb.yaml:17: cells[1].id: 0x1000000000 does not fit the 36 bits`},
		{"id: 0x4002", "size: large", `gnb.yaml:17: cells: id is missing`},
		{"cags: [17]", "csg: {id: 17}", `gnb.yaml:22: cells[1].csg: only an eNB`},
		{`["001-01"]`, `["001-1"]`, `gnb.yaml:15: plmns: `},
		{`["001-01"]`, `[]`, `gnb.yaml:15: cells[0].plmns: a cell needs at least one`},
		{"tac: 1", "tac: [1]", `gnb.yaml:14: tac: want a single value`},
		{"    tac: 1", "\ttac: 1", `gnb.yaml:14: not YAML: indented with a tab`},
		{"type: gnb", "type: g\xe9", `gnb.yaml:2: type: the value is not in UTF-8`},
		{"timers:", "---\ntimers:", `a second document`},
	} {
		_, err := procedure.ParseConfig("gnb.yaml", []byte(strings.Replace(sampleFile(t), c.old, c.bad, 1)))
		require.ErrorContains(t, err, c.want)
	}
	_, err := procedure.ParseConfig("gnb.yaml", []byte("# nothing\n"))
	assert.EqualError(t, err, "gnb.yaml: the file is empty")
}

func TestAConfigurationInGoIsCheckedToo(t *testing.T) {
	_, err := procedure.NewEnv(procedure.Config{Cells: []procedure.Cell{{ID: 1}}})
	require.ErrorContains(t, err, "cells[0].plmns")
	_, err = procedure.NewEnv(procedure.Config{Timers: timers.Durations{Host: -1}})
	require.ErrorContains(t, err, "timer host")
}

func TestOnlyAnNgENBLacksUserPlaneIntegrityByDefault(t *testing.T) {
	for nodeType, want := range map[ie.NodeType]bool{ie.GNB: true, ie.NgENB: false, ie.ENB: true} {
		env, err := procedure.NewEnv(procedure.Config{Type: nodeType})
		require.NoError(t, err)
		assert.Equal(t, want, *env.Config().UPIntegrity, nodeType)
	}
}

func TestTheTimersDefaultsAreFilledIn(t *testing.T) {
	env, err := procedure.NewEnv(procedure.Config{Timers: timers.Durations{Host: time.Minute}})
	require.NoError(t, err)
	assert.Equal(t, time.Minute, env.Config().Timers.Host)
	assert.Equal(t, 2*time.Second, env.Config().Timers.XnRelocPrep)
}

func FuzzNodeFile(f *testing.F) {
	f.Add([]byte(sampleFile(f)))
	f.Add([]byte("cells: &a [*a]"))
	for _, c := range fixture.Cases(f, "mixed")[:10] {
		f.Add([]byte(c.Node))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		config, err := procedure.ParseConfig("node", content)
		if err != nil {
			require.Regexp(t, `^node:(\d+:| the file is empty)`, err.Error())
			return
		}
		env, err := procedure.NewEnv(config)
		require.NoError(t, err)
		require.Len(t, env.Config().Neighbours(), len(config.Cells))
	})
}
