package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/sim"
)

func TestSimDrawsNGByDefault(t *testing.T) {
	got := execute("", "sim")
	assert.Equal(t, outcome{exitDone, execute("", "sim", "NG").stdout, ""}, got)
	assert.Contains(t, got.stdout, "- HandoverRequired -")
}

func TestSimCounts(t *testing.T) {
	assert.Equal(t, outcome{exitDone, `{"started":3,"completed":0,"failed":3,"leaked":0}` + "\n", ""}, execute("", "sim", "s1-refused", "--ues", "3", "--json"))
	got := execute("", "sim", "xn", "--ues", "5", "--loss", "1")
	assert.Equal(t, exitDone, got.code, "with loss, any outcome will do")
	assert.Contains(t, got.stdout, "5    timed-out: preparation-expiry")
}

func TestSimListsTheScenarios(t *testing.T) {
	lines := execute("", "sim", "--list").lines()
	assert.Len(t, lines, len(sim.Builtins()))
	assert.Contains(t, lines, "xn                  An Xn handover and its path switch")
}

func TestSimWritesACaptureThatDecodeReads(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ng.pcap")
	assert.Equal(t, exitDone, execute("", "sim", "--pcap", path).code)
	assert.Len(t, execute("", "decode", "--json", path).lines(), 9)
}

func TestSimDrawsARunThatFails(t *testing.T) {
	got := execute("", "sim", tempFile(t, "s.yaml", "ran: [{name: A}, {name: B}]\nsteps: {handover: B, expect: refused}"))
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stdout, "HandoverNotify")
	assert.Equal(t, "error: step 1 ended completed with successful-handover: want refused\n", got.stderr)
}

func TestSimRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		args []string
		code exitCode
		want string
	}{
		{strings.Fields("x2"), exitFailed, "neither a file nor a built-in scenario"},
		{[]string{tempFile(t, "s.yaml", "\nstep: 1")}, exitFailed, `s.yaml:2: unknown key "step"`},
		{[]string{"--pcap", t.TempDir()}, exitFailed, "open "},
		{strings.Fields("--ues 0"), exitUsage, "want 1 to "},
		{strings.Fields("--loss 5"), exitUsage, "want a probability"},
		{strings.Fields("ng xn"), exitUsage, "2 arguments"},
	} {
		got := execute("", append([]string{"sim"}, c.args...)...)
		assert.Equal(t, c.code, got.code, c.args)
		assert.Contains(t, got.stderr, c.want)
		assert.Empty(t, got.stdout, c.args)
	}
}
