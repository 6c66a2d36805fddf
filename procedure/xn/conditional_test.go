package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

func (w *world) candidate(p procedure.Peer, cell int) procedure.Handover {
	return procedure.Handover{Target: w.cell(p, cell), Xn: p, RRC: tn.RRC, Conditional: true}
}

// withCandidates returns a world in which both cells of B and one of C are prepared.
func withCandidates(t *testing.T) *world {
	w := newWorld(t)
	w.prepare(w.candidate(tn.B, 0), w.candidate(tn.B, 1), w.candidate(tn.C, 0))
	return w
}

func cells(cell procedure.Neighbour) xnap.TargetCellList {
	return xnap.TargetCellList{{TargetCell: xnap.NewTargetCGI(cell.Cell)}}
}

// outcomesByCell returns what A's host has been told of each candidate.
func (w *world) outcomesByCell() map[ie.CGI][]procedure.Outcome {
	all := map[ie.CGI][]procedure.Outcome{}
	for _, e := range tn.Events[*procedure.Ended](w.Net, tn.A) {
		all[e.Target] = append(all[e.Target], e.Outcome)
	}
	return all
}

// oneCandidate is what a node reserves for the UE's guaranteed flow.
var oneCandidate = procedure.BitRates{Downlink: 128_000, Uplink: 128_000}

func TestConditionalRequestIsAnsweredAsOne(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.MaxConditional = 3 })
	h, window := w.candidate(tn.B, 1), &xnap.CHOTimeBasedInformation{CHOHOWindowStart: 5, CHOHOWindowDuration: 6}
	h.Probability, h.Optional.Xn = 80, &xnap.HandoverRequest{CHOinformationReq: &xnap.CHOinformationReq{CHOTimeBasedInformation: window}}
	w.prepare(h)
	assert.Equal(t, &xnap.CHOinformationReq{CHOTrigger: xnap.CHOtriggerCHOInitiation, CHOEstimatedArrivalProbability: new(xnap.CHOProbability(80)), CHOTimeBasedInformation: window},
		w.request().CHOinformationReq)
	assert.True(t, w.plan().Conditional)
	assert.Equal(t, uint8(80), w.plan().Probability)
	assert.Equal(t, &xnap.CHOinformationAck{RequestedTargetCellGlobalID: xnap.NewTargetCGI(h.Target.Cell), MaxCHOoperations: new(xnap.MaxCHOpreparations(3))}, w.ack().CHOinformationAck)
}

func TestCandidateHasNoOverallTimer(t *testing.T) {
	w := tracing(t)
	w.prepare(w.candidate(tn.B, 0))
	w.Wait(duration(timers.Conditional) - 1)
	assert.Equal(t, []string{"TXnRELOCprep started", "TXnRELOCprep stopped", "conditional started"}, w.timersOf(tn.A))
	w.Wait(1)
	w.Run()
	w.outcomes(tn.A, procedure.TimedOut)
	w.outcomes(tn.B, procedure.TimedOut)
	w.endsAt(tn.A)
}

func TestParallelRequestsAreToldApartByCell(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Cells[1].Slices = []ie.SNSSAI{{SST: 9}} })
	w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
	first := w.request()
	require.ErrorIs(t, w.RAN[tn.A].Handover(w.Now, w.ue, w.candidate(tn.B, 0)), procedure.ErrState)
	w.Start(tn.A, w.ue, w.candidate(tn.B, 1))
	assert.Equal(t, first.SourceNGRANnodeUEXnAPID, w.request().SourceNGRANnodeUEXnAPID)
	assert.Equal(t, keys.KgNBStar(w.ue.Security.Key, 21, 1850), w.request().UEContextInfoHORequest.SecurityInformation.KeyNGRANStar)

	w.Step("HandoverRequest", "HandoverRequest", "HandoverPreparationFailure", "HandoverRequestAcknowledge")
	assert.Equal(t, new(xnap.NewTargetCGI(w.cell(tn.B, 1).Cell)), tn.Sent[*xnap.HandoverPreparationFailure](w.Net).RequestedTargetCellGlobalID)
	assert.Equal(t, map[ie.CGI][]procedure.Outcome{w.cell(tn.B, 1).Cell: {procedure.Refused}}, w.outcomesByCell())
	assert.Equal(t, w.cell(tn.B, 0).Cell, w.prepared().Target)
}

