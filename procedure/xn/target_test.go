package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

var otherPLMN = ie.MustParsePLMN("310-410")

func (w *world) refusedWith(cause xnap.CauseRadioNetworkLayer) {
	w.t.Helper()
	assert.Equal(w.t, cause.Cause(), tn.Sent[*xnap.HandoverPreparationFailure](w.Net).Cause)
	w.ended(tn.A, procedure.Refused, procedure.CauseFromXnAP(cause.Cause()))
	w.empty(tn.B)
	w.endsAt(tn.A)
}

func capacity(rate uint64) func(*procedure.Config) {
	return func(c *procedure.Config) { c.GBRCapacity = &rate }
}

func TestTargetRefusesWithAPreciseCause(t *testing.T) {
	const algorithms = xnap.CauseRadioNetworkLayerEncryptionAndOrIntegrityProtectionAlgorithmsNotSupported
	onlyFirst := func(ue *procedure.UE) {
		c, first := &ue.Security.Capabilities, ie.AlgorithmsOf(ie.NEA1)
		c.NRCiphering, c.NRIntegrity = first, first
	}
	for name, c := range map[string]struct {
		configure func(*procedure.Config)
		cause     xnap.CauseRadioNetworkLayer
	}{
		"ciphering":  {func(c *procedure.Config) { c.Ciphering = []ie.Ciphering{ie.NEA2} }, algorithms},
		"integrity":  {func(c *procedure.Config) { c.Integrity = []ie.Integrity{ie.NIA2} }, algorithms},
		"no session": {func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 9}} }, xnap.CauseRadioNetworkLayerSliceNotSupportedByNGRAN},
		"no cell":    {func(c *procedure.Config) { c.Cells = c.Cells[1:] }, xnap.CauseRadioNetworkLayerCellNotAvailable},
	} {
		t.Run(name, func(t *testing.T) {
			w := withTarget(t, c.configure, onlyFirst)
			w.prepare(tn.OverXn(tn.B))
			assert.Nil(t, tn.Sent[*xnap.HandoverPreparationFailure](w.Net).RequestedTargetCellGlobalID)
			w.refusedWith(c.cause)
		})
	}
}

func TestTargetRefusesAUEOfAnUnknownAMF(t *testing.T) {
	w := newWorld(t)
	require.NoError(t, w.RAN[tn.B].Connect(node.Link{Peer: tn.AMF, Protocol: ie.NGAP, GUAMIs: []ie.GUAMI{{PLMN: tn.PLMN, Region: 9}}}))
	w.prepare(w.to(tn.B))
	w.refusedWith(xnap.CauseRadioNetworkLayerUnknownGUAMIID)
}

func TestHostThatSaysNoOrNothingFailsThePreparation(t *testing.T) {
	for cause, host := range map[xnap.CauseRadioNetworkLayer]func(*world){
		xnap.CauseRadioNetworkLayerUnspecified: func(w *world) { w.Wait(duration(timers.Host)) },
		xnap.CauseRadioNetworkLayerNoRadioResourcesAvailableInTargetCell: func(w *world) {
			require.NoError(t, w.RAN[tn.B].Refuse(w.Now, w.plan().UE, 0))
		},
	} {
		w := newWorld(t)
		w.Slow[tn.B] = true
		w.prepare(w.to(tn.B))
		host(w)
		w.Run()
		require.ErrorIs(t, w.RAN[tn.B].Accept(w.Now, w.plan()), procedure.ErrEnded)
		w.refusedWith(cause)
	}
}

func TestTargetChoosesAlgorithmsForItsOwnRadio(t *testing.T) {
	for kind, want := range map[ie.NodeType]procedure.Security{ie.GNB: {Ciphering: ie.NEA0, Integrity: ie.NIA3}, ie.NgENB: {Ciphering: ie.NEA1, Integrity: ie.NIA1}} {
		w := withTarget(t, func(c *procedure.Config) { c.Type = kind }, func(ue *procedure.UE) {
			ue.Security.Capabilities = ie.Capabilities{NRIntegrity: ie.AlgorithmsOf(ie.NIA3), EUTRACiphering: ie.AlgorithmsOf(ie.NEA1), EUTRAIntegrity: ie.AlgorithmsOf(ie.NIA1)}
		})
		w.prepare(w.to(tn.B))
		assert.Equal(t, want.Ciphering, w.plan().UE.Security.Ciphering, kind)
		assert.Equal(t, want.Integrity, w.plan().UE.Security.Integrity, kind)
	}
}

