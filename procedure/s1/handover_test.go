package s1_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/s1ap"
)

// prepared lets eNB E get the answer to a handover, and returns its context and the MME's.
func prepared(t *testing.T, n *tn.Net, h procedure.Handover, changes ...func(*procedure.UE)) (atENB, atMME *procedure.UE) {
	t.Helper()
	atENB, atMME = n.Attach(tn.E, 1, changes...)
	n.Start(tn.E, atENB, h)
	n.Run()
	return atENB, atMME
}

func TestRequiredNamesTheUEItsTargetAndEveryERAB(t *testing.T) {
	n, h := tn.New(t), tn.To(tn.F)
	h.Cause, h.DirectPath, h.DAPS = procedure.CauseReduceLoad, true, []uint8{6}
	prepared(t, n, h)
	m := tn.Sent[*s1ap.HandoverRequired](n)
	assert.Equal(t, &s1ap.HandoverRequired{
		MMEUES1APID: 1001, ENBUES1APID: 1, HandoverType: s1ap.HandoverTypeIntraLTE, Cause: s1ap.CauseRadioNetworkReduceLoadInServingCell.Cause(),
		TargetID: s1ap.TargetID{TargeteNBID: &s1ap.TargeteNBID{
			GlobalENBID: s1ap.NewGlobalENBID(ie.NodeID{PLMN: tn.PLMN, Type: ie.ENB, Bits: 20, ID: 6}), SelectedTAI: s1ap.TAI{PLMNidentity: tn.PLMN, TAC: 1}}},
		DirectForwardingPathAvailability:   new(s1ap.DirectForwardingPathAvailability),
		SourceToTargetTransparentContainer: tn.Sent[*s1ap.HandoverRequest](n).SourceToTargetTransparentContainer,
	}, m)
	proposed, address := new(s1ap.DLForwarding), new(tn.Config(tn.E).UserPlane)
	assert.Equal(t, s1ap.ERABInformationList{
		{ERABID: 5, DLForwarding: proposed, SourceTransportLayerAddress: address},
		{ERABID: 6, DLForwarding: proposed, SourceTransportLayerAddress: address, DAPSRequestInfo: new(s1ap.DAPSRequestInfo)},
		{ERABID: 7},
	}, tn.Last[*procedure.Plan](n, tn.F).Source.S1.ERABInformationList)
}

func TestMMERequestsEachERABAsItHoldsIt(t *testing.T) {
	const beyond = 10_000_000_001 // what needs the second IE of a rate
	n := tn.New(t)
	_, atMME := prepared(t, n, tn.To(tn.F), func(ue *procedure.UE) {
		ue.AMBR = procedure.BitRates{Downlink: beyond, Uplink: beyond - 1}
		ue.Session(5).Type, ue.Session(6).Type, ue.Session(6).NoForwarding = procedure.SessionUnstructured, procedure.SessionEthernet, true
		ue.Session(6).Policy = &procedure.SecurityPolicy{Integrity: procedure.NeedPreferred, Ciphering: procedure.NeedPreferred}
		ue.Session(7).Flows[0].ARP = procedure.ARP{Priority: 2, Preemptable: true}
		ue.Session(7).Flows[0].GBR = &procedure.GBR{Guaranteed: procedure.BitRates{Downlink: beyond, Uplink: 1}, Maximum: procedure.BitRates{Downlink: beyond + 1, Uplink: beyond + 2}}
	})
	m := tn.Sent[*s1ap.HandoverRequest](n)
	assert.Equal(t, s1ap.UEAggregateMaximumBitrate{UEaggregateMaximumBitRateDL: beyond - 1, UEaggregateMaximumBitRateUL: beyond - 1,
		ExtendedUEaggregateMaximumBitRateDL: new(s1ap.ExtendedBitRate(beyond))}, m.UEaggregateMaximumBitrate)
	assert.Equal(t, s1ap.AllocationAndRetentionPriority{PriorityLevel: 2,
		PreEmptionCapability: s1ap.PreEmptionCapabilityShallNotTriggerPreEmption, PreEmptionVulnerability: s1ap.PreEmptionVulnerabilityPreEmptable,
	}, m.ERABToBeSetupListHOReq[2].ERABlevelQosParameters.AllocationRetentionPriority)

	ue := n.Arrive(tn.F)
	n.Run()
	assert.Equal(t, atMME.AMBR, ue.AMBR)
	assert.Equal(t, atMME.Security.Capabilities, ue.Security.Capabilities)
	require.Len(t, ue.Sessions, 3)
	for i, want := range atMME.Sessions { // which now has the target's downlink tunnels
		want.Mapping, want.Protection.Ciphering = nil, true
		assert.Equal(t, want, ue.Sessions[i])
	}
}

