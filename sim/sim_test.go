package sim_test

import (
	"bytes"
	"flag"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/sim"
)

var update = flag.Bool("update", false, "rewrite the transcripts in testdata")

func builtin(t *testing.T, name string) *sim.Scenario {
	t.Helper()
	s, err := sim.Builtin(name)
	require.NoError(t, err)
	return s
}

func play(t *testing.T, file string) (*sim.Result, error) {
	t.Helper()
	s, err := sim.Parse("test.yaml", []byte(file))
	require.NoError(t, err)
	return s.Run(sim.Options{})
}

func TestTranscripts(t *testing.T) {
	for _, name := range sim.Builtins() {
		t.Run(name, func(t *testing.T) {
			result, err := builtin(t, name).Run(sim.Options{})
			require.NoError(t, err)
			path := filepath.Join("testdata", name+".txt")
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(result.String()), 0o600))
			}
			want, err := os.ReadFile(path)
			require.NoError(t, err)
			assert.Equal(t, string(want), result.String(), "if the change is meant, run go test ./sim -update")
			for line := range strings.SplitSeq(result.String(), "\n") {
				assert.LessOrEqual(t, len(line), ladder.Width)
			}
		})
	}
}

func TestNothingLeaksUnderLoss(t *testing.T) {
	for _, name := range sim.Builtins() {
		result, err := builtin(t, name).Run(sim.Options{UEs: 200, Loss: 0.1})
		require.NoError(t, err, name)
		assert.Zero(t, result.Leaked, name)
		assert.GreaterOrEqual(t, result.Started, 200, name)
		assert.Positive(t, result.Failed, name)
		assert.Equal(t, result.Started, result.Completed+result.Failed, name)
	}
}

func TestLaterWavesFindTheirLinksUp(t *testing.T) {
	result, err := play(t, twoGNBs+"steps: {xn-handover: B, expect: completed}\nues: 1010\nfaults: {disconnect: [A, AMF], at: 1s}")
	require.NoError(t, err)
	assert.Equal(t, 1010, result.Completed)
}

func TestTheSeedDecidesTheRun(t *testing.T) {
	run := func(seed uint64) string {
		var pcap bytes.Buffer
		result, err := builtin(t, "twenty-hops").Run(sim.Options{UEs: 10, Loss: 0.05, Seed: seed, Capture: &pcap})
		require.NoError(t, err)
		return result.String() + pcap.String()
	}
	first, again := run(7), run(7)
	assert.Equal(t, first, again)
	assert.NotEqual(t, first, run(8))
}

func TestCaptureHoldsThePDUs(t *testing.T) {
	var pcap bytes.Buffer
	_, err := builtin(t, "xn").Run(sim.Options{Capture: &pcap})
	require.NoError(t, err)
	var got []string
	for captured, err := range capture.Messages(&pcap) {
		require.NoError(t, err)
		m, err := codec.For(captured.Protocol).Decode(captured.PDU)
		require.NoError(t, err)
		got = append(got, captured.To.String()+" "+m.MessageName())
	}
	assert.Equal(t, []string{
		"192.0.2.2:38422 HandoverRequest", "192.0.2.1:38422 HandoverRequestAcknowledge", "192.0.2.2:38422 SNStatusTransfer",
		"192.0.2.3:38412 PathSwitchRequest", "192.0.2.2:38412 PathSwitchRequestAcknowledge", "192.0.2.1:38422 UEContextRelease",
	}, got)
}

const twoGNBs = "ran: [{name: A}, {name: B}]\n"

