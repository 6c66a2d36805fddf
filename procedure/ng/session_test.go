package ng_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

// losses returns what the target's acknowledge says has failed, sessions first.
func (n *network) losses() (lost []procedure.Loss) {
	m := tn.Sent[*ngap.HandoverRequestAcknowledge](n.Net)
	for _, item := range m.PDUSessionResourceFailedToSetupListHOAck {
		cause := get(n.t, item.HandoverResourceAllocationUnsuccessfulTransfer).Cause
		lost = append(lost, procedure.Loss{Session: uint8(item.PDUSessionID), Cause: procedure.CauseFromNGAP(cause)})
	}
	for _, item := range m.PDUSessionResourceAdmittedList {
		for _, flow := range n.admitted(item.PDUSessionID).QosFlowFailedToSetupList {
			lost = append(lost, lostFlow(uint8(item.PDUSessionID), uint8(flow.QosFlowIdentifier), procedure.CauseFromNGAP(flow.Cause)))
		}
	}
	return lost
}

func lostFlow(session, flow uint8, cause procedure.Cause) procedure.Loss {
	return procedure.Loss{Session: session, Flow: &flow, Cause: cause}
}

func withPolicy(integrity, ciphering procedure.Need) func(*procedure.UE) {
	return func(ue *procedure.UE) {
		ue.Sessions[0].Policy = &procedure.SecurityPolicy{Integrity: integrity, Ciphering: ciphering}
	}
}

func withCapacity(rate uint64) func(*procedure.Config) {
	return func(c *procedure.Config) { c.GBRCapacity = &rate }
}

func TestTargetFailsOnlyTheSessionOrFlowAtFault(t *testing.T) {
	first := func(cause procedure.Cause) procedure.Loss { return procedure.Loss{Session: 1, Cause: cause} }
	delayCritical := func(ue *procedure.UE) {
		ue.Session(2).Flow(8).Details = &ngap.QosFlowSetupRequestItem{QosFlowLevelQosParameters: ngap.QosFlowLevelQosParameters{QosCharacteristics: ngap.QosCharacteristics{
			Dynamic5QI: &ngap.Dynamic5QIDescriptor{PriorityLevelQos: 1, DelayCritical: new(ngap.DelayCriticalDelayCritical), AveragingWindow: new(ngap.AveragingWindow(2000))}}}}
	}
	rival := func(priority uint8) func(*procedure.UE) {
		return func(ue *procedure.UE) {
			f := ue.Session(1).Flow(6)
			f.FiveQI, f.GBR, f.ARP.Priority = 1, ue.Session(2).Flow(8).GBR, priority
		}
	}
	for name, c := range map[string]struct {
		trial
		want procedure.Loss
	}{
		"a slice that the cell lacks": {trial{target: func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 2}} }}, first(procedure.CauseSliceNotSupported)},
		"a repeated session": {trial{wire: on(func(m *ngap.HandoverRequest) {
			m.PDUSessionResourceSetupListHOReq = append(m.PDUSessionResourceSetupListHOReq, m.PDUSessionResourceSetupListHOReq[0])
		})}, first(procedure.CauseRepeatedSession)},
		"a transfer that cannot be read": {trial{wire: on(func(m *ngap.HandoverRequest) {
			m.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer.Bytes = []byte{0}
		})}, first(procedure.CauseTransferSyntaxError)},
		"no session AMBR":        {trial{ue: func(ue *procedure.UE) { ue.Session(1).AMBR = nil }}, first(procedure.CauseInvalidQoS)},
		"integrity at an ng-eNB": {trial{target: asNgENB, ue: withPolicy(procedure.NeedRequired, procedure.NeedRequired)}, first(procedure.CauseIntegrityNotPossible)},
		"ciphering that the node cannot do": {trial{target: func(c *procedure.Config) { c.UPCiphering = new(false) },
			ue: withPolicy(procedure.NeedRequired, procedure.NeedRequired)}, first(procedure.CauseCipheringNotPossible)},
		"the last flow": {trial{host: func(p *procedure.Plan) {
			p.RefuseFlow(1, 5, procedure.CauseOverload)
			p.RefuseFlow(1, 6, procedure.CauseNoRadioResources)
		}}, first(procedure.CauseNoRadioResources)},

		"a repeated flow": {trial{wire: inSetup(t, func(s *ngap.PDUSessionResourceSetupRequestTransfer) {
			s.QosFlowSetupRequestList = append(s.QosFlowSetupRequestList, s.QosFlowSetupRequestList[1])
		})}, lostFlow(1, 6, procedure.CauseRepeatedFlow)},
		"a GBR flow without rates":              {trial{ue: func(ue *procedure.UE) { ue.Session(2).Flow(8).GBR = nil }}, lostFlow(2, 8, procedure.CauseInvalidQoS)},
		"delay-critical without a burst volume": {trial{ue: delayCritical}, lostFlow(2, 8, procedure.CauseInvalidQoS)},
		"beyond the capacity":                   {trial{target: withCapacity(127_999)}, lostFlow(2, 8, procedure.CauseNoRadioResources)},
		"the later of two equals":               {trial{target: withCapacity(128_000), ue: rival(8)}, lostFlow(2, 8, procedure.CauseNoRadioResources)},
		"the lower priority":                    {trial{target: withCapacity(128_000), ue: rival(9)}, lostFlow(1, 6, procedure.CauseNoRadioResources)},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.prepared(t)
			assert.Equal(t, []procedure.Loss{c.want}, n.losses())
			assert.Equal(t, []procedure.Loss{c.want}, n.told().Lost)
			atTarget, atCore := n.complete()
			if c.want.Flow != nil {
				assert.Len(t, n.admitted(ngap.PDUSessionID(c.want.Session)).QosFlowSetupResponseList, 1)
				assert.Nil(t, atTarget.Session(c.want.Session).Flow(*c.want.Flow))
			} else {
				assert.Equal(t, []uint8{2}, sessionIDs(atTarget))
				assert.Equal(t, []uint8{2}, sessionIDs(atCore))
			}
		})
	}
}

