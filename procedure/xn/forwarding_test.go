package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

func (w *world) proposal(session int) *xnap.DataforwardingandOffloadingInfofromSource {
	return w.request().UEContextInfoHORequest.PduSessionResourcesToBeSetupList[session].DataforwardinginfofromSource
}

func (w *world) accepted() xnap.PDUSessionResourceAdmittedInfo {
	return w.ack().PDUSessionResourcesAdmittedList[0].PduSessionResourceAdmittedInfo
}

func (w *world) withDAPS(drbs ...uint8) procedure.Handover {
	h := w.to(tn.B)
	h.DAPS = drbs
	return h
}

func withSecondDRB(ue *procedure.UE) {
	ue.Session(2).DRBs = []procedure.DRB{{ID: 2, Flows: procedure.FlowsOf(7, 8)}}
}

func TestDownlinkForwardingIsProposedAndAccepted(t *testing.T) {
	w := newWorld(t, withSecondDRB, func(ue *procedure.UE) {
		ue.Session(1).DRBs[0].DownlinkOnly, ue.Session(1).DRBs[0].UplinkOnly = procedure.FlowsOf(5), procedure.FlowsOf(6)
	})
	w.prepare(w.to(tn.B))
	source := &w.RAN[tn.A].Config().UserPlane
	assert.Equal(t, &xnap.DataforwardingandOffloadingInfofromSource{
		QosFlowsToBeForwarded: xnap.QoSFLowsToBeForwardedList{{QosFlowIdentifier: 5, DLDataforwarding: xnap.DLForwardingDLForwardingProposed, SourceDLForwardingIPAddress: source}},
		SourceDRBtoQoSFlowMapping: xnap.DRBToQoSFlowMappingList{{DRBID: 1, QosFlowsList: xnap.QoSFlowsList{
			{QFI: 5, QosFlowMappingIndication: new(xnap.QoSFlowMappingIndicationDL)}, {QFI: 6, QosFlowMappingIndication: new(xnap.QoSFlowMappingIndicationUL)}}}},
	}, w.proposal(0))
	assert.Nil(t, w.proposal(1))
	assert.Equal(t, source, w.plan().UE.Session(1).Flow(5).ForwardedFrom)

	f := w.plan().Forwarding[0]
	assert.Equal(t, &xnap.DataForwardingInfoFromTargetNGRANnode{
		QosFlowsAcceptedForDataForwardingList: xnap.QoSFLowsAcceptedToBeForwardedList{{QosFlowIdentifier: 5}},
		PduSessionLevelDLDataForwardingInfo:   new(xnap.NewUPTransportLayerInformation(f.Downlink)),
		DataForwardingResponseDRBItemList:     xnap.DataForwardingResponseDRBItemList{{DRBID: 1, DlForwardingUPTNL: new(xnap.NewUPTransportLayerInformation(f.DRBs[0].Downlink))}},
	}, w.accepted().DataForwardingInfoFromTarget)
	assert.Equal(t, w.plan().Forwarding, w.prepared().Forwarding)
}

func TestUplinkForwardingGetsItsOwnTunnels(t *testing.T) {
	w := newWorld(t, func(ue *procedure.UE) { ue.Session(1).Flow(6).ForwardUplink = true })
	w.prepare(w.to(tn.B))
	assert.Nil(t, w.proposal(0).QosFlowsToBeForwarded[0].ULForwardingProposal)
	assert.NotNil(t, w.proposal(0).QosFlowsToBeForwarded[1].ULForwardingProposal)
	info, f := w.accepted().DataForwardingInfoFromTarget, w.prepared().Forwarding[0]
	require.NotZero(t, f.Uplink)
	require.NotZero(t, f.DRBs[0].Uplink)
	assert.Equal(t, f.Uplink, info.PduSessionLevelULDataForwardingInfo.Value())
	assert.Equal(t, f.DRBs[0].Uplink, info.DataForwardingResponseDRBItemList[0].UlForwardingUPTNL.Value())
	assert.Equal(t, w.plan().Forwarding, w.prepared().Forwarding)
}

func TestTargetThatDoesNotForwardGivesNoTunnel(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Forwarding = new(false) })
	w.prepare(w.to(tn.B))
	assert.Nil(t, w.accepted().DataForwardingInfoFromTarget)
	assert.Empty(t, w.prepared().Forwarding)
}