func TestSessionOfAnUnservedSliceIsListedToSourceAndAMF(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 1}} })
	w.prepare(w.to(tn.B))
	require.Len(t, w.ack().PDUSessionResourcesAdmittedList, 1)
	assert.Equal(t, xnap.QoSFlowsAdmittedList{{QFI: 5}, {QFI: 6}}, w.ack().PDUSessionResourcesAdmittedList[0].PduSessionResourceAdmittedInfo.QosFlowsAdmittedList)
	assert.Equal(t, xnap.PDUSessionResourcesNotAdmittedList{{PduSessionId: 2, Cause: new(xnap.CauseRadioNetworkLayerSliceNotSupportedByNGRAN.Cause())}},
		w.ack().PDUSessionResourcesNotAdmittedList)
	assert.Equal(t, []procedure.Loss{{Session: 2, Cause: procedure.CauseSliceNotSupported}}, w.prepared().Lost)

	w.Arrive(tn.B)
	failed := tn.Sent[*ngap.PathSwitchRequest](w.Net).PDUSessionResourceFailedToSetupListPSReq
	require.Len(t, failed, 1)
	transfer, err := failed[0].PathSwitchRequestSetupFailedTransfer.Get()
	require.NoError(t, err)
	assert.Equal(t, ngap.PDUSessionID(2), failed[0].PDUSessionID)
	assert.Equal(t, ngap.CauseRadioNetworkSliceNotSupported.Cause(), transfer.Cause)
}

func TestSessionsAreJudgedAsInASetupOverNG(t *testing.T) {
	type item = xnap.PDUSessionResourcesToBeSetupItem
	for cause, alter := range map[procedure.Cause]func(*item){
		procedure.CauseInvalidQoS:    func(s *item) { s.PduSessionAMBR = nil },
		procedure.CauseSemanticError: func(s *item) { s.QosFlowsToBeSetupList[0].QFI = 64 },
		procedure.CauseRepeatedFlow:  func(s *item) { s.QosFlowsToBeSetupList[0].QFI = s.QosFlowsToBeSetupList[1].QFI },
	} {
		w := newWorld(t)
		w.Start(tn.A, w.ue, w.to(tn.B))
		altered(w, func(m *xnap.HandoverRequest) { alter(&m.UEContextInfoHORequest.PduSessionResourcesToBeSetupList[0]) })
		w.Run()
		assert.Equal(t, []procedure.Loss{{Session: 1, Cause: cause}}, w.prepared().Lost)
	}
}

func TestPlanWithNoSessionLeftIsAFailure(t *testing.T) {
	w := newWorld(t)
	w.prepareBy(w.to(tn.B), func(p *procedure.Plan) {
		p.RefuseSession(1, procedure.CauseReduceLoad)
		p.RefuseSession(2, procedure.CauseReduceLoad)
	})
	w.refusedWith(xnap.CauseRadioNetworkLayerReduceLoadInServingCell)
}

func TestAlternativeQoSNeedsNotificationControl(t *testing.T) {
	admit := func(notify bool) (*world, xnap.PDUSessionResourceAdmittedInfo) {
		w := withTarget(t, capacity(70_000), func(ue *procedure.UE) {
			gbr := ue.Session(2).Flow(8).GBR
			gbr.Notify, gbr.Alternatives = notify, []procedure.Alternative{
				{Index: 1, Guaranteed: procedure.BitRates{Downlink: 96_000, Uplink: 96_000}}, {Index: 2, Guaranteed: procedure.BitRates{Downlink: 64_000, Uplink: 32_000}}}
		})
		w.prepare(w.to(tn.B))
		return w, w.ack().PDUSessionResourcesAdmittedList[1].PduSessionResourceAdmittedInfo
	}
	w, info := admit(true)
	assert.Equal(t, xnap.QoSFlowsAdmittedList{{QFI: 7}, {QFI: 8, CurrentQoSParaSetIndex: new(xnap.QoSParaSetIndex(2))}}, info.QosFlowsAdmittedList)
	assert.Equal(t, w.ue.Session(2).Flow(8).GBR, w.plan().UE.Session(2).Flow(8).GBR, "the UE is still given what was asked for")
	assert.Equal(t, procedure.BitRates{Downlink: 64_000, Uplink: 32_000}, w.RAN[tn.B].Usage().Reserved)

	w, info = admit(false)
	assert.Equal(t, xnap.QoSFlowsListWithCause{{QFI: 8, Cause: new(xnap.CauseRadioNetworkLayerNoRadioResourcesAvailableInTargetCell.Cause())}}, info.QosFlowsNotAdmittedList)
	assert.Equal(t, []procedure.Loss{{Session: 2, Flow: new(uint8(8)), Cause: procedure.CauseNoRadioResources}}, w.prepared().Lost)
}

