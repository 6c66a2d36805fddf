package main

import (
	"encoding/hex"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/internal/fixture"
)

const (
	cancelHex  = "000a0015000003000a00020007005500020001000f40020140"
	cancelTree = `HandoverCancel
  AMFUENGAPID: 7
  RANUENGAPID: 1
  Cause: radioNetwork/handover-cancelled
`
	cancelJSON = `{"initiatingMessage":{"procedureCode":10,"criticality":"reject","value":{"protocolIEs":[` +
		`{"id":10,"criticality":"reject","value":7},{"id":85,"criticality":"reject","value":1},` +
		`{"id":15,"criticality":"ignore","value":{"radioNetwork":"handover-cancelled"}}]}}}`
)

func octetsOf(t *testing.T, digits string) []byte {
	t.Helper()
	octets, err := hex.DecodeString(digits)
	require.NoError(t, err)
	return octets
}

// captureOf returns a pcap file of the messages, a second apart, from one node to another.
func captureOf(t *testing.T, messages ...capture.Message) string {
	t.Helper()
	var file strings.Builder
	w := capture.NewWriter(&file)
	for i, m := range messages {
		m.Time = time.Unix(int64(i), 0)
		m.From = netip.MustParseAddrPort("192.0.2.1:5000")
		m.To = netip.AddrPortFrom(netip.MustParseAddr("192.0.2.2"), m.Protocol.Port())
		require.NoError(t, w.Write(m))
	}
	return file.String()
}

func twoProtocols(t *testing.T) string {
	return captureOf(t,
		capture.Message{Protocol: ie.NGAP, PDU: octetsOf(t, cancelHex)},
		capture.Message{Protocol: ie.XnAP, PDU: fixture.Named(t, ie.XnAP, "typical").Request})
}

func TestDecodeReadsEveryWayIn(t *testing.T) {
	const pcapHeaders = 24 + 16
	wire := octetsOf(t, cancelHex)
	packet := captureOf(t, capture.Message{Protocol: ie.NGAP, PDU: wire})[pcapHeaders:]
	want := outcome{stdout: cancelTree}
	for name, text := range map[string]string{
		"hex":     cancelHex,
		"dump":    hex.Dump(wire),
		"wrapped": cancelHex[:32] + "\r\n" + cancelHex[32:],
		"packet":  hex.Dump([]byte(packet)),
		"binary":  string(wire),
	} {
		assert.Equal(t, want, execute(text, "decode", "--protocol", "NGAP"), name)
		assert.Equal(t, want, execute(text, "decode", "-p", "ngap", "-"), name)
		assert.Equal(t, want, execute("", "decode", "-p", "ngap", tempFile(t, "pdu", text)), name)
		assert.Equal(t, want, execute("", "decode", "-p", "ngap", text), name)
	}
}

func TestArgumentThatIsNeitherFileNorHex(t *testing.T) {
	for arg, want := range map[string]string{
		"request":     "error: open request: ",
		"000d.txt":    "error: open 000d.txt: ",
		"000g":        `error: line 1: "g" is not a hex digit`,
		"abc":         "error: line 1: odd number of hex digits",
		"a\x1b[2J.b/": `error: line 1: "\x1b" is not a hex digit`,
		t.TempDir():   " is a directory",
	} {
		got := execute("", "decode", "-p", "ngap", arg)
		assert.Equal(t, exitFailed, got.code)
		assert.Contains(t, got.stderr, want)
	}
}

func TestDecodeGoesOnAfterBadInput(t *testing.T) {
	path := tempFile(t, "pdus.txt", strings.Join([]string{cancelHex, "zz", cancelHex[:20], cancelHex}, "\n"))

	got := execute("", "decode", "-p", "ngap", "--json", path)
	assert.Equal(t, exitFailed, got.code)
	lines := got.lines()
	require.Len(t, lines, 4)
	assert.JSONEq(t, cancelJSON, lines[0])
	assert.Regexp(t, `^\{"error": ".*pdus.txt: line 2: .* is not a hex digit.*"\}$`, lines[1])
	assert.Regexp(t, `^\{"error": ".*pdus.txt: line 3: NGAP-PDU: .*--type.*"\}$`, lines[2])
	assert.JSONEq(t, cancelJSON, lines[3])

	assert.Equal(t, outcome{exitFailed, cancelTree + "\n" + cancelTree, got.stderr}, execute("", "decode", "-p", "ngap", path))
}

