package xn_test

import (
	"fmt"
	"testing"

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

const (
	fullIRNTI  = 0xfe_dcba_9876
	shortIRNTI = 0xab_cdef
	newCRNTI   = 0x4702
)

// token returns the MAC of a UE that was last at a PCI and C-RNTI, and now asks in a cell.
func token(t *testing.T, s procedure.Security, pci, crnti uint16, cell ie.CGI) uint16 {
	t.Helper()
	mac, err := keys.ShortMAC(s.Integrity, keys.AlgorithmKey(keys.FiveGS, s.Key, keys.RRCIntegrity, uint8(s.Integrity)),
		keys.MACInput{SourcePCI: pci, SourceCRNTI: crnti, TargetCell: cell.Cell, EUTRA: cell.RAT == ie.EUTRA})
	require.NoError(t, err)
	return mac
}

func (w *world) suspend() {
	w.t.Helper()
	require.NoError(w.t, w.RAN[tn.A].Suspend(w.Now, w.ue, fullIRNTI, shortIRNTI))
}

func suspended(t *testing.T, changes ...change) *world {
	w := newWorld(t, changes...)
	w.suspend()
	return w
}

// asking returns the UE's request in a node's second cell, with the right MAC and no identity.
func (w *world) asking(p procedure.Peer) procedure.Retrieval {
	cell := w.cell(p, 1).Cell
	return procedure.Retrieval{Xn: tn.A, Cell: cell, MAC: token(w.t, w.ue.Security, w.cell(tn.A, 0).PCI, crnti, cell)}
}

func (w *world) resume(p procedure.Peer) procedure.Retrieval {
	r := w.asking(p)
	r.Resume = &procedure.Resume{IRNTI: fullIRNTI, CRNTI: newCRNTI}
	return r
}

func (w *world) reestablish() procedure.Retrieval {
	r := w.asking(tn.B)
	r.Reestablishment = &procedure.Reestablishment{PCI: w.cell(tn.A, 0).PCI, CRNTI: crnti}
	return r
}

func (w *world) ask(p procedure.Peer, r procedure.Retrieval) {
	w.t.Helper()
	_, err := w.RAN[p].Retrieve(w.Now, r)
	require.NoError(w.t, err)
	w.Run()
}

// retrieve lets B ask, and A hand the context out.
func (w *world) retrieve(r procedure.Retrieval) {
	w.t.Helper()
	w.ask(tn.B, r)
	require.NoError(w.t, w.RAN[tn.A].HandOut(w.Now, w.ue, tn.RRC))
	w.Run()
}

func (w *world) asked() *xnap.RetrieveUEContextRequest {
	return tn.Sent[*xnap.RetrieveUEContextRequest](w.Net)
}

// denied checks that the last request, a node's, got a failure with nothing but a cause.
func (w *world) denied(p procedure.Peer, cause xnap.CauseRadioNetworkLayer) {
	w.t.Helper()
	assert.Equal(w.t, &xnap.RetrieveUEContextFailure{NewNGRANnodeUEXnAPID: w.asked().NewNGRANnodeUEXnAPID, Cause: cause.Cause()}, tn.Sent[*xnap.RetrieveUEContextFailure](w.Net))
	w.ended(p, procedure.Refused, procedure.CauseFromXnAP(cause.Cause()))
	w.empty(p)
}

func TestResumeMovesTheContext(t *testing.T) {
	for name, c := range map[string]struct {
		resume procedure.Resume
		irnti  xnap.IRNTI
	}{
		"full":  {procedure.Resume{IRNTI: fullIRNTI, CRNTI: newCRNTI}, xnap.IRNTI{IRNTIFull: new(xnap.IRNTIIRNTIFull(fullIRNTI))}},
		"short": {procedure.Resume{IRNTI: shortIRNTI, CRNTI: newCRNTI, Short: true}, xnap.IRNTI{IRNTIShort: new(xnap.IRNTIIRNTIShort(shortIRNTI))}},
	} {
		t.Run(name, func(t *testing.T) {
			w := suspended(t)
			r := w.asking(tn.B)
			r.Resume = &c.resume
			w.retrieve(r)
			assert.Equal(t, &xnap.RetrieveUEContextRequest{
				NewNGRANnodeUEXnAPID: 1, MACI: xnap.MACI(r.MAC), NewNGRANCellIdentity: xnap.NGRANCellIdentity{NR: new(xnap.NRCellIdentity(r.Cell.Cell))},
				UEContextID: xnap.UEContextID{RRCResume: &xnap.UEContextIDforRRCResume{IRnti: c.irnti, AllocatedCRnti: newCRNTI, AccessPCI: xnap.NGRANCellPCI{NR: new(xnap.NRPCI(21))}}},
			}, w.asked())
			assert.Equal(t, r.Resume, tn.Last[*procedure.RetrievalRequest](w.Net, tn.A).Resume)
			assert.True(t, w.plan().Retrieved)
			assert.Equal(t, tn.RRC, w.plan().SourceRRC)

			ue := w.Arrive(tn.B)
			w.Step("PathSwitchRequest", "PathSwitchRequestAcknowledge", "UEContextRelease")
			assert.Nil(t, ue.Suspension)
			assert.Equal(t, uint16(newCRNTI), ue.CRNTI)
			assert.Equal(t, r.Cell, w.atCore.Cell)
			assert.Equal(t, oneCandidate, w.RAN[tn.B].Usage().Reserved)
			w.ended(tn.A, procedure.Completed, procedure.CauseContextTransfer)
			w.empty(tn.A)
			w.endsAt(tn.B)
		})
	}
}

func TestResumeKeyFollowsTheCountGivenAtSuspension(t *testing.T) {
	inUse := tn.UE(tn.A, 1).Security.Key
	nothing := func(*procedure.UE) {}
	for name, c := range map[string]struct {
		before, after change
		from          ie.Key
		ncc           uint8
	}{
		"no next hop":            {nothing, nothing, inUse, 0},
		"an unused one":          {withNextHop, nothing, ie.Key{3}, 3},
		"one that came too late": {nothing, withNextHop, inUse, 0},
	} {
		t.Run(name, func(t *testing.T) {
			w := suspended(t, c.before)
			c.after(w.ue)
			assert.Equal(t, c.ncc, w.ue.Suspension.NCC)
			w.retrieve(w.resume(tn.B))
			want := keys.KgNBStar(c.from, 21, 1850)
			assert.Equal(t, want, tn.Last[*procedure.RetrievalRequest](w.Net, tn.A).Key)
			assert.Equal(t, want, w.plan().UE.Security.Key)
			assert.Equal(t, c.ncc, w.plan().UE.Security.NCC)
		})
	}
}

func TestResumeBetweenNgENBs(t *testing.T) {
	n := tn.New(t, tn.With(tn.A, asNgENB), tn.With(tn.B, asNgENB))
	w := in(t, n, func(ue *procedure.UE) { ue.Cell.RAT = ie.EUTRA })
	w.suspend()
	w.retrieve(w.resume(tn.B))
	assert.Equal(t, new(xnap.EUTRACellIdentity(w.cell(tn.B, 1).Cell.Cell)), w.asked().NewNGRANCellIdentity.EUTRA)
	assert.Equal(t, new(xnap.EUTRAPCI(21)), w.asked().UEContextID.RRCResume.AccessPCI.EUTRA)
	assert.Equal(t, keys.KngENBStar(w.ue.Security.Key, 21, 1850), w.Arrive(tn.B).Security.Key)
	w.endsAt(tn.B)
}

func TestReestablishmentMovesTheContextAndItsStatus(t *testing.T) {
	w := newWorld(t, withNextHop)
	status := tn.Status(procedure.StageFinal, 1)
	w.retrieve(w.reestablish())
	assert.Equal(t, &xnap.UEContextIDforRRCReestablishment{CRnti: crnti, FailureCellPCI: xnap.NGRANCellPCI{NR: new(xnap.NRPCI(10))}}, w.asked().UEContextID.RRRCReestablishment)
	assert.Nil(t, tn.Last[*procedure.RetrievalRequest](w.Net, tn.A).Resume)
	require.ErrorIs(t, w.transfer(tn.Status(procedure.StageDiscard, 1)), procedure.ErrState)
	require.NoError(t, w.transfer(status))
	w.Run()
	assert.Equal(t, []procedure.Status{status}, w.statuses(tn.B))

	ue := w.Arrive(tn.B)
	assert.Equal(t, keys.KgNBStar(ie.Key{3}, 21, 1850), ue.Security.Key)
	assert.Equal(t, ngap.NewNGRANCGI(w.ue.Cell), ue.History[0].NGRAN.GlobalCellID)
	w.endsAt(tn.B)
}

func TestReestablishmentCallsOffAHandoverThatFailed(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.C))
	w.retrieve(w.reestablish())
	w.Arrive(tn.B)
	w.Run()
	w.empty(tn.A, tn.C)
	w.endsAt(tn.B)
}

