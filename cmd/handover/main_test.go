package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// outcome is all that a run of the command leaves.
type outcome struct {
	code           exitCode
	stdout, stderr string
}

// execute runs the command in process.
func execute(stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := run(args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

func (o outcome) lines() []string { return strings.Split(strings.TrimSuffix(o.stdout, "\n"), "\n") }

// tempFile returns the path of a new file that holds content.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestVersion(t *testing.T) {
	got := execute("", "--version")
	assert.Equal(t, exitDone, got.code)
	assert.Regexp(t, `^handover \S+ go\S+`, got.stdout)
	assert.Equal(t, []string{"NGAP " + ngap.Version, "XnAP " + xnap.Version, "S1AP " + s1ap.Version}, got.lines()[1:])
}

func TestHelpIsAResult(t *testing.T) {
	for _, args := range [][]string{{"--help"}, {"help", "decode"}, {"decode", "-h"}} {
		got := execute("", args...)
		assert.Equal(t, exitDone, got.code)
		assert.Contains(t, got.stdout, "decode")
		assert.Empty(t, got.stderr)
	}
}

func TestWrongUsage(t *testing.T) {
	for args, want := range map[string]string{
		"":                          "no command given",
		"decod":                     `unknown command "decod": want one of `,
		"decode --jsn":              "unknown flag: --jsn",
		"decode --protocol":         "needs an argument",
		"decode --protocol x2ap":    "want ngap, xnap or s1ap",
		"decode 00":                 "--protocol is needed: ngap, xnap or s1ap",
		"decode " + cancelHex:       "the input reads as HandoverCancel: try --protocol ngap",
		"decode -t T 00":            "--protocol is needed",
		"decode -p ngap 00 0a":      "2 arguments, but one input is read",
		"decode -p ngap -t Command": "the nearest are ",
		"decode --json --ladder":    "not both",
		"decode --ladder 00":        "--ladder needs a pcap or pcapng capture",
		"encode":                    "--protocol is needed",
		"encode -p ngap -t Command": "the nearest are ",
		"--\x1b[2J":                 `unknown flag: --\x1b[2J`,
	} {
		got := execute("", strings.Fields(args)...)
		assert.Equal(t, exitUsage, got.code, args)
		assert.Contains(t, got.stderr, want)
		assert.Contains(t, got.stderr, "--help' for usage")
		assert.Empty(t, got.stdout, args)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestFailureToWriteEndsTheCommand(t *testing.T) {
	for args, stdin := range map[string]string{
		"decode -p ngap":        cancelHex + "\n" + cancelHex,
		"decode -p ngap --json": cancelHex + "\n" + cancelHex,
		"decode --ladder":       twoProtocols(t),
		"encode -p ngap":        cancelJSON + cancelJSON,
	} {
		var stderr strings.Builder
		assert.Equal(t, exitFailed, run(strings.Fields(args), strings.NewReader(stdin), fullDisk{}, &stderr), args)
		assert.Equal(t, "error: disk full\n", stderr.String())
	}
}

func TestShellsCompleteTypes(t *testing.T) {
	assert.Contains(t, execute("", "__complete", "decode", "-p", "ngap", "--type", "").lines(), "HandoverCommandTransfer")
}
