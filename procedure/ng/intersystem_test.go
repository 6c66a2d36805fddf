package ng_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
)

func TestHandoverToEPSSpeaksTheTargetsLanguage(t *testing.T) {
	n := trial{to: tn.E, ue: func(ue *procedure.UE) {
		ue.FiveGS.IndexToRFSP = new(ngap.IndexToRFSP(7))
		ue.FiveGS.Restrictions = &ngap.MobilityRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}}
	}, host: func(p *procedure.Plan) { p.RRC = []byte{1, 2, 3} }}.prepared(t)

	required := tn.Sent[*ngap.HandoverRequired](n.Net)
	assert.Equal(t, ngap.HandoverTypeFiveGSToEPS, required.HandoverType)
	assert.Equal(t, new(ngap.NgENBIDMacroNgENBID(5)), required.TargetID.TargeteNBID.GlobalENBID.NgENBID.MacroNgENBID)
	assert.Equal(t, ngap.EPSTAI{PLMNIdentity: tn.PLMN, EPSTAC: 1}, required.TargetID.TargeteNBID.SelectedEPSTAI)
	c := unpack[eNBContainer](t, required.SourceToTargetTransparentContainer)
	assert.Equal(t, s1ap.NewEUTRANCGI(tn.Cell(tn.E).Cell), c.TargetCellID)
	assert.Equal(t, s1ap.ERABInformationList{{ERABID: 5, DLForwarding: new(s1ap.DLForwarding)}, {ERABID: 6}, {ERABID: 7}}, c.ERABInformationList)
	assert.Equal(t, new(s1ap.SubscriberProfileIDforRFP(7)), c.SubscriberProfileIDforRFP)

	request := tn.Sent[*s1ap.HandoverRequest](n.Net)
	assert.Equal(t, s1ap.HandoverTypeFiveGSToEPS, request.HandoverType)
	assert.Equal(t, &s1ap.HandoverRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}, LastNGRANPLMNIdentity: &tn.PLMN}, request.HandoverRestrictionList)
	assert.True(t, n.plan().InterSystem)
	assert.Equal(t, ngap.HandoverTypeFiveGSToEPS, tn.Sent[*ngap.HandoverCommand](n.Net).HandoverType)
	assert.Equal(t, []byte{1, 2, 3}, n.told().RRC)
	require.ErrorIs(t, n.RAN[tn.A].TransferStatus(n.Now, n.atSource, tn.Status(procedure.StageFinal, 1)), procedure.ErrState)
}

func TestHandoverTo5GSSpeaksTheTargetsLanguage(t *testing.T) {
	n := trial{from: tn.E, ue: func(ue *procedure.UE) {
		ue.EPS.SubscriberProfile = new(s1ap.SubscriberProfileIDforRFP(7))
		ue.EPS.Restrictions = &s1ap.HandoverRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}}
	}, host: func(p *procedure.Plan) { p.RRC = []byte{1, 2, 3} }}.prepared(t)

	required := tn.Sent[*s1ap.HandoverRequired](n.Net)
	assert.Equal(t, s1ap.HandoverTypeEPSTo5GS, required.HandoverType)
	assert.Equal(t, &s1ap.TargetNgRanNodeID{GlobalRANNODEID: s1ap.NewGlobalRANNODEID(tn.Cell(tn.B).Node),
		SelectedTAI: s1ap.FiveGSTAI{PLMNidentity: tn.PLMN, FiveGSTAC: 1}}, required.TargetID.TargetgNgRanNodeID)
	c := unpack[sourceContainer](t, required.SourceToTargetTransparentContainer)
	assert.Equal(t, ngap.ERABInformationList{{ERABID: 5, DLForwarding: new(ngap.DLForwarding)}, {ERABID: 6}, {ERABID: 7}}, c.ERABInformationList)
	assert.Nil(t, c.PDUSessionResourceInformationList)
	assert.Equal(t, new(ngap.IndexToRFSP(7)), c.IndexToRFSP)

	request := tn.Sent[*ngap.HandoverRequest](n.Net)
	assert.Equal(t, ngap.HandoverTypeEPSTo5GS, request.HandoverType)
	assert.Equal(t, &ngap.MobilityRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}, LastEUTRANPLMNIdentity: &tn.PLMN}, request.MobilityRestrictionList)
	assert.Nil(t, tn.Sent[*ngap.HandoverRequestAcknowledge](n.Net).NPNAccessInformation)
	assert.Equal(t, s1ap.HandoverTypeEPSTo5GS, tn.Sent[*s1ap.HandoverCommand](n.Net).HandoverType)
	assert.Equal(t, []byte{1, 2, 3}, n.told().RRC)
}