func TestOnlyTheRightMACGetsTheContext(t *testing.T) {
	for _, algorithm := range []ie.Integrity{ie.NIA1, ie.NIA2, ie.NIA3} {
		for _, resumes := range []bool{true, false} {
			t.Run(fmt.Sprint(algorithm, " resumes ", resumes), func(t *testing.T) {
				w := newWorld(t, func(ue *procedure.UE) { ue.Security.Integrity = algorithm })
				right := w.reestablish()
				if resumes {
					w.suspend()
					right = w.resume(tn.B)
				}
				before, flipped, elsewhere := w.ue.Clone(), right, right
				flipped.MAC, elsewhere.Cell = right.MAC^1, w.cell(tn.B, 0).Cell
				for _, wrong := range []procedure.Retrieval{flipped, elsewhere} {
					w.ask(tn.B, wrong)
					w.denied(tn.B, xnap.CauseRadioNetworkLayerCPIntegrityProtectionFailure)
				}
				assert.Empty(t, tn.Events[*procedure.RetrievalRequest](w.Net, tn.A))
				assert.Equal(t, before, w.ue.Clone())

				w.retrieve(right)
				w.Arrive(tn.B)
				w.endsAt(tn.B)
			})
		}
	}
}

func TestUnknownUEGetsABareFailure(t *testing.T) {
	w := suspended(t)
	other, fullAsShort := w.resume(tn.B), w.resume(tn.B)
	other.Resume.IRNTI++
	fullAsShort.Resume.IRNTI = shortIRNTI
	for _, r := range []procedure.Retrieval{other, fullAsShort, w.reestablish()} {
		w.ask(tn.B, r)
		w.denied(tn.B, xnap.CauseRadioNetworkLayerUEContextIDNotKnown)
	}
	w.outcomes(tn.A)
}