func TestSuccessCancelsTheOtherCandidates(t *testing.T) {
	w := withCandidates(t)
	assert.Equal(t, procedure.BitRates{Downlink: 256_000, Uplink: 256_000}, w.RAN[tn.B].Usage().Reserved)
	chosen := w.Arrive(tn.B).Cell
	assert.Equal(t, xnap.NewTargetCGI(w.cell(tn.B, 1).Cell), tn.Sent[*xnap.HandoverSuccess](w.Net).RequestedTargetCellGlobalID)
	w.Run()
	assert.Equal(t, chosen, tn.Last[*procedure.Executed](w.Net, tn.A).Target)
	assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)
	w.empty(tn.C)
	require.ErrorIs(t, w.RAN[tn.A].Handover(w.Now, w.ue, w.candidate(tn.C, 1)), procedure.ErrState)

	require.NoError(t, w.transfer(tn.Status(procedure.StageFinal, 1)))
	w.Run()
	assert.Equal(t, chosen, tn.Last[*procedure.StatusReceived](w.Net, tn.B).UE.Cell)
	assert.Len(t, w.Flights("SNStatusTransfer"), 1)
	assert.Equal(t, map[ie.CGI][]procedure.Outcome{chosen: {procedure.Completed}, w.cell(tn.B, 0).Cell: {procedure.Cancelled}, w.cell(tn.C, 0).Cell: {procedure.Cancelled}},
		w.outcomesByCell())
	w.empty(tn.A)
	w.endsAt(tn.B)
}

func TestSuccessNeedsNoCancelOnItsOwnLink(t *testing.T) {
	w := newWorld(t)
	const shared = 40 // another make of target gives all its candidates one identifier
	for cell := range 2 {
		w.Start(tn.A, w.ue, w.candidate(tn.B, cell))
		w.Step("HandoverRequest")
		altered(w, func(m *xnap.HandoverRequestAcknowledge) { m.TargetNGRANnodeUEXnAPID = shared })
	}
	source, chosen := w.request().SourceNGRANnodeUEXnAPID, w.cell(tn.B, 1).Cell
	w.Inject(tn.B, tn.A, &xnap.HandoverSuccess{SourceNGRANnodeUEXnAPID: source, TargetNGRANnodeUEXnAPID: shared, RequestedTargetCellGlobalID: xnap.NewTargetCGI(chosen)})
	w.Inject(tn.B, tn.A, &xnap.UEContextRelease{SourceNGRANnodeUEXnAPID: source, TargetNGRANnodeUEXnAPID: shared})
	assert.Empty(t, w.InFlight())
	assert.Equal(t, map[ie.CGI][]procedure.Outcome{chosen: {procedure.Completed}, w.cell(tn.B, 0).Cell: {procedure.Cancelled}}, w.outcomesByCell())
}

func TestReleaseWithoutSuccessStillCancelsTheOthers(t *testing.T) {
	w := withCandidates(t)
	w.Arrive(tn.C)
	w.Take("HandoverSuccess")
	w.Run()
	w.Wait(duration(timers.Status))
	w.Run()
	w.empty(tn.A, tn.B)
	w.outcomes(tn.A, procedure.Completed, procedure.Cancelled, procedure.Cancelled)
}

func TestSuccessForAnUnknownContextIsIgnored(t *testing.T) {
	w := newWorld(t)
	w.Inject(tn.B, tn.A, &xnap.HandoverSuccess{SourceNGRANnodeUEXnAPID: 9, TargetNGRANnodeUEXnAPID: 9, RequestedTargetCellGlobalID: xnap.NewTargetCGI(w.cell(tn.B, 0).Cell)})
	assert.Empty(t, w.Names())
}

func TestReplaceTakesTheCandidatesPlace(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.MaxConditional, c.GBRCapacity = 1, &oneCandidate.Downlink })
	w.prepare(w.candidate(tn.B, 0))
	first, replaced := w.ack(), w.plan().UE
	w.ue.AMBR.Downlink = 5
	w.prepare(w.candidate(tn.B, 0))
	assert.Equal(t, first.SourceNGRANnodeUEXnAPID, w.request().SourceNGRANnodeUEXnAPID)
	assert.Equal(t, &xnap.CHOinformationReq{CHOTrigger: xnap.CHOtriggerCHOReplace, TargetNGRANnodeUEXnAPID: &first.TargetNGRANnodeUEXnAPID}, w.request().CHOinformationReq)
	assert.Same(t, replaced, tn.Last[*procedure.Released](w.Net, tn.B).UE)
	assert.Empty(t, w.prepared().Lost, "the capacity was freed first")
	assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)

	assert.Equal(t, uint64(5), w.Arrive(tn.B).AMBR.Downlink)
	w.endsAt(tn.B)
	w.outcomes(tn.A, procedure.Cancelled, procedure.Completed)
}

func TestReplaceThatChangesNothingIsAnswered(t *testing.T) {
	w := newWorld(t)
	h := w.candidate(tn.B, 0)
	w.prepare(h, h, h)
	assert.Len(t, tn.Events[*procedure.Prepared](w.Net, tn.A), 3)
	assert.Equal(t, w.plan().Forwarding, w.prepared().Forwarding)
}