func TestAHomeENBIsNamedAsOne(t *testing.T) {
	n := trial{to: tn.E, target: func(c *procedure.Config) { c.IDBits = 28 }}.prepared(t)
	assert.Equal(t, ngap.TargetHomeENBIDHomeENBID(0x501), tn.Sent[*ngap.HandoverRequired](n.Net).TargetID.TargetHomeENBID.HomeENBID)
	assert.NotEmpty(t, n.told().RRC)
}

// outline gives each flow as session/flow:5QI>E-RAB, with its guaranteed downlink rate.
func outline(ue *procedure.UE) (flows []string) {
	for _, s := range ue.Sessions {
		for _, f := range s.Flows {
			text := fmt.Sprintf("%d/%d:%d", s.ID, f.ID, f.FiveQI)
			if f.HasERAB {
				text += fmt.Sprint(">", f.ERAB)
			}
			if f.GBR != nil {
				text += fmt.Sprint(" ", f.GBR.Guaranteed.Downlink)
			}
			flows = append(flows, text)
		}
	}
	return flows
}

func TestFlowsBecomeERABsAndComeBack(t *testing.T) {
	n := trial{to: tn.E, ue: func(ue *procedure.UE) {
		s := ue.Session(2)
		s.Type, s.Flows = procedure.SessionEthernet, append(s.Flows, *s.Flow(8))
		s.Flows[2].ID = 9
	}}.prepared(t)
	inEPS, _ := n.complete()
	assert.Equal(t, []string{"5/0:9", "6/0:5", "7/0:1 256000"}, outline(inEPS))
	assert.Equal(t, procedure.SessionEthernet, inEPS.Session(6).Type)

	back := n.Move(tn.E, tn.B, inEPS, tn.To(tn.B))
	assert.Equal(t, []string{"1/5:9>5", "1/6:8>5", "2/7:5>6", "2/8:1>7 128000", "2/9:1>7 128000"}, outline(back))
	assert.Equal(t, ie.SNSSAI{SST: 2}, back.Session(2).Slice)
	assert.Equal(t, procedure.SessionEthernet, back.Session(2).Type)

	assert.Equal(t, []string{"1/5:9>5", "2/6:5>6", "2/7:1>7 128000"}, outline(to5GS.prepared(t).plan().UE), "E-RABs that began in EPS")
}

func TestRequiredIntegrityIsNotLostBetweenSystems(t *testing.T) {
	required := withPolicy(procedure.NeedRequired, procedure.NeedPreferred)
	n := trial{to: tn.E, ue: required}.prepared(t)
	assert.Equal(t, []procedure.Loss{{Session: 1, Cause: procedure.CauseIntegrityNotPossible}}, n.told().Lost)
	assert.True(t, trial{from: tn.E, ue: required}.prepared(t).plan().UE.Session(1).Protection.Integrity)
}

