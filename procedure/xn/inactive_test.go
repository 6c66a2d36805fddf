package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/xnap"
)

func reporting(request ngap.RRCInactiveTransitionReportRequest) change {
	return func(ue *procedure.UE) { ue.FiveGS.InactiveReport = &request }
}

func (w *world) reports() (states []ngap.RRCState) {
	for _, f := range w.Flights("RRCInactiveTransitionReport") {
		states = append(states, f.Message.(*ngap.RRCInactiveTransitionReport).RRCState)
	}
	return states
}

func TestSuspendFreesTheUEsResourcesAndCandidates(t *testing.T) {
	w := withCandidates(t)
	w.suspend()
	w.Run()
	assert.Equal(t, &procedure.Suspension{FullIRNTI: fullIRNTI, ShortIRNTI: shortIRNTI, PCI: 10, CRNTI: crnti}, w.ue.Suspension)
	assert.Zero(t, w.RAN[tn.A].Usage().Reserved)
	w.empty(tn.B, tn.C)
	require.ErrorIs(t, w.RAN[tn.A].Handover(w.Now, w.ue, w.to(tn.B)), procedure.ErrState)
}

func TestSuspendNeedsAUEAtRestAndFreeIdentities(t *testing.T) {
	w := suspended(t)
	a := w.RAN[tn.A]
	require.ErrorIs(t, a.Suspend(w.Now, w.ue, 1, 1), procedure.ErrState)
	other, _ := w.Attach(tn.A, 2)
	require.ErrorIs(t, a.Suspend(w.Now, other, fullIRNTI, 1), node.ErrInUse)
	require.ErrorIs(t, a.Suspend(w.Now, other, 1, shortIRNTI), node.ErrInUse)
	require.ErrorContains(t, a.Suspend(w.Now, other, 1, 1<<24), "do not fit")
	w.Start(tn.A, other, w.to(tn.B))
	require.ErrorIs(t, a.Suspend(w.Now, other, 1, 1), procedure.ErrState)
	assert.Nil(t, other.Suspension)
}

func TestResumeAtTheSameNodeTakesTheNewCellsKey(t *testing.T) {
	w := suspended(t, withNextHop)
	stale, cell := w.resume(tn.B), w.cell(tn.A, 1).Cell
	require.NoError(t, w.RAN[tn.A].Resume(w.Now, w.ue, cell.Cell, newCRNTI))
	assert.Equal(t, cell, w.ue.Cell)
	assert.Equal(t, keys.KgNBStar(ie.Key{3}, 11, 1850), w.ue.Security.Key)
	assert.Equal(t, uint8(3), w.ue.Security.NCC)
	assert.False(t, w.ue.Security.NextHop.Unused)
	assert.Equal(t, oneCandidate, w.RAN[tn.A].Usage().Reserved)
	w.ask(tn.B, stale)
	w.denied(tn.B, xnap.CauseRadioNetworkLayerUEContextIDNotKnown)
}

func TestTransitionsAreReportedAsTheAMFAsked(t *testing.T) {
	const inactive, connected = ngap.RRCStateInactive, ngap.RRCStateConnected
	for request, want := range map[ngap.RRCInactiveTransitionReportRequest][]ngap.RRCState{
		ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport: {inactive, connected, inactive, connected},
		ngap.RRCInactiveTransitionReportRequestSingleRRCConnectedStateReport:   {connected},
		ngap.RRCInactiveTransitionReportRequestCancelReport:                    nil,
	} {
		w := newWorld(t, reporting(request))
		for range 2 {
			w.suspend()
			require.NoError(t, w.RAN[tn.A].Resume(w.Now, w.ue, w.ue.Cell.Cell, crnti))
		}
		assert.Equal(t, want, w.reports(), request)
	}
}

func TestNewNodeReportsTheResumeAfterThePathSwitch(t *testing.T) {
	w := suspended(t, reporting(ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport))
	w.retrieve(w.resume(tn.B))
	ue := w.Arrive(tn.B)
	w.Run()
	assert.Equal(t, []ngap.RRCState{ngap.RRCStateInactive, ngap.RRCStateConnected}, w.reports())
	m := tn.Sent[*ngap.RRCInactiveTransitionReport](w.Net)
	assert.Equal(t, ngap.RANUENGAPID(ue.RANID), m.RANUENGAPID)
	assert.Equal(t, *ngap.NewNGRANCGI(ue.Cell).NRCGI, m.UserLocationInformation.UserLocationInformationNR.NRCGI)
}