func TestSourceENBLearnsTheTunnelsAndLossesOfTheCommand(t *testing.T) {
	own := tn.Config(tn.F).UserPlane
	for address, direct := range map[ie.TransportAddress]bool{own: true, tn.Gateway: false} {
		n, h := tn.New(t), tn.To(tn.F)
		n.Slow[tn.F], h.DirectPath = true, direct
		prepared(t, n, h)
		plan := tn.Last[*procedure.Plan](n, tn.F)
		n.RAN[tn.F].Admission().Fill(plan)
		plan.RRC, plan.CEModeB = []byte{1, 2, 3}, direct
		plan.ForwardingOf(5).Tunnels = procedure.Tunnels{Downlink: ie.Tunnel{Address: own, TEID: 1}, Uplink: ie.Tunnel{Address: own, TEID: 2}}
		plan.RefuseSession(7, procedure.CauseNoRadioResources)
		require.NoError(t, n.RAN[tn.F].Accept(n.Now, plan))
		n.Run()

		assert.Equal(t, procedure.Reply{
			RRC: []byte{1, 2, 3}, Lost: []procedure.Loss{{Session: 7, Cause: procedure.CauseNoRadioResources}},
			Forwarding: []procedure.Forwarding{{Session: 5,
				Tunnels: procedure.Tunnels{Downlink: ie.Tunnel{Address: address, TEID: 1}, Uplink: ie.Tunnel{Address: address, TEID: 2}}}},
		}, tn.Last[*procedure.Prepared](n, tn.E).Reply)
		acknowledge := tn.Last[*procedure.Prepared](n, tn.MME).Message.(*s1ap.HandoverRequestAcknowledge)
		assert.Equal(t, plan.CEModeB, acknowledge.CEModeBSupportIndicator != nil)
	}
}

func TestMMEStatesTheUEsStandingInTheTargetsGroup(t *testing.T) {
	member, stranger := new(s1ap.CSGMembershipStatusMember), new(s1ap.CSGMembershipStatusNotMember)
	for name, c := range map[string]struct {
		mode      procedure.CSGMode
		memberOf  s1ap.CSGId
		emergency []uint8
		want      *s1ap.CSGMembershipStatus // nil if the MME refuses
	}{
		"a member of a closed cell":   {procedure.CSGClosed, 17, nil, member},
		"a member of a hybrid cell":   {procedure.CSGHybrid, 17, nil, member},
		"a stranger in a hybrid cell": {procedure.CSGHybrid, 18, nil, stranger},
		"a stranger in a closed cell": {procedure.CSGClosed, 18, nil, nil},
		"a stranger in an emergency":  {procedure.CSGClosed, 18, []uint8{8}, stranger},
	} {
		t.Run(name, func(t *testing.T) {
			h := tn.To(tn.F)
			h.Target.CSG = &procedure.CSG{ID: 17, Mode: c.mode}
			n := tn.New(t, tn.With(tn.F, func(config *procedure.Config) { config.Cells[0].CSG = h.Target.CSG }),
				func(_ procedure.Peer, config *procedure.Config) { config.EmergencyARP = c.emergency })
			prepared(t, n, h, func(ue *procedure.UE) { ue.EPS.MemberOf = []s1ap.CSGId{c.memberOf} })
			assert.Equal(t, c.mode == procedure.CSGHybrid, tn.Sent[*s1ap.HandoverRequired](n).CellAccessMode != nil)
			if c.want == nil {
				assert.Equal(t, []string{"HandoverRequired", "HandoverPreparationFailure"}, n.Names())
				return
			}
			assert.Equal(t, new(s1ap.CSGId(17)), tn.Sent[*s1ap.HandoverRequest](n).CSGId)
			assert.Equal(t, c.want, tn.Sent[*s1ap.HandoverRequest](n).CSGMembershipStatus)
			assert.Empty(t, tn.Last[*procedure.Prepared](n, tn.E).Lost)
		})
	}
}

