package main

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
)

func caseHex(t *testing.T, protocol ie.Protocol, name string) string {
	return hex.EncodeToString(fixture.Named(t, protocol, name).Request)
}

func TestAnswerWithoutANodeServesWhatIsAskedFor(t *testing.T) {
	for protocol, names := range map[ie.Protocol][]string{
		ie.NGAP: {"unknown target cell", "serving PLMN not supported", "no slice supported", "CAG-only UE, public cell", "another SNPN"},
		ie.XnAP: {"unknown target cell", "no restriction list, serving PLMN cannot be told", "no common integrity algorithm"},
		ie.S1AP: {"unknown target cell", "serving PLMN not supported", "closed cell, other CSG"},
	} {
		for _, name := range names {
			answered := execute("", "answer", "-p", protocol.String(), caseHex(t, protocol, name))
			require.Equal(t, exitDone, answered.code, answered.stderr)
			assert.Contains(t, execute(answered.stdout, "decode", "-p", protocol.String()).stdout, "HandoverRequestAcknowledge\n", name)
		}
	}
}

func TestAnswerPrintsALineForEachReplyAndARefusalIsOne(t *testing.T) {
	var requests []string
	for _, name := range []string{"one session", "an error indication gets no reply", "unknown target cell", "cut short"} {
		requests = append(requests, caseHex(t, ie.NGAP, name))
	}
	answered := execute(strings.Join(requests, "\n"), "answer", "-p", "ngap", "--node", fixture.Path(t, "testdata/gnb.yaml"))
	assert.Equal(t, exitDone, answered.code)
	assert.Contains(t, answered.stderr, "line 2: ErrorIndication is not a handover request")
	assert.Regexp(t, `(?s)^HandoverRequestAcknowledge\n.*192\.0\.2\.20.*\nHandoverFailure\n.*\nErrorIndication\n`, execute(answered.stdout, "decode", "-p", "ngap").stdout)
}

func TestAnswerRefusesANodeThatCannotServe(t *testing.T) {
	for content, want := range map[string]string{"type: enb": "has no ngap", "type: gnb": "has no cells", "typ: gnb": `:1: unknown key "typ"`} {
		answered := execute("", "answer", "-p", "ngap", "--node", tempFile(t, "node.yaml", content), "00")
		assert.Equal(t, exitFailed, answered.code)
		assert.Contains(t, answered.stderr, want)
	}
	assert.Equal(t, exitUsage, execute("", "answer", "00").code)
}