func TestStepsAndFaults(t *testing.T) {
	for file, shown := range map[string]string{
		"steps: {handover: B, expect: completed}\nfaults: {repeat: HandoverNotify}":                                          "HandoverNotify (again)",
		"steps: {handover: B, expect: completed}\nfaults: {delay: Plan, by: 900ms}":                                          "0.914",
		"steps: {handover: B, expect: refused}\nfaults: {drop: Plan}":                                                        "host timer expired",
		"steps: {handover: B, expect: completed}\nfaults: {refuse: SessionRequest, nth: 2, cause: overload}":                 "lost session 2: overload",
		"steps: {handover: B, expect: cancelled, cause: reduce-load}\nfaults: {cancel: a, at: 9ms, cause: reduce-load}":      "HandoverCancelAcknowledge",
		"steps: {handover: B, expect: cancelled}\nfaults: {withdraw: B, at: 25ms}":                                           "the UE is back",
		"steps: {xn-handover: B, expect: aborted}\nfaults: {remove: A, at: 1ms}":                                             "HandoverCancel",
		"steps: {xn-handover: B, expect: completed}\nlinks: {between: [B, A], delay: 100ms}":                                 "0.102",
		"steps: {xn-handover: B, expect: timed-out}\nlinks: {between: [A, B], loss: 1}":                                      "HandoverRequest (lost)",
		"steps: {xn-handover: B, expect: completed}\nfaults: {drop: HandoverRequest, from: AMF}":                             "PathSwitchRequest",
		"steps: {handover: A, expect: completed}":                                                                            "HandoverNotify",
		"steps: {xn-handover: A, expect: refused}":                                                                           "no xn-handover",
		"steps: [{resume: A, expect: completed}, {xn-handover: B, expect: completed}]":                                       "RRCResume to UE",
		"steps: {resume: A, expect: refused, cause: integrity-failure}\nfaults: {corrupt: RRCResumeRequest}":                 "integrity-failure",
		"steps: [{resume: B, expect: refused}, {resume: B, expect: completed}]\nfaults: {corrupt: RRCResumeRequest, nth: 1}": "PathSwitchRequest",
		"steps: [{handover: B, after: 3s}, {handover: A, after: 7s}]":                                                        "10.062",
	} {
		result, err := play(t, twoGNBs+file)
		require.NoError(t, err, file)
		assert.Contains(t, result.String(), shown, file)
	}
}

func TestKeysAgreeAcrossSystems(t *testing.T) {
	result, err := play(t, `
ran: [{name: A}, {name: B, type: enb}, {name: C, type: enb}, {name: D, type: ng-enb}]
steps: [{handover: B}, {handover: B}, {handover: C}, {handover: D}, {resume: A}, {handover: C}, {handover: A}, {xn-handover: D}, {reestablish: A}]
faults: {refuse: Plan, nth: 1} # uses up a NAS COUNT`)
	require.NoError(t, err)
	assert.Equal(t, 8, result.Completed)
	assert.Equal(t, 8, strings.Count(result.String(), "keys agree"))
}

func TestKeysSurviveManyFailedAttempts(t *testing.T) {
	for failures := range 10 {
		refused := strings.Repeat("{handover: C}, ", failures)
		result, err := play(t, "ran: [{name: A}, {name: B}, {name: C}]\nfaults: {refuse: Plan, to: C}\nsteps: ["+
			refused+"{xn-handover: B}, "+refused+"{xn-handover: A}, {resume: B}, "+refused+"{handover: A}]")
		require.NoError(t, err, failures)
		assert.Equal(t, 4, result.Completed, failures)
	}
}

func TestUnmetExpectationsFailTheRun(t *testing.T) {
	result, err := play(t, twoGNBs+`
steps: [{handover: B, expect: timed-out, cause: overload}, {handover: A, expect: completed}]
faults: {drop: HandoverNotify}`)
	require.EqualError(t, err, "step 1 ended timed-out with overall-expiry: want timed-out with overload\nstep 2 was never started: want completed")
	assert.Equal(t, 1, result.Failed)
}

func TestBadOptions(t *testing.T) {
	for _, o := range []sim.Options{{UEs: -1}, {UEs: sim.MaxUEs + 1}, {Loss: 1.5}, {Loss: math.NaN()}, {Own: []sim.Own{{Name: "nobody"}}}} {
		result, err := builtin(t, "NG").Run(o)
		require.Error(t, err)
		assert.Nil(t, result)
	}
	_, err := sim.Builtin("x2")
	assert.ErrorContains(t, err, "want one of 5gs-to-eps, ")
}