func TestTheRestrictionListRulesOutAnENBsNextTarget(t *testing.T) {
	type list = s1ap.HandoverRestrictionList
	core := func(barred s1ap.CNType) list {
		return list{ServingPLMN: tn.PLMN, CNTypeRestrictions: s1ap.CNTypeRestrictions{{PLMNIdentity: tn.PLMN, CNType: barred}}}
	}
	for name, c := range map[string]struct {
		list
		barred []procedure.Peer
	}{
		"another PLMN":      {list{ServingPLMN: otherPLMN}, []procedure.Peer{tn.F, tn.A}},
		"an equivalent one": {list{ServingPLMN: otherPLMN, EquivalentPLMNs: []ie.PLMN{tn.PLMN}}, nil},
		"the tracking area": {list{ServingPLMN: tn.PLMN, ForbiddenTAs: s1ap.ForbiddenTAs{{PLMNIdentity: tn.PLMN, ForbiddenTACs: []ie.TAC{1}}}}, []procedure.Peer{tn.F}},
		"no NR":             {list{ServingPLMN: tn.PLMN, NRrestrictionin5GS: new(s1ap.NRrestrictionin5GS)}, []procedure.Peer{tn.A}},
		"no 5GC":            {core(s1ap.CNTypeFiveGCForbidden), []procedure.Peer{tn.A}},
		"no EPC":            {core(s1ap.CNTypeEPCForbiddden), []procedure.Peer{tn.F}},
	} {
		t.Run(name, func(t *testing.T) {
			barred := func(emergency ...uint8) (targets []procedure.Peer) {
				config, ue := tn.Config(tn.E), tn.UE(tn.E, 1)
				config.EmergencyARP, ue.EPS.Restrictions = emergency, &c.list
				for _, to := range []procedure.Peer{tn.F, tn.A} {
					if _, err := s1.StartSource(must(procedure.NewEnv(config)), tn.Start, ue, tn.To(to)); err != nil {
						require.ErrorIs(t, err, procedure.ErrForbidden)
						targets = append(targets, to)
					}
				}
				return targets
			}
			assert.Equal(t, c.barred, barred())
			assert.Empty(t, barred(8), "in an emergency")
		})
	}
}