func TestUserPlaneSecurityFollowsThePolicy(t *testing.T) {
	const required, preferred = procedure.NeedRequired, procedure.NeedPreferred
	gNB, noCiphering := func(*procedure.Config) {}, func(c *procedure.Config) { c.UPCiphering = new(false) }
	ableNgENB := func(c *procedure.Config) { c.Type, c.UPIntegrity = ie.NgENB, new(true) }
	for name, c := range map[string]struct {
		target               func(*procedure.Config)
		integrity, ciphering procedure.Need
		want                 procedure.Protection
		refusal              procedure.Cause
	}{
		"required":                      {target: gNB, integrity: required, ciphering: required, want: procedure.Protection{Integrity: true, Ciphering: true}},
		"not needed":                    {target: gNB},
		"preferred, half possible":      {target: noCiphering, integrity: preferred, ciphering: preferred, want: procedure.Protection{Integrity: true}},
		"ciphering not possible":        {target: noCiphering, ciphering: required, refusal: procedure.CauseCipheringNotPossible},
		"integrity at an ng-eNB":        {target: asNgENB, integrity: required, refusal: procedure.CauseIntegrityNotPossible},
		"at an ng-eNB that can do that": {target: ableNgENB, integrity: required, want: procedure.Protection{Integrity: true}},
	} {
		t.Run(name, func(t *testing.T) {
			policy := &procedure.SecurityPolicy{Integrity: c.integrity, Ciphering: c.ciphering,
				UplinkRate: new(ngap.MaximumIntegrityProtectedDataRateBitrate64kbs), DownlinkRate: new(ngap.MaximumIntegrityProtectedDataRateMaximumUERate)}
			w := withTarget(t, c.target, func(ue *procedure.UE) { ue.Session(1).Policy = policy })
			ue := w.Move(tn.A, tn.B, w.ue, w.to(tn.B))
			if c.refusal != 0 {
				assert.Equal(t, []procedure.Loss{{Session: 1, Cause: c.refusal}}, w.prepared().Lost)
				return
			}
			assert.Equal(t, policy, ue.Session(1).Policy)
			assert.Equal(t, c.want, ue.Session(1).Protection)
			transfer, err := tn.Sent[*ngap.PathSwitchRequest](w.Net).PDUSessionResourceToBeSwitchedDLList[0].PathSwitchRequestTransfer.Get()
			require.NoError(t, err)
			told := transfer.UserPlaneSecurityInformation.SecurityResult
			assert.Equal(t, c.want, procedure.Protection{Integrity: told.IntegrityProtectionResult == ngap.IntegrityProtectionResultPerformed,
				Ciphering: told.ConfidentialityProtectionResult == ngap.ConfidentialityProtectionResultPerformed})
		})
	}
}

func TestCancelOfAnImmediateHandoverPassesOverItsListOfCells(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
	altered(w, func(m *xnap.HandoverCancel) { m.TargetCellsToCancel = cells(w.cell(tn.B, 1)) })
	w.empty(tn.B)
}

func TestCancelForAnotherContextIsIgnored(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	source, cause := w.ack().SourceNGRANnodeUEXnAPID, procedure.CauseHandoverCancelled.XnAP()
	w.Inject(tn.A, tn.B, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: source + 1, Cause: cause})
	w.Inject(tn.A, tn.B, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: source, TargetNGRANnodeUEXnAPID: new(w.ack().TargetNGRANnodeUEXnAPID + 1), Cause: cause})
	assert.Empty(t, w.InFlight())
	w.outcomes(tn.B)
}

func TestTargetGivesUpOnAUEThatNeverComes(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	w.Wait(duration(timers.Arrival))
	w.ended(tn.B, procedure.TimedOut, procedure.CauseFailureInTarget)
	w.empty(tn.B)
}

func TestErrorIndicationEndsOnlyTheLinkThatItNames(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	m := &xnap.ErrorIndication{OldNGRANnodeUEXnAPID: new(w.ack().SourceNGRANnodeUEXnAPID + 1), NewNGRANnodeUEXnAPID: &w.ack().TargetNGRANnodeUEXnAPID,
		Cause: new(procedure.CauseUnknownID.XnAP())}
	w.Inject(tn.A, tn.B, m)
	w.outcomes(tn.B)
	*m.OldNGRANnodeUEXnAPID--
	w.Inject(tn.A, tn.B, m)
	w.ended(tn.B, procedure.Aborted, procedure.CauseUnknownID)
	w.empty(tn.B)
}
