package xn_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

func TestRequestNamesTheUEAndItsTarget(t *testing.T) {
	w, amf := newWorld(t), ie.MustParseAddress("192.0.2.50")
	require.NoError(t, w.RAN[tn.A].Connect(node.Link{Peer: tn.AMF, Protocol: ie.NGAP, Address: amf}))
	h := w.to(tn.B)
	h.Cause, h.RRC = procedure.CauseReduceLoad, []byte{1, 2, 3}
	w.prepare(h)

	m := w.request()
	c := m.UEContextInfoHORequest
	assert.Equal(t, xnap.CauseRadioNetworkLayerReduceLoadInServingCell.Cause(), m.Cause)
	assert.Equal(t, xnap.NewTargetCGI(h.Target.Cell), m.TargetCellGlobalID)
	assert.Equal(t, tn.GUAMI, m.GUAMI.Value())
	assert.Equal(t, xnap.AMFUENGAPID(1001), c.NGCUEReference)
	assert.Equal(t, &amf, c.CPTNLInfoSource.EndpointIPAddress)
	assert.Equal(t, xnap.UEAggregateMaximumBitRate{DLUEAMBR: 2e9, ULUEAMBR: 1e9}, c.UEAMBR)
	assert.Equal(t, ie.Bits(0x7000, 16), c.UeSecurityCapabilities.NREncyptionAlgorithms, "NEA1 to NEA3 are the bits 1 to 3")
	assert.Equal(t, tunnel(2), c.PduSessionResourcesToBeSetupList[1].ULNGUTNLatUPF.Value())
	assert.Equal(t, new(xnap.ERABID(7)), c.PduSessionResourcesToBeSetupList[1].QosFlowsToBeSetupList[1].ERABID)
	assert.Nil(t, m.CHOinformationReq)

	plan := w.plan()
	assert.Equal(t, h.RRC, plan.SourceRRC)
	assert.Equal(t, h.Cause, plan.Cause)
	assert.Equal(t, amf, plan.UE.FiveGS.AMFAddress)
	assert.Equal(t, w.ue.Security.Capabilities, plan.UE.Security.Capabilities)
	assert.Equal(t, plan.RRC, w.prepared().RRC)
}

func TestKeyIsVerticalOnlyFromAnUnusedNextHop(t *testing.T) {
	inUse := tn.UE(tn.A, 1).Security.Key
	used := func(ue *procedure.UE) { ue.Security.NextHop = procedure.NextHop{Key: ie.Key{3}, NCC: 3} }
	for name, c := range map[string]struct {
		target  ie.NodeType
		nextHop change
		key     ie.Key
		ncc     uint8
	}{
		"horizontal to a gNB":     {ie.GNB, used, keys.KgNBStar(inUse, 20, 1850), 0},
		"vertical to a gNB":       {ie.GNB, withNextHop, keys.KgNBStar(ie.Key{3}, 20, 1850), 3},
		"horizontal to an ng-eNB": {ie.NgENB, used, keys.KngENBStar(inUse, 20, 1850), 0},
		"vertical to an ng-eNB":   {ie.NgENB, withNextHop, keys.KngENBStar(ie.Key{3}, 20, 1850), 3},
	} {
		t.Run(name, func(t *testing.T) {
			w := withTarget(t, func(config *procedure.Config) { config.Type = c.target }, c.nextHop)
			before := w.ue.Security
			w.prepare(w.to(tn.B))
			assert.Equal(t, xnap.ASSecurityInformation{KeyNGRANStar: c.key, NCC: xnap.ASSecurityInformationNCC(c.ncc)}, w.request().UEContextInfoHORequest.SecurityInformation)
			assert.Equal(t, c.key, w.plan().UE.Security.Key, "the target derives no further")
			assert.Equal(t, c.ncc, w.plan().UE.Security.NCC)
			assert.Equal(t, before, w.ue.Security, "the UE may yet stay")
		})
	}
}

func TestUEMovesToAnNgENBAndBack(t *testing.T) {
	w := withTarget(t, asNgENB)
	atB := w.Move(tn.A, tn.B, w.ue, w.to(tn.B))
	assert.NotNil(t, w.request().TargetCellGlobalID.EUTRA)
	assert.NotNil(t, tn.Sent[*ngap.PathSwitchRequest](w.Net).UserLocationInformation.UserLocationInformationEUTRA)
	assert.Equal(t, procedure.NextHop{Key: w.atCore.Security.Chain.NH, NCC: w.atCore.Security.Chain.NCC, Unused: true}, atB.Security.NextHop)

	nextHop := atB.Security.NextHop
	atA := w.Move(tn.B, tn.A, atB, w.to(tn.A))
	assert.Equal(t, keys.KgNBStar(nextHop.Key, 10, 1850), atA.Security.Key)
	assert.Equal(t, ngap.NewNGRANCGI(w.cell(tn.B, 0).Cell), atA.History[0].NGRAN.GlobalCellID)
	w.endsAt(tn.A)
}