func TestStatusUsesTheCountThatFitsEachLength(t *testing.T) {
	few, exactly := new(ie.Bits(0b101, 3)), new(ie.BitsFrom(bytes.Repeat([]byte{0xa5}, 512), 4096))
	bearer := func(id, bits uint8, received *ie.BitString) procedure.BearerStatus {
		return procedure.BearerStatus{ID: id, Received: received,
			Uplink: procedure.Count{Value: 0xfedcba98, SNBits: bits}, Downlink: procedure.Count{Value: 1<<bits + 2, SNBits: bits}}
	}
	bearers := []procedure.BearerStatus{bearer(5, 12, exactly), bearer(6, 15, few), bearer(7, 18, few)}
	n := tn.New(t)
	ue, _ := prepared(t, n, tn.To(tn.F))
	require.NoError(t, n.RAN[tn.E].TransferStatus(n.Now, ue, procedure.Status{Bearers: bearers}))
	n.Run()

	assert.Equal(t, s1ap.BearersSubjectToStatusTransferList{{
		ERABID: 5, ReceiveStatusofULPDCPSDUs: exactly,
		ULCOUNTvalue: s1ap.COUNTvalue{PDCPSN: 0xa98, HFN: 0xfedcb}, DLCOUNTvalue: s1ap.COUNTvalue{PDCPSN: 2, HFN: 1},
	}, {
		ERABID: 6, ReceiveStatusOfULPDCPSDUsExtended: few,
		ULCOUNTValueExtended: &s1ap.COUNTValueExtended{PDCPSNExtended: 0x3a98, HFNModified: 0x1fdb9},
		DLCOUNTValueExtended: &s1ap.COUNTValueExtended{PDCPSNExtended: 2, HFNModified: 1},
	}, {
		ERABID: 7, ReceiveStatusOfULPDCPSDUsPDCPSNlength18: few,
		ULCOUNTValuePDCPSNlength18: &s1ap.COUNTvaluePDCPSNlength18{PDCPSNlength18: 0xba98, HFNforPDCPSNlength18: 0x3fb7},
		DLCOUNTValuePDCPSNlength18: &s1ap.COUNTvaluePDCPSNlength18{PDCPSNlength18: 2, HFNforPDCPSNlength18: 1},
	}}, tn.Sent[*s1ap.MMEStatusTransfer](n).ENBStatusTransferTransparentContainer.BearersSubjectToStatusTransferList)
	assert.Equal(t, bearers, tn.Last[*procedure.StatusReceived](n, tn.F).Bearers)
}

func TestAnotherMMETakesTheUEOverByHandOff(t *testing.T) {
	const second = "MME2"
	n := tn.New(t)
	far := tn.To(tn.F)
	far.Target.Node.ID++
	require.NoError(t, n.Core[tn.MME].Connect(node.Link{Peer: second, Nodes: []ie.NodeID{far.Target.Node}}))
	_, atMME := n.Attach(tn.E, 1)
	next := atMME.Security.Chain.Next()
	n.Start(tn.E, n.RAN[tn.E].UE(1), far)
	n.Step("HandoverRequired")

	// The second MME is a machine alone, and the test plays its eNB.
	env := must(procedure.NewEnv(procedure.Config{}))
	mme := s1.NewCore(env, nil, func(ie.NodeID, ie.TAI) (procedure.Route, bool) { return procedure.Route{Peer: "far"}, true })
	require.NoError(t, mme.Relocate(n.Now, tn.MME, n.Take("RelocationRequest").Relocation))
	m := slices.Collect(env.Effects())[0].(*procedure.Send).Message.(*s1ap.HandoverRequest)
	assert.Equal(t, s1ap.HandoverTypeIntraLTE, m.HandoverType)
	assert.Equal(t, s1ap.SecurityContext{NextHopChainingCount: 1, NextHopParameter: next.NH}, m.SecurityContext)

	acknowledge := ask(t, func(r *request) { r.MMEUES1APID, r.config.Forwarding = m.MMEUES1APID, new(false) }).acknowledge
	mme.Receive(n.Now, "far", acknowledge)
	mme.Receive(n.Now, "far", &s1ap.HandoverNotify{MMEUES1APID: m.MMEUES1APID, ENBUES1APID: acknowledge.ENBUES1APID, EUTRANCGI: s1ap.NewEUTRANCGI(far.Target.Cell)})
	for effect := range env.Effects() {
		if handOff, ok := effect.(*procedure.HandOff); ok {
			n.Deliver(tn.Flight{From: second, To: tn.MME, Relocation: handOff.Message})
		}
	}
	assert.Empty(t, n.Holders())
	assert.Equal(t, []procedure.Outcome{procedure.Completed}, n.Outcomes(tn.E))
	assert.Equal(t, procedure.Connection{Peer: "far", CoreID: uint64(m.MMEUES1APID), RANID: uint32(acknowledge.ENBUES1APID)}, mme.UE().Connection)
	assert.Equal(t, next, mme.UE().Security.Chain)
}