func TestWhatCannotChangeSystemIsReleased(t *testing.T) {
	unmapped := func(session uint8, flows ...uint8) func(*procedure.UE) {
		return func(ue *procedure.UE) {
			for _, id := range flows {
				ue.Session(session).Flow(id).HasERAB = false
			}
		}
	}
	refuse := func(id uint8) func(*procedure.Plan) {
		return func(p *procedure.Plan) { p.RefuseSession(id, procedure.CauseNoRadioResources) }
	}
	failed := func(id uint8) procedure.Loss {
		return procedure.Loss{Session: id, Cause: procedure.CauseFailureInTarget}
	}
	for name, c := range map[string]struct {
		trial
		lost []procedure.Loss
		left []uint8
	}{
		"a session without E-RABs": {trial{to: tn.E, ue: unmapped(1, 5, 6)}, []procedure.Loss{failed(1)}, []uint8{6, 7}},
		"a flow without one":       {trial{to: tn.E, ue: unmapped(2, 8)}, []procedure.Loss{lostFlow(2, 8, procedure.CauseInterSystemHandover)}, []uint8{5, 6}},
		"a session's only E-RAB":   {trial{to: tn.E, host: refuse(5)}, []procedure.Loss{{Session: 1, Cause: procedure.CauseNoRadioResources}}, []uint8{6, 7}},
		"one E-RAB of a forwarded session": {trial{to: tn.E, host: refuse(7), ue: func(ue *procedure.UE) { ue.Session(2).Flow(7).ForwardDownlink = true }},
			[]procedure.Loss{lostFlow(2, 8, procedure.CauseFailureInTarget)}, []uint8{5, 6}},

		"an E-RAB without a session": {trial{from: tn.E, ue: func(ue *procedure.UE) { ue.Session(5).Mapping = nil }}, []procedure.Loss{failed(5)}, []uint8{2}},
		"the E-RABs of a session":    {trial{from: tn.E, host: refuse(2)}, []procedure.Loss{failed(6), failed(7)}, []uint8{1}},
		"the E-RAB of a flow":        {trial{from: tn.E, target: withCapacity(0)}, []procedure.Loss{failed(7)}, []uint8{1, 2}},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.prepared(t)
			assert.Equal(t, c.lost, n.told().Lost)
			atTarget, atCore := n.complete()
			assert.Equal(t, c.left, sessionIDs(atTarget))
			assert.Equal(t, c.left, sessionIDs(atCore))
		})
	}
	n := trial{to: tn.E, ue: func(ue *procedure.UE) { unmapped(1, 5, 6)(ue); unmapped(2, 7, 8)(ue) }}.attach(t)
	require.ErrorIs(t, n.begin(), procedure.ErrNoSession)
}

// The gateways, each with an address of its own, give their first tunnel.
var (
	atUPF = ie.Tunnel{Address: ie.MustParseAddress("192.0.2.101"), TEID: 1}
	atSGW = ie.Tunnel{Address: ie.MustParseAddress("192.0.2.102"), TEID: 1}
)

func (tr trial) throughGateways(t *testing.T, upf, sgw ie.Tunnel) *network {
	t.Helper()
	tr.host = numberTunnels
	n := tr.attach(t)
	n.SMF.Address, n.SGW.Address = upf.Address, sgw.Address
	return n.prepare()
}

func downlink(t ie.Tunnel) procedure.Tunnels { return procedure.Tunnels{Downlink: t} }

func TestForwardingToEPS(t *testing.T) {
	atENB, flows := tunnelFor(procedure.ForForwardedDownlink, 0), procedure.FlowsOf(5, 6)
	t.Run("direct, for each E-RAB", func(t *testing.T) {
		n := trial{to: tn.E, decision: direct}.throughGateways(t, atUPF, atSGW)
		assert.Equal(t, []procedure.Forwarding{{Session: 1, Flows: flows, ERABs: []procedure.BearerForwarding{{ID: 5, Tunnels: downlink(atENB)}}}}, n.told().Forwarding)
		assert.Len(t, tn.Sent[*ngap.HandoverCommand](n.Net).PDUSessionResourceHandoverList, 1, "a session without a tunnel is not listed")
	})
	t.Run("indirect, through the UPF and then the S-GW", func(t *testing.T) {
		n := toEPS.throughGateways(t, atUPF, atSGW)
		assert.Equal(t, []procedure.Forwarding{{Session: 1, Flows: flows, Tunnels: downlink(atUPF)}}, n.told().Forwarding)
		assert.Equal(t, downlink(atSGW), tn.Last[*procedure.SessionRequest](n.Net, tn.AMF).Forwarding.ERABs[0].Tunnels)
		assert.Equal(t, downlink(atENB), tn.Last[*procedure.SessionRequest](n.Net, tn.MME).Forwarding.Tunnels)
	})
	t.Run("none", func(t *testing.T) {
		for _, n := range []*network{toEPS.throughGateways(t, ie.Tunnel{}, atSGW), toEPS.throughGateways(t, atUPF, ie.Tunnel{})} {
			assert.Empty(t, n.told().Lost)
			assert.Nil(t, tn.Sent[*ngap.HandoverCommand](n.Net).PDUSessionResourceHandoverList)
		}
	})
}