func TestAcknowledgeSwapsThePreparationTimerForTheOverallOne(t *testing.T) {
	w := tracing(t)
	w.Move(tn.A, tn.B, w.ue, w.to(tn.B))
	assert.Equal(t, []string{"TXnRELOCprep started", "TXnRELOCprep stopped", "TXnRELOCoverall started", "TXnRELOCoverall stopped"}, w.timersOf(tn.A))
}

func TestPreparationExpiryCancels(t *testing.T) {
	w := newWorld(t)
	w.Start(tn.A, w.ue, w.to(tn.B))
	w.Wait(duration(timers.XnRelocPrep) - 1)
	assert.Empty(t, w.Flights("HandoverCancel"))
	w.Wait(1)
	assert.Equal(t, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: w.request().SourceNGRANnodeUEXnAPID, Cause: xnap.CauseRadioNetworkLayerTXnRELOCprepExpiry.Cause()},
		tn.Sent[*xnap.HandoverCancel](w.Net))
	w.ended(tn.A, procedure.TimedOut, procedure.CausePreparationExpiry)
	w.Run()
	w.ended(tn.B, procedure.Cancelled, procedure.CausePreparationExpiry)
	w.empty(tn.B)
	w.endsAt(tn.A)
}

func TestRepliesAfterACancelAreIgnored(t *testing.T) {
	for reply, slices := range map[string][]ie.SNSSAI{"HandoverRequestAcknowledge": nil, "HandoverPreparationFailure": {{SST: 9}}} {
		t.Run(reply, func(t *testing.T) {
			w := withTarget(t, func(c *procedure.Config) { c.Cells[0].Slices = slices })
			w.Start(tn.A, w.ue, w.to(tn.B))
			require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
			w.Start(tn.A, w.ue, w.to(tn.C))
			w.Step("HandoverRequest", reply, "HandoverCancel")
			assert.Empty(t, tn.Events[*procedure.Prepared](w.Net, tn.A))
			w.outcomes(tn.A, procedure.Cancelled)

			w.Run()
			assert.Equal(t, w.cell(tn.C, 0).Cell, w.prepared().Target)
			assert.Empty(t, w.Flights("ErrorIndication"))
			w.Arrive(tn.C)
			w.endsAt(tn.C)
		})
	}
}

func TestUEThatReturnsStopsTheOverallTimer(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, procedure.CauseRadioLinkLost))
	w.Run()
	assert.Equal(t, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: w.ack().SourceNGRANnodeUEXnAPID, TargetNGRANnodeUEXnAPID: &w.ack().TargetNGRANnodeUEXnAPID,
		Cause: xnap.CauseRadioNetworkLayerRadioConnectionWithUELost.Cause()}, tn.Sent[*xnap.HandoverCancel](w.Net))
	w.ended(tn.B, procedure.Cancelled, procedure.CauseRadioLinkLost)
	w.empty(tn.B)
	require.ErrorIs(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0), procedure.ErrEnded)
	w.endsAt(tn.A)
	assert.Empty(t, w.Flights("UEContextReleaseRequest"))
}

func TestCancelThatCrossesTheArrivalLosesToIt(t *testing.T) {
	for _, conditional := range []bool{false, true} {
		w := newWorld(t)
		h := w.to(tn.B)
		h.Conditional = conditional
		w.prepare(h)
		require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
		w.Arrive(tn.B)
		w.endsAt(tn.B)
		w.outcomes(tn.A, procedure.Cancelled)
		w.outcomes(tn.B, procedure.Completed)
		assert.Equal(t, procedure.CauseSuccessfulHandover, tn.Last[*procedure.Released](w.Net, tn.A).Cause)
	}
}