func TestReplacementMayGetAnotherIdentifier(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.candidate(tn.B, 0))
	w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
	w.Step("HandoverRequest")
	altered(w, func(m *xnap.HandoverRequestAcknowledge) { m.TargetNGRANnodeUEXnAPID = 40 })
	require.NoError(t, w.transfer(tn.Status(procedure.StageFirstDownlink, 1)))
	assert.Equal(t, xnap.NGRANnodeUEXnAPID(40), tn.Sent[*xnap.EarlyStatusTransfer](w.Net).TargetNGRANnodeUEXnAPID)
}

func TestReplaceOfWhatWasNotPreparedFails(t *testing.T) {
	for name, c := range map[string]struct {
		alter func(*xnap.HandoverRequest)
		cause procedure.Cause
	}{
		"another identifier": {func(m *xnap.HandoverRequest) { *m.CHOinformationReq.TargetNGRANnodeUEXnAPID++ }, procedure.CauseUnknownID},
		"another cell":       {func(m *xnap.HandoverRequest) { m.TargetCellGlobalID.NR.NRCI++ }, procedure.CauseUnknownID},
		"no identifier":      {func(m *xnap.HandoverRequest) { m.CHOinformationReq.TargetNGRANnodeUEXnAPID = nil }, procedure.CauseSyntaxErrorReject},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.prepare(w.candidate(tn.B, 0))
			w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
			altered(w, c.alter)
			assert.Equal(t, c.cause.XnAP(), tn.Sent[*xnap.HandoverPreparationFailure](w.Net).Cause)
			w.Run()
			w.Arrive(tn.B) // by the command that it has
			w.endsAt(tn.B)
			assert.Empty(t, w.Flights("ErrorIndication"))
		})
	}
}

func TestReplaceThatCrossesTheArrivalLosesToIt(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.candidate(tn.B, 0))
	w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
	w.Arrive(tn.B)
	w.endsAt(tn.B)
	w.outcomes(tn.A, procedure.Cancelled, procedure.Completed)
}

func TestSourceKeepsToTheTargetsLimit(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.MaxConditional = 1 })
	w.prepare(w.candidate(tn.B, 0))
	require.ErrorContains(t, w.RAN[tn.A].Handover(w.Now, w.ue, w.candidate(tn.B, 1)), "at most 1")
	w.prepare(w.candidate(tn.C, 0), w.candidate(tn.C, 1))
	require.NoError(t, w.RAN[tn.A].CancelCandidate(w.Now, w.ue, w.cell(tn.B, 0).Cell, 0))
	w.prepare(w.candidate(tn.B, 1))
	assert.Equal(t, w.cell(tn.B, 1).Cell, w.prepared().Target)
}

func TestTargetRefusesCandidatesBeyondItsLimit(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.MaxConditional = 1 })
	w.Start(tn.A, w.ue, w.candidate(tn.B, 0))
	w.prepare(w.candidate(tn.B, 1))
	assert.Equal(t, map[ie.CGI][]procedure.Outcome{w.cell(tn.B, 1).Cell: {procedure.Refused}}, w.outcomesByCell())
	assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)
}

func TestSourceCancelsOneCandidateOrAll(t *testing.T) {
	w := withCandidates(t)
	cell := w.cell(tn.B, 0)
	require.NoError(t, w.RAN[tn.A].CancelCandidate(w.Now, w.ue, cell.Cell, 0))
	assert.Equal(t, cells(cell), tn.Sent[*xnap.HandoverCancel](w.Net).TargetCellsToCancel)
	altered(w, func(m *xnap.HandoverCancel) { m.TargetNGRANnodeUEXnAPID = nil }) // the cell is enough
	assert.Equal(t, cell.Cell, tn.Last[*procedure.Released](w.Net, tn.B).UE.Cell)
	assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)
	require.ErrorIs(t, w.RAN[tn.A].CancelCandidate(w.Now, w.ue, cell.Cell, 0), procedure.ErrEnded)

	require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
	w.Run()
	w.empty(tn.B, tn.C)
	w.outcomes(tn.A, procedure.Cancelled, procedure.Cancelled, procedure.Cancelled)
	w.endsAt(tn.A)
}

func TestCancelWithoutCellsEndsEveryCandidateOfTheUE(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.candidate(tn.B, 0), w.candidate(tn.B, 1))
	w.Inject(tn.A, tn.B, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: w.request().SourceNGRANnodeUEXnAPID, Cause: procedure.CauseHandoverCancelled.XnAP()})
	w.empty(tn.B)
}