func TestOldNodeNeedsToKnowTheNewCell(t *testing.T) {
	w := suspended(t)
	require.NoError(t, w.RAN[tn.A].Connect(node.Link{Peer: tn.B, Protocol: ie.XnAP}))
	w.ask(tn.B, w.resume(tn.B))
	w.denied(tn.B, xnap.CauseRadioNetworkLayerCellNotAvailable)
}

func TestContextIsHandedOutOnce(t *testing.T) {
	w := suspended(t)
	w.retrieve(w.resume(tn.B))
	require.ErrorIs(t, w.RAN[tn.A].HandOut(w.Now, w.ue, tn.RRC), procedure.ErrState)
	require.ErrorIs(t, w.RAN[tn.A].Resume(w.Now, w.ue, w.ue.Cell.Cell, crnti), procedure.ErrState)
	w.Deliver(w.Flights("RetrieveUEContextRequest")[0])
	w.ask(tn.C, w.resume(tn.C))
	w.denied(tn.C, xnap.CauseRadioNetworkLayerUEContextIDNotKnown)
	assert.Len(t, w.Flights("RetrieveUEContextResponse"), 1)
	w.Arrive(tn.B)
	w.endsAt(tn.B)
}

func TestOldHostThatSaysNoOrNothingKeepsTheContext(t *testing.T) {
	w := suspended(t)
	w.ask(tn.B, w.resume(tn.B))
	require.NoError(t, w.RAN[tn.A].Refuse(w.Now, w.ue, procedure.CauseTargetNotAllowed))
	w.Run()
	w.denied(tn.B, xnap.CauseRadioNetworkLayerHandoverTargetNotAllowed)

	w.ask(tn.B, w.resume(tn.B))
	w.Wait(duration(timers.Host))
	w.Run()
	w.denied(tn.B, xnap.CauseRadioNetworkLayerUnspecified)
	require.ErrorIs(t, w.RAN[tn.A].HandOut(w.Now, w.ue, tn.RRC), procedure.ErrEnded)
	w.outcomes(tn.A, procedure.Refused, procedure.TimedOut)
	w.endsAt(tn.A)
}

