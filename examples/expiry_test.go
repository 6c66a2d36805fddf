package examples_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/xn"
	"github.com/handover/handover/timers"
)

// One machine needs no node, peer or clock: the test says what time it is.
func TestTXnRELOCprepExpires(t *testing.T) {
	const patience = 500 * time.Millisecond
	here, there := gnbWithCell(0x4001), gnbWithCell(0x8001)
	here.Timers = timers.Durations{XnRelocPrep: patience}
	env, err := procedure.NewEnv(here)
	require.NoError(t, err)

	start := time.Unix(0, 0)
	source, err := xn.StartSource(env, start, connectedUE(here.Neighbours()[0].Cell), procedure.Handover{
		Target: there.Neighbours()[0], Xn: "neighbour", RRC: []byte("HandoverPreparationInformation"),
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"send HandoverRequest to neighbour"}, takeEffects(env))

	expiry := start.Add(patience)
	env.Advance(expiry.Add(-time.Nanosecond))
	assert.Empty(t, takeEffects(env), "the timer still runs")

	env.Advance(expiry)
	assert.Equal(t, []string{
		"TXnRELOCprep expired",
		"send HandoverCancel to neighbour",
		"source timed-out: preparation-expiry",
	}, takeEffects(env), "the UE stays, so it is not released")
	assert.ErrorIs(t, source.Cancel(expiry, procedure.CauseHandoverCancelled), procedure.ErrEnded)
}

func takeEffects(env *procedure.Env) (lines []string) {
	for effect := range env.Effects() {
		lines = append(lines, effect.String())
	}
	return lines
}

func gnbWithCell(id uint64) procedure.Config {
	return procedure.Config{Cells: []procedure.Cell{
		{ID: id, PCI: 11, ARFCN: 632628, TAC: 1, PLMNs: []ie.PLMN{ie.MustParsePLMN("001-01")}},
	}}
}

func connectedUE(cell ie.CGI) *procedure.UE {
	rates := procedure.BitRates{Downlink: 100e6, Uplink: 20e6}
	upf := ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100"), TEID: 1}
	return &procedure.UE{
		Connection: procedure.Connection{Peer: "amf", CoreID: 7, RANID: 9},
		Cell:       cell,
		AMBR:       rates,
		Security:   procedure.Security{Ciphering: ie.NEA2, Integrity: ie.NIA2, Key: ie.Key{1}},
		Sessions: []procedure.Session{{
			ID: 1, Slice: ie.SNSSAI{SST: 1}, AMBR: &rates, Tunnels: procedure.Tunnels{Uplink: upf},
			Flows: []procedure.Flow{{ID: 1, FiveQI: 9, ARP: procedure.ARP{Priority: 8}}},
		}},
	}
}