func TestRejectedPDUIsShownWithWarnings(t *testing.T) {
	const withoutRANID = "000a000f000002000a00020007000f40020140"
	assert.Equal(t, outcome{
		stdout: strings.Replace(cancelTree, "  RANUENGAPID: 1\n", "", 1),
		stderr: "warning: line 1: HandoverCancel.RANUENGAPID: missing IE (id 85, reject)\n",
	}, execute(withoutRANID, "decode", "-p", "ngap"))
}

func TestDecodeTransfer(t *testing.T) {
	assert.Equal(t, outcome{stdout: "HandoverRequiredTransfer\n  DirectForwardingPathAvailability: direct-path-available\n"},
		execute("40", "decode", "-p", "ngap", "--type", "HandoverRequiredTransfer"))
}

func TestEmptyInputIsAWarning(t *testing.T) {
	assert.Equal(t, outcome{stderr: "warning: the input holds no PDU\n"}, execute("# none\n", "decode", "-p", "ngap"))
	assert.Equal(t, outcome{stderr: "warning: the input holds no JSON value\n"}, execute("", "encode", "-p", "ngap"))
	assert.Equal(t, outcome{stderr: "warning: the capture holds no NGAP, XnAP or S1AP over SCTP\n"}, execute(captureOf(t), "decode"))
}

func TestDecodeCapture(t *testing.T) {
	file := twoProtocols(t)
	const first = "# frame 1, 1970-01-01T00:00:00.000000Z, ngap, 192.0.2.1:5000 -> 192.0.2.2:38412\n" + cancelTree

	got := execute(file, "decode")
	assert.Equal(t, exitDone, got.code)
	assert.Contains(t, got.stdout, first+"\n# frame 2, 1970-01-01T00:00:01.000000Z, xnap, ")
	assert.Len(t, execute(file, "decode", "--json").lines(), 2)

	assert.Equal(t, outcome{stdout: first}, execute(file, "decode", "-p", "ngap"))
	assert.Equal(t, outcome{stderr: "warning: the capture holds no s1ap; try --protocol xnap\n"}, execute(file, "decode", "-p", "s1ap"))
	assert.Equal(t, exitUsage, execute(file, "decode", "-p", "ngap", "-t", "HandoverCommandTransfer").code)

	assert.Equal(t, outcome{exitDone, first, "warning: frame 2: truncated: the file ends early\n"}, execute(file[:len(file)-1], "decode"))
	assert.Equal(t, outcome{exitFailed, "", "error: file header: truncated: the file ends early\n"}, execute(file[:10], "decode"))
}

func TestLadderOfACapture(t *testing.T) {
	got := execute(captureOf(t,
		capture.Message{Protocol: ie.NGAP, PDU: octetsOf(t, cancelHex)},
		capture.Message{Protocol: ie.NGAP, PDU: []byte{0xff}}), "decode", "--ladder")
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stderr, "error: frame 2: ")
	assert.Regexp(t, `^time/s +192.0.2.1 +192.0.2.2
 0.000 +\|-+ HandoverCancel -+>\|
 +\| +radioNetwork/handover-cancelled +\|
 1.000 +\|-+ unreadable ngap -+>\|
$`, got.stdout)
}

func TestLadderOfARealCapture(t *testing.T) {
	got := execute("", "decode", "--ladder", fixture.Shared(t, "real/s1-handover.pcap"))
	assert.Equal(t, exitDone, got.code)
	assert.Equal(t, []string{"eNB", "MME", "eNB"}, strings.Fields(got.lines()[0]))
	assert.Equal(t, 2, strings.Count(got.stdout, " HandoverNotify "))
}