func withAlternatives(notify bool) func(*procedure.UE) {
	return func(ue *procedure.UE) {
		gbr := ue.Session(2).Flow(8).GBR
		gbr.Notify = notify
		for i, rate := range []uint64{96_000, 64_000, 32_000} {
			gbr.Alternatives = append(gbr.Alternatives, procedure.Alternative{Index: uint8(i + 1), Guaranteed: procedure.BitRates{Downlink: rate, Uplink: rate}})
		}
	}
}

func TestTargetNamesTheAlternativeQoSThatFits(t *testing.T) {
	n := trial{target: withCapacity(70_000), ue: withAlternatives(true)}.prepared(t)
	assert.Equal(t, ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 7}, {QosFlowIdentifier: 8, CurrentQoSParaSetIndex: new(ngap.AlternativeQoSParaSetIndex(2))}},
		n.admitted(2).QosFlowSetupResponseList)

	n = trial{target: withCapacity(70_000), ue: withAlternatives(false)}.prepared(t)
	assert.Equal(t, []procedure.Loss{lostFlow(2, 8, procedure.CauseNoRadioResources)}, n.losses(), "without notification control")
}

func TestTargetReportsTheProtectionThatItPerforms(t *testing.T) {
	unable := func(c *procedure.Config) { c.UPIntegrity, c.UPCiphering = new(false), new(false) }
	for name, c := range map[string]struct {
		trial
		want procedure.Protection
	}{
		"required":              {trial{ue: withPolicy(procedure.NeedRequired, procedure.NeedRequired)}, procedure.Protection{Integrity: true, Ciphering: true}},
		"integrity alone":       {trial{ue: withPolicy(procedure.NeedPreferred, procedure.NeedNone)}, procedure.Protection{Integrity: true}},
		"ciphering alone":       {trial{ue: withPolicy(procedure.NeedNone, procedure.NeedPreferred)}, procedure.Protection{Ciphering: true}},
		"preferred, but unable": {trial{ue: withPolicy(procedure.NeedPreferred, procedure.NeedPreferred), target: unable}, procedure.Protection{}},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.prepared(t)
			result := n.admitted(1).SecurityResult
			require.NotNil(t, result)
			assert.Equal(t, c.want, procedure.Protection{
				Integrity: result.IntegrityProtectionResult == ngap.IntegrityProtectionResultPerformed,
				Ciphering: result.ConfidentialityProtectionResult == ngap.ConfidentialityProtectionResultPerformed,
			})
			assert.Equal(t, c.want, n.plan().UE.Session(1).Protection)
		})
	}
}

