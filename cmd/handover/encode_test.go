package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEncode(t *testing.T) {
	indented := "\ufeff" + strings.ReplaceAll(cancelJSON, ",", ",\r\n  ")
	assert.Equal(t, outcome{stdout: cancelHex + "\n"}, execute("", "encode", "-p", "ngap", tempFile(t, "cancel.json", indented)))
	assert.Equal(t, outcome{stdout: "40\n00\n"},
		execute(`{"directForwardingPathAvailability":"direct-path-available"} {}`, "encode", "-p", "ngap", "-t", "HandoverRequiredTransfer"))
}

func TestEncodeGoesOnAfterBadInput(t *testing.T) {
	tooLarge := strings.Replace(cancelJSON, `"value":7`, `"value":1099511627776`, 1)
	got := execute(strings.Join([]string{cancelJSON[:40], tooLarge, "null", cancelJSON}, "\n"), "encode", "-p", "ngap")
	assert.Equal(t, exitFailed, got.code)
	lines := got.lines()
	require.Len(t, lines, 4)
	assert.Contains(t, lines[0], `{"error": "line 1: the JSON value is not closed`)
	assert.Contains(t, lines[1], `{"error": "line 2: HandoverCancel.AMFUENGAPID: `)
	assert.Contains(t, lines[2], `{"error": "line 3: `)
	assert.Equal(t, cancelHex, lines[3])
	assert.Equal(t, 3, strings.Count(got.stderr, "error: line "))
}

func TestNullIsNoTransfer(t *testing.T) {
	assert.Equal(t, exitFailed, execute("null", "encode", "-p", "ngap", "-t", "HandoverRequiredTransfer").code)
}

func TestEncodeWarnsOfWhatItCorrects(t *testing.T) {
	got := execute(strings.Replace(cancelJSON, "ignore", "notify", 1), "encode", "-p", "ngap")
	assert.Equal(t, cancelHex+"\n", got.stdout)
	assert.Contains(t, got.stderr, "warning: line 1: HandoverCancel.Cause: other criticality than specified")
}
