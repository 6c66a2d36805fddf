package ng_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/ng"
)

func TestRequiredNamesTheUEItsTargetAndEverySession(t *testing.T) {
	n := trial{decision: func(h *procedure.Handover) { h.Cause, h.DirectPath = procedure.CauseTimeCritical, true }}.prepared(t)
	m, available := tn.Sent[*ngap.HandoverRequired](n.Net), new(ngap.DirectForwardingPathAvailability)
	assert.Equal(t, ngap.AMFUENGAPID(1001), m.AMFUENGAPID)
	assert.Equal(t, ngap.RANUENGAPID(1), m.RANUENGAPID)
	assert.Equal(t, ngap.HandoverTypeIntra5GS, m.HandoverType)
	assert.Equal(t, ngap.CauseRadioNetworkTimeCriticalHandover.Cause(), m.Cause)
	assert.Equal(t, &ngap.TargetRANNodeID{
		GlobalRANNodeID: ngap.NewGlobalRANNodeID(ie.NodeID{PLMN: tn.PLMN, Bits: 22, ID: 2}), SelectedTAI: ngap.TAI{PLMNIdentity: tn.PLMN, TAC: 1},
	}, m.TargetID.TargetRANNodeID)
	assert.Equal(t, available, m.DirectForwardingPathAvailability)
	require.Len(t, m.PDUSessionResourceListHORqd, 2)
	for i, item := range m.PDUSessionResourceListHORqd {
		assert.Equal(t, ngap.PDUSessionID(i+1), item.PDUSessionID)
		assert.Equal(t, available, get(t, item.HandoverRequiredTransfer).DirectForwardingPathAvailability)
	}
	c := unpack[sourceContainer](t, m.SourceToTargetTransparentContainer)
	assert.Equal(t, ngap.RRCContainer(tn.RRC), c.RRCContainer)
	assert.Equal(t, ngap.NewNGRANCGI(tn.Cell(tn.B).Cell), c.TargetCellID)
	assert.Nil(t, c.ERABInformationList)
	assert.Equal(t, procedure.CauseTimeCritical, n.plan().Cause)
	assert.Equal(t, tn.RRC, n.plan().SourceRRC)
}

// twoDRBs adds flow 9, whose uplink is to be forwarded, and DRB 2. Flow 6 goes down DRB 1 and up DRB 2.
func twoDRBs(ue *procedure.UE) {
	s := ue.Session(1)
	s.Flows = append(s.Flows, procedure.Flow{ID: 9, FiveQI: 7, ARP: procedure.ARP{Priority: 8}, ForwardUplink: true})
	s.DRBs[0].DownlinkOnly = procedure.FlowsOf(6)
	s.DRBs = append(s.DRBs, procedure.DRB{ID: 2, Flows: procedure.FlowsOf(6, 9), UplinkOnly: procedure.FlowsOf(6)})
}

func withDAPS(drbs ...uint8) func(*procedure.Handover) {
	return func(h *procedure.Handover) { h.DAPS = drbs }
}

func TestSourceProposesForwardingByFlowAndDRB(t *testing.T) {
	down, up := new(ngap.DLForwarding), new(ngap.ULForwarding)
	first := ngap.DRBsToQosFlowsMappingItem{DRBID: 1, AssociatedQosFlowList: ngap.AssociatedQosFlowList{
		{QosFlowIdentifier: 5}, {QosFlowIdentifier: 6, QosFlowMappingIndication: new(ngap.AssociatedQosFlowItemQosFlowMappingIndicationDL)}}}
	second := ngap.DRBsToQosFlowsMappingItem{DRBID: 2, DAPSRequestInfo: new(ngap.DAPSRequestInfo), AssociatedQosFlowList: ngap.AssociatedQosFlowList{
		{QosFlowIdentifier: 6, QosFlowMappingIndication: new(ngap.AssociatedQosFlowItemQosFlowMappingIndicationUL)}, {QosFlowIdentifier: 9}}}
	for name, c := range map[string]struct {
		decision func(*procedure.Handover)
		flows    ngap.QosFlowInformationList
		drbs     ngap.DRBsToQosFlowsMappingList
	}{
		"as the context says": {nil, ngap.QosFlowInformationList{
			{QosFlowIdentifier: 5, DLForwarding: down}, {QosFlowIdentifier: 6}, {QosFlowIdentifier: 9, ULForwarding: up},
		}, ngap.DRBsToQosFlowsMappingList{first}},
		"with its address on a direct path": {direct, ngap.QosFlowInformationList{
			{QosFlowIdentifier: 5, DLForwarding: down, SourceTNLAddrInfo: new(tn.Config(tn.A).UserPlane)}, {QosFlowIdentifier: 6}, {QosFlowIdentifier: 9, ULForwarding: up},
		}, ngap.DRBsToQosFlowsMappingList{first}},
		"and for every flow of a DAPS DRB": {withDAPS(2), ngap.QosFlowInformationList{
			{QosFlowIdentifier: 5, DLForwarding: down}, {QosFlowIdentifier: 6, DLForwarding: down}, {QosFlowIdentifier: 9, DLForwarding: down, ULForwarding: up},
		}, ngap.DRBsToQosFlowsMappingList{first, second}},
	} {
		t.Run(name, func(t *testing.T) {
			n := trial{ue: twoDRBs, decision: c.decision}.prepared(t)
			assert.Equal(t, ngap.PDUSessionResourceInformationList{
				{PDUSessionID: 1, QosFlowInformationList: c.flows, DRBsToQosFlowsMappingList: c.drbs},
				{PDUSessionID: 2, QosFlowInformationList: ngap.QosFlowInformationList{{QosFlowIdentifier: 7}, {QosFlowIdentifier: 8}}},
			}, n.plan().Source.NG.PDUSessionResourceInformationList)
			assert.Equal(t, n.atSource.Session(1).DRBs[:len(c.drbs)], n.plan().UE.Session(1).DRBs)
		})
	}
}