func TestTargetWithdrawsACandidate(t *testing.T) {
	w := withCandidates(t)
	cell := w.cell(tn.B, 1)
	require.NoError(t, w.RAN[tn.B].Refuse(w.Now, w.plan().UE, procedure.CauseReduceLoad))
	f := w.Take("ConditionalHandoverCancel")
	m := *f.Message.(*xnap.ConditionalHandoverCancel)
	assert.Equal(t, cells(cell), m.TargetCellsToCancel)
	assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)

	m.TargetCellsToCancel = cells(w.cell(tn.B, 0)) // which is on another link
	w.Inject(tn.B, tn.A, &m)
	w.outcomes(tn.A)
	w.Deliver(f)
	w.Deliver(f)
	w.ended(tn.A, procedure.Cancelled, procedure.CauseReduceLoad)
	assert.Equal(t, map[ie.CGI][]procedure.Outcome{cell.Cell: {procedure.Cancelled}}, w.outcomesByCell())
	assert.Empty(t, w.InFlight())
}

func TestSuccessAfterTheTargetsCancelCounts(t *testing.T) {
	w := withCandidates(t)
	w.Inject(tn.C, tn.A, &xnap.ConditionalHandoverCancel{SourceNGRANnodeUEXnAPID: w.ack().SourceNGRANnodeUEXnAPID,
		TargetNGRANnodeUEXnAPID: w.ack().TargetNGRANnodeUEXnAPID, Cause: procedure.CauseReduceLoad.XnAP()})
	w.outcomes(tn.A, procedure.Cancelled)
	w.Arrive(tn.C)
	w.Run()
	assert.Equal(t, w.cell(tn.C, 0).Cell, tn.Last[*procedure.Executed](w.Net, tn.A).Target)
	w.empty(tn.B)
	w.endsAt(tn.C)
}

func TestEarlyStatusGoesToEveryCandidate(t *testing.T) {
	w := withCandidates(t)
	require.ErrorIs(t, w.transfer(tn.Status(procedure.StageFinal, 1)), procedure.ErrState, "the UE has not chosen")
	first := tn.Status(procedure.StageFirstDownlink, 1)
	require.NoError(t, w.transfer(first))
	w.Run()
	assert.Equal(t, []procedure.Status{first, first}, w.statuses(tn.B))
	assert.Equal(t, []procedure.Status{first}, w.statuses(tn.C))
}

func TestImmediateHandoverOvertakesTheCandidates(t *testing.T) {
	for name, h := range map[string]procedure.Handover{"Xn": tn.OverXn(tn.B), "NG": tn.To(tn.B)} {
		t.Run(name, func(t *testing.T) {
			w := withCandidates(t)
			w.Start(tn.A, w.ue, h)
			assert.Empty(t, w.Flights("HandoverCancel"), "it may yet be refused")
			w.Run()
			w.outcomes(tn.A, procedure.Cancelled, procedure.Cancelled, procedure.Cancelled)
			assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)
			w.empty(tn.C)

			require.NoError(t, w.transfer(tn.Status(procedure.StageFinal, 1)))
			w.Run()
			assert.Same(t, w.Arrive(tn.B), tn.Last[*procedure.StatusReceived](w.Net, tn.B).UE)
			w.Run()
			w.ended(tn.A, procedure.Completed, procedure.CauseSuccessfulHandover)
			w.empty(tn.A)
			w.endsAt(tn.B)
		})
	}
}

func TestCandidatesOutliveARefusedImmediateHandover(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 9}} })
	w.prepare(w.candidate(tn.C, 0), w.to(tn.B), tn.To(tn.B))
	w.Arrive(tn.C)
	w.endsAt(tn.C)
	w.outcomes(tn.A, procedure.Refused, procedure.Refused, procedure.Completed)
}

func TestSuccessOvertakesAnImmediatePreparation(t *testing.T) {
	for name, h := range map[string]procedure.Handover{"Xn": tn.OverXn(tn.B), "NG": tn.To(tn.B)} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.prepare(w.candidate(tn.C, 0))
			w.Start(tn.A, w.ue, h)
			w.Arrive(tn.C)
			w.Step("HandoverSuccess")
			w.endsAt(tn.C)
			assert.Len(t, tn.Events[*procedure.Prepared](w.Net, tn.A), 1)
			assert.Equal(t, []procedure.Outcome{procedure.Completed}, w.outcomesByCell()[w.cell(tn.C, 0).Cell])
			assert.Len(t, w.Outcomes(tn.A), 2)
		})
	}
}

func TestCandidatesEndWithTheContextOrTheirLink(t *testing.T) {
	w := withCandidates(t)
	w.Cut(tn.A, tn.B)
	w.outcomes(tn.A, procedure.Aborted, procedure.Aborted)
	w.empty(tn.B)
	assert.Equal(t, oneCandidate, w.RAN[tn.C].Usage().Reserved)
	require.NoError(t, w.RAN[tn.A].Remove(w.Now, w.ue, procedure.CauseRadioLinkLost))
	w.Run()
	w.ended(tn.C, procedure.Cancelled, procedure.CauseRadioLinkLost)
	w.empty(tn.A, tn.C)
}