// numberTunnels gives each tunnel a TEID from which its use can be told.
func numberTunnels(p *procedure.Plan) {
	for use, t := range p.Tunnels() {
		*t = tunnelFor(use.Purpose, use.Bearer)
	}
}

func tunnelFor(purpose procedure.TunnelPurpose, bearer uint8) ie.Tunnel {
	return tunnel(1<<16 | ie.TEID(purpose)<<8 | ie.TEID(bearer))
}

func TestTargetAcceptsForwardingAsProposed(t *testing.T) {
	at := func(purpose procedure.TunnelPurpose, bearer uint8) *ngap.UPTransportLayerInformation {
		return endpoint(tunnelFor(purpose, bearer))
	}
	none := ngap.HandoverRequestAcknowledgeTransfer{
		DLNGUUPTNLInformation: *at(procedure.ForDownlink, 0), QosFlowSetupResponseList: ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 5}, {QosFlowIdentifier: 6}}}
	downlink := none
	downlink.QosFlowSetupResponseList = ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 5, DataForwardingAccepted: new(ngap.DataForwardingAccepted)}, {QosFlowIdentifier: 6}}
	downlink.DLForwardingUPTNLInformation = at(procedure.ForForwardedDownlink, 0)
	downlink.DataForwardingResponseDRBList = ngap.DataForwardingResponseDRBList{{DRBID: 1, DLForwardingUPTNLInformation: at(procedure.ForForwardedDRB, 1)}}
	both := downlink
	both.ULForwardingUPTNLInformation = at(procedure.ForForwardedUplink, 0)
	both.DataForwardingResponseDRBList = ngap.DataForwardingResponseDRBList{
		{DRBID: 1, DLForwardingUPTNLInformation: at(procedure.ForForwardedDRB, 1), ULForwardingUPTNLInformation: at(procedure.ForForwardedDRBUplink, 1)}}
	for name, c := range map[string]struct {
		trial
		want ngap.HandoverRequestAcknowledgeTransfer
	}{
		"downlink":          {trial{}, downlink},
		"both ways":         {trial{ue: func(ue *procedure.UE) { ue.Session(1).Flow(6).ForwardUplink = true }}, both},
		"not proposed":      {trial{ue: func(ue *procedure.UE) { ue.Session(1).Flow(5).ForwardDownlink = false }}, none},
		"not possible":      {trial{ue: func(ue *procedure.UE) { ue.Session(1).NoForwarding = true }}, none},
		"a node without it": {trial{target: func(c *procedure.Config) { c.Forwarding = new(false) }}, none},
		"the host declines": {trial{host: func(p *procedure.Plan) {
			numberTunnels(p)
			p.Forwarding[0].Downlink, p.Forwarding[0].DRBs[0].Downlink = ie.Tunnel{}, ie.Tunnel{}
		}}, none},
	} {
		t.Run(name, func(t *testing.T) {
			if c.decision = direct; c.host == nil {
				c.host = numberTunnels
			}
			n := c.prepared(t)
			assert.Equal(t, &c.want, n.admitted(1))
			assert.True(t, n.plan().UE.Session(1).DirectPath, "the host must know which address space to use")
			assert.Len(t, tn.Sent[*ngap.HandoverCommand](n.Net).PDUSessionResourceHandoverList, 2)
			if c.want.DLForwardingUPTNLInformation == nil {
				assert.Empty(t, n.told().Forwarding)
			} else {
				assert.Equal(t, n.plan().Forwarding, n.told().Forwarding)
			}
		})
	}
}