func TestSourceHostLearnsEveryTunnelAndLossOfTheCommand(t *testing.T) {
	flows := func(id ngap.QosFlowIdentifier) ngap.AssociatedQosFlowList {
		return ngap.AssociatedQosFlowList{{QosFlowIdentifier: id}}
	}
	n := trial{wire: on(func(m *ngap.HandoverCommand) {
		m.PDUSessionResourceHandoverList = ngap.PDUSessionResourceHandoverList{{PDUSessionID: 1, HandoverCommandTransfer: ngap.Contain(&ngap.HandoverCommandTransfer{
			DLForwardingUPTNLInformation: endpoint(tunnel(1)), ULForwardingUPTNLInformation: endpoint(tunnel(2)),
			QosFlowToBeForwardedList: ngap.QosFlowToBeForwardedList{{QosFlowIdentifier: 5}},
			DataForwardingResponseDRBList: ngap.DataForwardingResponseDRBList{
				{DRBID: 1, DLForwardingUPTNLInformation: endpoint(tunnel(3)), ULForwardingUPTNLInformation: endpoint(tunnel(4))}},
			AdditionalDLForwardingUPTNLInformation: ngap.QosFlowPerTNLInformationList{{QosFlowPerTNLInformation: ngap.QosFlowPerTNLInformation{
				UPTransportLayerInformation: *endpoint(tunnel(5)), AssociatedQosFlowList: flows(9)}}},
			AdditionalULForwardingUPTNLInformation: ngap.UPTransportLayerInformationList{{NGUUPTNLInformation: *endpoint(tunnel(6))}},
			QosFlowFailedToSetupList:               ngap.QosFlowListWithCause{{QosFlowIdentifier: 6, Cause: ngap.CauseRadioNetworkInvalidQoSCombination.Cause()}},
		})}}
		m.PDUSessionResourceToReleaseListHOCmd = ngap.PDUSessionResourceToReleaseListHOCmd{{PDUSessionID: 2,
			HandoverPreparationUnsuccessfulTransfer: ngap.Contain(&ngap.HandoverPreparationUnsuccessfulTransfer{Cause: ngap.CauseRadioNetworkSliceNotSupported.Cause()})}}
	}), ue: twoDRBs, host: func(p *procedure.Plan) { p.RRC = []byte{1, 2, 3} }}.prepared(t)

	pair := func(down, up ie.TEID) procedure.Tunnels {
		return procedure.Tunnels{Downlink: tunnel(down), Uplink: tunnel(up)}
	}
	assert.Equal(t, procedure.Reply{
		RRC:  []byte{1, 2, 3},
		Lost: []procedure.Loss{{Session: 2, Cause: procedure.CauseSliceNotSupported}, {Session: 1, Flow: new(uint8(6)), Cause: procedure.CauseInvalidQoS}},
		Forwarding: []procedure.Forwarding{{Session: 1, Tunnels: pair(1, 2), Flows: procedure.FlowsOf(5),
			DRBs:   []procedure.BearerForwarding{{ID: 1, Tunnels: pair(3, 4)}},
			Splits: []procedure.SplitForwarding{{Flows: procedure.FlowsOf(9), Tunnels: pair(5, 6)}}}},
	}, n.told().Reply)
}