func TestForwardingTo5GS(t *testing.T) {
	accepted := ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 5, DataForwardingAccepted: new(ngap.DataForwardingAccepted)}}
	t.Run("direct, for each E-RAB", func(t *testing.T) {
		n, atGNB := trial{from: tn.E, decision: direct}.throughGateways(t, atUPF, atSGW), tunnelFor(procedure.ForForwardedERAB, 5)
		assert.Equal(t, ngap.DataForwardingResponseERABList{{ERABID: 5, DLForwardingUPTNLInformation: *endpoint(atGNB)}}, n.admitted(1).DataForwardingResponseERABList)
		assert.Equal(t, accepted, n.admitted(1).QosFlowSetupResponseList)
		assert.Nil(t, n.admitted(1).DLForwardingUPTNLInformation)
		assert.Equal(t, []procedure.Forwarding{{Session: 5, Tunnels: downlink(atGNB)}}, n.told().Forwarding)
	})
	t.Run("indirect, through the S-GW and then the UPF", func(t *testing.T) {
		n := to5GS.throughGateways(t, atUPF, atSGW)
		assert.Equal(t, endpoint(tunnelFor(procedure.ForForwardedDownlink, 0)), n.admitted(1).DLForwardingUPTNLInformation)
		assert.Equal(t, accepted, n.admitted(1).QosFlowSetupResponseList)
		assert.Nil(t, n.admitted(1).DataForwardingResponseERABList)
		assert.Equal(t, []procedure.Forwarding{{Session: 5, Tunnels: downlink(atSGW)}}, n.told().Forwarding)
		assert.Equal(t, downlink(atUPF), tn.Last[*procedure.SessionRequest](n.Net, tn.MME).Forwarding.Tunnels)
	})
	t.Run("none", func(t *testing.T) {
		n := to5GS.throughGateways(t, ie.Tunnel{}, atSGW)
		assert.Equal(t, ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 5}}, n.admitted(1).QosFlowSetupResponseList)
		assert.Empty(t, n.told().Forwarding)
		assert.Empty(t, n.told().Lost)
	})
}

func TestACAGCellTellsTheAMFItsGroupsForAUEFromEPS(t *testing.T) {
	n := trial{from: tn.E, target: asCAGCell}.prepared(t)
	m := tn.Last[*procedure.Prepared](n.Net, tn.AMF).Message.(*ngap.HandoverRequestAcknowledge)
	assert.Equal(t, &ngap.NPNAccessInformation{PNINPNAccessInformation: ngap.CellCAGList{17, 18}}, m.NPNAccessInformation)
}

func TestALogicalErrorInTheCommandCancelsTheHandover(t *testing.T) {
	for name, tr := range map[string]trial{
		"a session for EPS without a tunnel": {to: tn.E, wire: on(func(m *ngap.HandoverCommand) {
			m.PDUSessionResourceHandoverList[0].HandoverCommandTransfer = ngap.Contain(new(ngap.HandoverCommandTransfer))
		})},
		"no NAS parameters for EPS": {to: tn.E, wire: on(func(m *ngap.HandoverCommand) { m.NASSecurityParametersFromNGRAN = nil })},
		"another type on NG":        {wire: on(func(m *ngap.HandoverCommand) { m.HandoverType = ngap.HandoverTypeFiveGSToEPS })},
		"an unreadable container":   {wire: on(func(m *ngap.HandoverCommand) { m.TargetToSourceTransparentContainer = []byte{0, 9} })},
		"an E-RAB with half a tunnel": {from: tn.E, to: tn.F, wire: on(func(m *s1ap.HandoverCommand) {
			m.ERABSubjecttoDataForwardingList[0].DLGTPTEID = nil
		})},
		"another type on S1": {from: tn.E, wire: on(func(m *s1ap.HandoverCommand) { m.HandoverType = s1ap.HandoverTypeIntraLTE })},
	} {
		t.Run(name, func(t *testing.T) {
			n := tr.prepared(t)
			assert.Empty(t, tn.Events[*procedure.Prepared](n.Net, n.from))
			assert.Len(t, tn.Events[*procedure.Fault](n.Net, n.from), 1)
			assert.Equal(t, []procedure.Outcome{procedure.Refused}, n.Outcomes(n.from))
			assert.Equal(t, procedure.CauseSemanticError, n.causeOf("HandoverCancel"))
			assert.Equal(t, []procedure.Outcome{procedure.Cancelled}, n.Outcomes(n.to))
			assert.Equal(t, []procedure.Peer{n.from, tn.CoreOf(n.from)}, n.Holders())
		})
	}
}