func TestKeptContextFollowsTheUE(t *testing.T) {
	w := suspended(t, withNextHop)
	update, release := w.resume(tn.B), []byte{7, 7}
	update.Resume.RNAUpdate = true
	w.ask(tn.B, update)
	assert.Equal(t, new(xnap.RRCResumeCauseRNAUpdate), w.asked().RRCResumeCause)
	assert.True(t, tn.Last[*procedure.RetrievalRequest](w.Net, tn.A).Resume.RNAUpdate)
	require.NoError(t, w.RAN[tn.A].Keep(w.Now, w.ue, release))
	w.Run()
	assert.Equal(t, xnap.CauseRadioNetworkLayerNonRelocationOfContext.Cause(), tn.Sent[*xnap.RetrieveUEContextFailure](w.Net).Cause)
	assert.Equal(t, release, tn.Last[*procedure.Ended](w.Net, tn.B).RRC)
	assert.Equal(t, &procedure.Suspension{FullIRNTI: fullIRNTI, ShortIRNTI: shortIRNTI, PCI: 21, CRNTI: newCRNTI, NCC: 3}, w.ue.Suspension)

	w.ask(tn.B, update)
	w.denied(tn.B, xnap.CauseRadioNetworkLayerCPIntegrityProtectionFailure)

	const fresh = 5
	w.ue.Suspension.FullIRNTI = fresh
	require.NoError(t, w.RAN[tn.A].Update(w.ue))
	next, key := w.resume(tn.B), keys.KgNBStar(ie.Key{3}, 21, 1850)
	next.Resume.IRNTI, next.MAC = fresh, token(t, procedure.Security{Key: key, Integrity: ie.NIA2}, 21, newCRNTI, next.Cell)
	w.retrieve(next)
	assert.Equal(t, keys.KgNBStar(key, 21, 1850), w.plan().UE.Security.Key, "the next hop is used up")
}

func TestOnlyAResumeCanBeKeptAndOnlyAReestablishmentHasAStatus(t *testing.T) {
	w := newWorld(t)
	w.ask(tn.B, w.reestablish())
	require.ErrorIs(t, w.RAN[tn.A].Keep(w.Now, w.ue, tn.RRC), procedure.ErrState)

	w = suspended(t)
	w.retrieve(w.resume(tn.B))
	require.ErrorIs(t, w.transfer(tn.Status(procedure.StageFinal, 1)), procedure.ErrState)
}

func TestAddressIndicationTellsWhereToForward(t *testing.T) {
	w := suspended(t)
	w.retrieve(w.resume(tn.B))
	m := tn.Sent[*xnap.XnUAddressIndication](w.Net)
	assert.Equal(t, tn.Sent[*xnap.RetrieveUEContextResponse](w.Net).OldNGRANnodeUEXnAPID, m.OldNGRANnodeUEXnAPID)
	require.Len(t, m.XnUAddressInfoperPDUSessionList, 1)
	assert.Equal(t, w.plan().Forwarding[0].Downlink, m.XnUAddressInfoperPDUSessionList[0].DataForwardingInfoFromTargetNGRANnode.PduSessionLevelDLDataForwardingInfo.Value())
	assert.Equal(t, w.plan().Forwarding, w.prepared().Forwarding)
	w.Deliver(w.Flights("XnUAddressIndication")[0])
	assert.Len(t, tn.Events[*procedure.Prepared](w.Net, tn.A), 1)

	w = suspended(t, func(ue *procedure.UE) { ue.Session(1).Flow(5).ForwardDownlink = false })
	w.retrieve(w.resume(tn.B))
	assert.Empty(t, w.Flights("XnUAddressIndication"))
}