func TestHostMayForwardOverASecondaryTunnelAlone(t *testing.T) {
	w := newWorld(t)
	splits := []procedure.SplitForwarding{{Flows: procedure.FlowsOf(5), Tunnels: procedure.Tunnels{Downlink: tunnel(50)}}}
	w.prepareBy(w.to(tn.B), func(p *procedure.Plan) {
		p.Forwarding[0] = procedure.Forwarding{Session: 1, Flows: p.Forwarding[0].Flows, Splits: splits}
	})
	assert.Nil(t, w.accepted().DataForwardingInfoFromTarget)
	assert.Len(t, w.accepted().SecondarydataForwardingInfoFromTargetList, 1)
	assert.Equal(t, []procedure.Forwarding{{Session: 1, Splits: splits}}, w.prepared().Forwarding)
}

func TestDAPSProposesEveryFlowOfItsDRB(t *testing.T) {
	w := newWorld(t, withSecondDRB)
	w.prepare(w.withDAPS(2))
	assert.Nil(t, w.proposal(0).SourceDRBtoQoSFlowMapping[0].DAPSRequestInfo)
	assert.NotNil(t, w.proposal(1).SourceDRBtoQoSFlowMapping[0].DAPSRequestInfo)
	assert.Len(t, w.proposal(1).QosFlowsToBeForwarded, 2)
	assert.Equal(t, procedure.FlowsOf(7, 8), w.prepared().ForwardingOf(2).Flows)
}

func TestDAPSIsAnsweredForEachDRB(t *testing.T) {
	for name, c := range map[string]struct {
		target        func(*procedure.Config)
		first, second bool
	}{
		"both":             {func(*procedure.Config) {}, true, true},
		"one has no slice": {func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 1}} }, true, false},
		"not supported":    {func(c *procedure.Config) { c.DAPS = new(false) }, false, false},
	} {
		t.Run(name, func(t *testing.T) {
			w := withTarget(t, c.target, withSecondDRB)
			w.Move(tn.A, tn.B, w.ue, w.withDAPS(1, 2))
			assert.Equal(t, c.second, w.ack().DAPSResponseInfoList[1].DapsResponseIndicator == xnap.DAPSResponseInfoItemDapsResponseIndicatorDAPSHOAccepted)
			assert.Equal(t, []procedure.DAPSAnswer{{Bearer: 1, Accepted: c.first}, {Bearer: 2, Accepted: c.second}}, w.prepared().DAPS)
			assert.Equal(t, c.first, len(w.Flights("HandoverSuccess")) == 1)
			w.endsAt(tn.B)
		})
	}
}

func TestDAPSAndOtherDRBsEachHaveTheirFinalStatus(t *testing.T) {
	w := newWorld(t, withSecondDRB)
	w.prepare(w.withDAPS(1))
	want := []procedure.Status{tn.Status(procedure.StageFinal, 2), tn.Status(procedure.StageFirstDownlink, 1), tn.Status(procedure.StageDiscard, 1), tn.Status(procedure.StageFinal, 1)}
	for _, status := range want[:3] {
		require.NoError(t, w.transfer(status))
	}
	w.Run()
	w.Arrive(tn.B)
	w.Run()
	assert.Equal(t, w.cell(tn.B, 0).Cell, tn.Last[*procedure.Executed](w.Net, tn.A).Target)
	require.Empty(t, w.Flights("UEContextRelease"))

	require.NoError(t, w.transfer(want[3]))
	w.Run()
	assert.Equal(t, want, w.statuses(tn.B))
	w.empty(tn.A)
}

func TestTargetWaitsForTheFinalStatusOnlySoLong(t *testing.T) {
	w := newWorld(t)
	w.Move(tn.A, tn.B, w.ue, w.withDAPS(1))
	assert.Empty(t, w.Flights("UEContextRelease"))
	w.Wait(duration(timers.Status))
	w.Run()
	w.outcomes(tn.A, procedure.Completed)
}

func TestDAPSDRBIsAwaitedAlsoWithoutAnEarlyStatus(t *testing.T) {
	w := newWorld(t, withSecondDRB)
	w.prepare(w.withDAPS(1))
	require.NoError(t, w.transfer(tn.Status(procedure.StageFinal, 2)))
	w.Arrive(tn.B)
	w.Run()
	assert.Empty(t, w.Flights("UEContextRelease"))
	require.NoError(t, w.transfer(tn.Status(procedure.StageFinal, 1)))
	w.Run()
	w.empty(tn.A)
}