// splitAndRedundant offers session 1 a second tunnel, and a twin for both.
func splitAndRedundant(ue *procedure.UE) {
	s := ue.Session(1)
	s.Redundant = &procedure.Tunnels{Uplink: tunnel(11)}
	s.Splits = []procedure.Split{{Tunnels: procedure.Tunnels{Uplink: tunnel(12)}, Redundant: procedure.Tunnels{Uplink: tunnel(13)}}}
}

func TestTargetReportsSplitAndRedundantTunnels(t *testing.T) {
	n := trial{ue: splitAndRedundant, host: numberTunnels}.prepared(t)
	assert.Equal(t, endpoint(tunnelFor(procedure.ForRedundantDownlink, 0)), n.admitted(1).RedundantDLNGUUPTNLInformation)
	assert.Nil(t, n.admitted(1).AdditionalDLUPTNLInformationForHOList, "an offer that the host leaves")

	forwarded := []procedure.SplitForwarding{{Flows: procedure.FlowsOf(6), Tunnels: procedure.Tunnels{Downlink: tunnel(21), Uplink: tunnel(22)}}}
	n = trial{ue: splitAndRedundant, decision: direct, host: func(p *procedure.Plan) {
		p.UE.Session(1).Splits[0].Flows, p.ForwardingOf(1).Splits = procedure.FlowsOf(6), forwarded
		numberTunnels(p)
	}}.prepared(t)
	transfer, accepted := n.admitted(1), new(ngap.DataForwardingAccepted)
	assert.Equal(t, ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 5, DataForwardingAccepted: accepted}}, transfer.QosFlowSetupResponseList)
	assert.Equal(t, ngap.AdditionalDLUPTNLInformationForHOList{{
		AdditionalDLNGUUPTNLInformation:          *endpoint(tunnelFor(procedure.ForSplitDownlink, 0)),
		AdditionalQosFlowSetupResponseList:       ngap.QosFlowListWithDataForwarding{{QosFlowIdentifier: 6, DataForwardingAccepted: accepted}},
		AdditionalDLForwardingUPTNLInformation:   endpoint(tunnel(21)),
		AdditionalRedundantDLNGUUPTNLInformation: endpoint(tunnelFor(procedure.ForRedundantSplitDownlink, 0)),
	}}, transfer.AdditionalDLUPTNLInformationForHOList)
	assert.Equal(t, ngap.UPTransportLayerInformationList{{NGUUPTNLInformation: *endpoint(tunnel(22))}}, transfer.AdditionalULForwardingUPTNLInformation)
	assert.Equal(t, forwarded, n.told().ForwardingOf(1).Splits)
}

// forTheSMF returns what a target's host can tell a session's SMF.
func forTheSMF() *procedure.SessionDetails {
	return &procedure.SessionDetails{
		UsedRedundancy: &ngap.RedundantPDUSessionInformation{RSN: ngap.RSNV2}, SecondaryNode: new(tn.Cell(tn.C).Node),
		MBSSupport: new(ngap.MBSSupportIndicatorMulticastSupported), PDUSetHandling: new(ngap.PDUSetbasedHandlingIndicatorSupported),
		Congestion: ngap.ECNMarkingorCongestionInformationReportingStatus{{QosFlowIdentifier: 5}},
	}
}

func TestTargetPassesItsHostsWordOnToTheSMF(t *testing.T) {
	details := forTheSMF()
	n := trial{ue: func(ue *procedure.UE) { ue.Session(1).Type = procedure.SessionEthernet }, host: func(p *procedure.Plan) {
		p.UE.Session(1).Details, p.UE.Session(2).Details = details, details
	}}.prepared(t)
	assert.Equal(t, new(ngap.NewGlobalRANNodeID(*details.SecondaryNode)), n.admitted(1).GlobalRANNodeID)
	assert.Nil(t, n.admitted(2).GlobalRANNodeID, "only Ethernet names its secondary node")
	assert.Equal(t, details.UsedRedundancy, n.admitted(2).UsedRSNInformation)
	assert.Equal(t, details.MBSSupport, n.admitted(2).MBSSupportIndicator)
	assert.Equal(t, details.PDUSetHandling, n.admitted(1).PDUSetbasedHandlingIndicator)
	assert.Equal(t, details.Congestion, n.admitted(1).ECNMarkingorCongestionInformationReportingStatus)
}