func TestMulticastForwardingAndPDUSetHandlingReachTheNodeBefore(t *testing.T) {
	mbs := ngap.MBSActiveSessionInformationTargettoSourceList{{MBSDataForwardingResponseMRBList: ngap.MBSDataForwardingResponseMRBList{
		{MRBID: 1, DLForwardingUPTNLInformation: ngap.NewUPTransportLayerInformation(tunnel(60))}}}}
	host := func(p *procedure.Plan) {
		p.Forwarding, p.MBS = nil, mbs
		p.UE.Session(2).Details = &procedure.SessionDetails{PDUSetHandling: new(ngap.PDUSetbasedHandlingIndicatorSupported)}
	}
	w := newWorld(t)
	w.prepareBy(w.to(tn.B), host)
	assert.Equal(t, mbs, w.prepared().MBS)
	assert.NotNil(t, w.ack().PDUSetbasedHandlingIndicator)

	w = suspended(t)
	w.Slow[tn.B] = true
	w.retrieve(w.resume(tn.B))
	w.accept(host)
	assert.NotNil(t, tn.Sent[*xnap.XnUAddressIndication](w.Net).MBSDataForwardingIndicator)
	assert.NotNil(t, tn.Sent[*xnap.XnUAddressIndication](w.Net).PDUSetbasedHandlingIndicator)
	assert.Equal(t, procedure.Reply{MBS: mbs}, w.prepared().Reply)
}

func TestNewNodeGivesUpWithoutAnAnswer(t *testing.T) {
	w := suspended(t)
	_, err := w.RAN[tn.B].Retrieve(w.Now, w.resume(tn.B))
	require.NoError(t, err)
	w.Wait(duration(timers.Retrieval))
	w.ended(tn.B, procedure.TimedOut, procedure.CauseContextNotKnown)
	w.empty(tn.B)
	w.endsAt(tn.A)
}

func TestOldNodeAsksForReleaseIfTheUEIsNeverClaimed(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Cells[1].Slices = []ie.SNSSAI{{SST: 9}} })
	w.suspend()
	w.retrieve(w.resume(tn.B))
	w.ended(tn.B, procedure.Refused, procedure.CauseSliceNotSupported)
	assert.Empty(t, w.Holders())
	w.ended(tn.A, procedure.TimedOut, procedure.CauseXnOverallExpiry)
	assert.Len(t, w.Flights("UEContextReleaseComplete"), 1)
}

func TestLosingXnDoesNotDropAUEThatHasResumed(t *testing.T) {
	w := suspended(t)
	w.retrieve(w.resume(tn.B))
	w.Arrive(tn.B)
	w.Cut(tn.A, tn.B)
	assert.Empty(t, w.Flights("UEContextReleaseRequest"))
	w.endsAt(tn.B)
}

func TestAMFsReleaseEndsARetrievalWithAFailure(t *testing.T) {
	w := suspended(t)
	w.ask(tn.B, w.resume(tn.B))
	w.Inject(tn.AMF, tn.A, &ngap.UEContextReleaseCommand{Cause: procedure.CauseNormalRelease.NGAP(),
		UENGAPIDs: ngap.UENGAPIDs{AMFUENGAPID: new(ngap.AMFUENGAPID(w.ue.CoreID))}})
	w.Step("RetrieveUEContextFailure")
	w.denied(tn.B, xnap.CauseRadioNetworkLayerUEContextIDNotKnown)
	w.ended(tn.A, procedure.Aborted, procedure.CauseNormalRelease)
	w.empty(tn.A)
}

func TestNewNodeRefusesWhatItCannotAsk(t *testing.T) {
	w := suspended(t)
	tooLong := w.resume(tn.B)
	tooLong.Resume.Short = true
	for refusal, r := range map[string]procedure.Retrieval{"not a cell of this node": w.resume(tn.C), "either a resume or": w.asking(tn.B), "IRNTIShort": tooLong} {
		_, err := w.RAN[tn.B].Retrieve(w.Now, r)
		require.ErrorContains(t, err, refusal)
	}
	assert.Empty(t, w.Names())
	w.empty(tn.B)
}