func TestSourceKeepsTheCellCAGInformationOfAFailure(t *testing.T) {
	cell := tn.Cell(tn.B).Cell
	n := trial{target: asCAGCell, ue: memberOf(tn.PLMN, 19, false)}.attach(t)
	n.RAN[tn.A].Admission().Learn(cell, []uint32{19})
	n.prepare()

	container := tn.Sent[*ngap.HandoverFailure](n.Net).TargettoSourceFailureTransparentContainer
	assert.Equal(t, &ngap.CellCAGInformation{NGRANCGI: ngap.NewNGRANCGI(cell), CellCAGList: ngap.CellCAGList{17, 18}}, unpack[failureContainer](t, container).CellCAGInformation)
	failure := tn.Sent[*ngap.HandoverPreparationFailure](n.Net)
	assert.Equal(t, container, failure.TargettoSourceFailureTransparentContainer)
	assert.Equal(t, ngap.CauseRadioNetworkNPNAccessDenied.Cause(), failure.Cause)
	assert.Equal(t, []uint32{17, 18}, n.RAN[tn.A].Admission().CAGs(cell))
	require.ErrorIs(t, n.begin(), procedure.ErrForbidden)
}

func TestRestrictionsRuleOutTheNextTarget(t *testing.T) {
	type list = ngap.MobilityRestrictionList
	const eutra, nr = 0x80, 0x40
	radio := func(bits uint64, extended *ngap.ExtendedRATRestrictionInformation) func(*procedure.UE) {
		return restrictedBy(list{RATRestrictions: ngap.RATRestrictions{{PLMNIdentity: tn.PLMN, RATRestrictionInformation: ie.Bits(bits, 8), ExtendedRATRestrictionInformation: extended}}})
	}
	area := func(plmn ie.PLMN, tac ie.TAC) func(*procedure.UE) {
		return restrictedBy(list{ForbiddenAreaInformation: ngap.ForbiddenAreaInformation{{PLMNIdentity: plmn, ForbiddenTACs: []ie.TAC{tac}}}})
	}
	equivalent := func(barred ngap.CNTypeRestrictionsForEquivalentItemCNType) func(*procedure.UE) {
		return restrictedBy(list{ServingPLMN: otherPLMN, EquivalentPLMNs: []ie.PLMN{tn.PLMN},
			CNTypeRestrictionsForEquivalent: ngap.CNTypeRestrictionsForEquivalent{{PlmnIdentity: tn.PLMN, CNType: barred}}})
	}
	gNB, eNB, both := []procedure.Peer{tn.B}, []procedure.Peer{tn.E}, []procedure.Peer{tn.B, tn.E}
	for name, c := range map[string]struct {
		ue     func(*procedure.UE)
		barred []procedure.Peer
	}{
		"no list":                   {nil, nil},
		"another PLMN":              {restrictedBy(list{ServingPLMN: otherPLMN}), both},
		"no NR":                     {radio(nr, nil), gNB},
		"no E-UTRA":                 {radio(eutra, nil), eNB},
		"no NR, in the longer form": {radio(0, &ngap.ExtendedRATRestrictionInformation{PrimaryRATRestriction: ie.Bits(nr, 8), SecondaryRATRestriction: ie.Bits(0, 8)}), gNB},
		"the tracking area":         {area(tn.PLMN, 1), gNB},
		"another tracking area":     {area(tn.PLMN, 2), nil},
		"the code in another PLMN":  {area(otherPLMN, 1), nil},
		"no EPC":                    {restrictedBy(list{CNTypeRestrictionsForServing: new(ngap.CNTypeRestrictionsForServingEPCForbidden)}), eNB},
		"no EPC in the equivalent":  {equivalent(ngap.CNTypeRestrictionsForEquivalentItemCNTypeEPCForbidden), eNB},
		"no 5GC in the equivalent":  {equivalent(ngap.CNTypeRestrictionsForEquivalentItemCNTypeFiveGCForbidden), gNB},
		"CAG cells too":             {memberOf(tn.PLMN, 17, false), nil},
		"CAG cells only":            {memberOf(tn.PLMN, 17, true), eNB},
		"an SNPN":                   {inSNPN(5), eNB},
	} {
		for _, to := range both {
			t.Run(name+" to "+string(to), func(t *testing.T) {
				n := trial{to: to, ue: c.ue}.attach(t)
				if !slices.Contains(c.barred, to) {
					require.NoError(t, n.begin())
					return
				}
				require.ErrorIs(t, n.begin(), procedure.ErrForbidden)
				assert.Empty(t, n.Names())

				config := tn.Config(tn.A)
				config.EmergencyARP = []uint8{8}
				_, err := ng.StartSource(newEnv(t, config), n.Now, n.atSource, tn.To(to))
				require.NoError(t, err, "in an emergency")
			})
		}
	}
}

func newEnv(t *testing.T, config procedure.Config) *procedure.Env {
	t.Helper()
	env, err := procedure.NewEnv(config)
	require.NoError(t, err)
	return env
}