func TestOverallExpiryAsksTheAMFForRelease(t *testing.T) {
	for name, answered := range map[string]bool{"the AMF answers": true, "it does not": false} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.prepare(w.to(tn.B))
			w.Wait(duration(timers.XnRelocOverall))
			w.ended(tn.A, procedure.TimedOut, procedure.CauseXnOverallExpiry)
			assert.Equal(t, ngap.CauseRadioNetworkTxnrelocoverallExpiry.Cause(), tn.Sent[*ngap.UEContextReleaseRequest](w.Net).Cause)
			require.ErrorIs(t, w.RAN[tn.A].Handover(w.Now, w.ue, w.to(tn.C)), procedure.ErrState)
			if answered {
				w.Step("UEContextReleaseRequest", "UEContextReleaseCommand", "UEContextReleaseComplete")
			} else {
				w.Wait(duration(timers.Release))
			}
			assert.Equal(t, procedure.CauseXnOverallExpiry, tn.Last[*procedure.Released](w.Net, tn.A).Cause)
			w.empty(tn.A)
		})
	}
}

func TestLosingXnDoesNotDropAUEThatHasArrived(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	w.Arrive(tn.B)
	w.Cut(tn.A, tn.B)
	w.ended(tn.A, procedure.Aborted, procedure.CauseTransportUnavailable)
	assert.Empty(t, w.Flights("UEContextReleaseRequest"), "it could overtake the path switch")
	w.endsAt(tn.B)
	assert.Len(t, w.Flights("UEContextReleaseRequest"), 1)
}

func TestUEThatReturnsFromALostTargetStays(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	w.Cut(tn.A, tn.B)
	require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
	w.endsAt(tn.A)
	w.outcomes(tn.A, procedure.Aborted)
}

func TestAcknowledgeThatDoesNotFitTheRequestIsCancelled(t *testing.T) {
	w := newWorld(t)
	w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
	w.Step("HandoverRequest")
	altered(w, func(m *xnap.HandoverRequestAcknowledge) { m.CHOinformationAck = nil })
	w.Run()
	w.ended(tn.A, procedure.Refused, procedure.CauseSemanticError)
	w.empty(tn.B)
}

func TestSourceRefusesWhatItCannotAsk(t *testing.T) {
	for refusal, alter := range map[string]func(*procedure.Handover){
		"an NG-RAN node at both ends": func(h *procedure.Handover) { h.Target = tn.Cell(tn.E) },
		"no RRC container":            func(h *procedure.Handover) { h.RRC = nil },
		"does not have":               func(h *procedure.Handover) { h.DAPS = []uint8{9} },
		"DAPS goes with neither":      func(h *procedure.Handover) { h.DAPS, h.Conditional = []uint8{1}, true },
		"Probability":                 func(h *procedure.Handover) { h.Probability, h.Conditional = 101, true },
	} {
		w := newWorld(t)
		h, before := w.to(tn.B), w.RAN[tn.A].Usage()
		alter(&h)
		require.ErrorContains(t, w.RAN[tn.A].Handover(w.Now, w.ue, h), refusal)
		assert.Empty(t, w.Names())
		assert.Equal(t, before, w.RAN[tn.A].Usage())
	}
}

func TestHostsOwnIEsGoAlongButNotOverTheContext(t *testing.T) {
	w := newWorld(t)
	h := w.to(tn.B)
	h.Optional.Xn = &xnap.HandoverRequest{MobilityInformation: new(xnap.MobilityInformation(77)), MaskedIMEISV: new(xnap.MaskedIMEISV(1)),
		UEContextInfoHORequest: xnap.UEContextInfoHORequest{Mrl: &xnap.MobilityRestrictionList{ServingPLMN: otherPLMN}}}
	w.prepare(h)
	assert.Equal(t, procedure.FiveGS{GUAMI: tn.GUAMI, AMFAddress: ie.MustParseAddress("0.0.0.0"), MobilityInformation: h.Optional.Xn.MobilityInformation}, w.plan().UE.FiveGS)
}

func TestHistoryGrowsByTheCellThatIsLeft(t *testing.T) {
	w := newWorld(t)
	w.Wait(42 * time.Second)
	atB := w.Move(tn.A, tn.B, w.ue, w.to(tn.B))
	w.Wait(7 * time.Second)
	visit := func(p procedure.Peer, seconds ngap.TimeUEStayedInCell) procedure.Visit {
		return procedure.Visit{NGRAN: &ngap.LastVisitedNGRANCellInformation{GlobalCellID: ngap.NewNGRANCGI(tn.Cell(p).Cell), TimeUEStayedInCell: seconds,
			CellType: ngap.CellType{CellSize: ngap.CellSizeSmall}, HOCauseValue: new(procedure.CauseRadioReasons.NGAP())}}
	}
	assert.Equal(t, []procedure.Visit{visit(tn.B, 7), visit(tn.A, 42)}, w.Move(tn.B, tn.C, atB, w.to(tn.C)).History)
}
