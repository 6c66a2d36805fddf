package s1_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/s1ap"
)

type container = s1ap.SourceeNBToTargeteNBTransparentContainer

// request is a HANDOVER REQUEST for the first cell of eNB F, with that node's configuration.
type request struct {
	s1ap.HandoverRequest
	container container
	config    procedure.Config
}

var (
	nextHop   = ie.Key{7}
	otherPLMN = ie.MustParsePLMN("002-02")
)

func erab(id s1ap.ERABID, qci s1ap.QCI, priority s1ap.PriorityLevel) s1ap.ERABToBeSetupItemHOReq {
	item := s1ap.ERABToBeSetupItemHOReq{ERABID: id, TransportLayerAddress: tn.Gateway, GTPTEID: ie.TEID(id)}
	item.ERABlevelQosParameters = s1ap.ERABLevelQoSParameters{QCI: qci, AllocationRetentionPriority: s1ap.AllocationAndRetentionPriority{PriorityLevel: priority}}
	if qci == 1 {
		item.ERABlevelQosParameters.GbrQosInformation = &s1ap.GBRQosInformation{ERABGuaranteedBitrateDL: 64_000, ERABMaximumBitrateDL: 128_000}
	}
	return item
}

// usual returns a request for the E-RABs 5 (to be forwarded), 6 (of ARP priority 1) and 7 (GBR).
func usual() *request {
	both := ie.AlgorithmsOf(ie.NEA1, ie.NEA2).Bitmap()
	cell := s1ap.NewEUTRANCGI(tn.Cell(tn.E).Cell)
	return &request{
		config: tn.Config(tn.F),
		HandoverRequest: s1ap.HandoverRequest{
			MMEUES1APID: 77, Cause: s1ap.CauseRadioNetworkTimeCriticalHandover.Cause(),
			ERABToBeSetupListHOReq: s1ap.ERABToBeSetupListHOReq{erab(5, 9, 8), erab(6, 5, 1), erab(7, 1, 8)},
			UESecurityCapabilities: s1ap.UESecurityCapabilities{EncryptionAlgorithms: both, IntegrityProtectionAlgorithms: both},
			SecurityContext:        s1ap.SecurityContext{NextHopChainingCount: 3, NextHopParameter: nextHop},
		},
		container: container{
			RRCContainer: tn.RRC, TargetCellID: s1ap.NewEUTRANCGI(tn.Cell(tn.F).Cell),
			ERABInformationList:  s1ap.ERABInformationList{{ERABID: 5, DLForwarding: new(s1ap.DLForwarding)}, {ERABID: 6}, {ERABID: 7}},
			UEHistoryInformation: s1ap.UEHistoryInformation{{EUTRANCell: &s1ap.LastVisitedEUTRANCellInformation{GlobalCellID: cell}}},
		},
	}
}

// answer is what a target made of a request. Either acknowledge or failure is set.
type answer struct {
	plan        *procedure.Plan
	acknowledge *s1ap.HandoverRequestAcknowledge
	reply       s1ap.TargeteNBToSourceeNBTransparentContainer
	failure     *s1ap.HandoverFailure
	faults      int
}

// ask gives a target the usual request after a change. host changes the plan once it is filled in.
func ask(t *testing.T, change func(*request), host ...func(*procedure.Plan)) (a answer) {
	t.Helper()
	r := usual()
	change(r)
	r.SourceToTargetTransparentContainer = must(r.container.MarshalBinary())
	env := must(procedure.NewEnv(r.config))
	target := s1.StartTarget(env, tn.Start, tn.MME, must(s1ap.Decode(must(s1ap.Encode(&r.HandoverRequest)))).(*s1ap.HandoverRequest))
	for effect := range env.Effects() {
		switch e := effect.(type) {
		case *procedure.Plan:
			a.plan = e
			env.Admission().Fill(e)
			for _, change := range host {
				change(e)
			}
			require.NoError(t, target.Accept(tn.Start, e))
		case *procedure.Fault:
			a.faults++
		case *procedure.Send:
			m := must(s1ap.Decode(e.PDU))
			a.failure, _ = m.(*s1ap.HandoverFailure)
			if a.acknowledge, _ = m.(*s1ap.HandoverRequestAcknowledge); a.failure == nil {
				require.NoError(t, a.reply.UnmarshalBinary(a.acknowledge.TargetToSourceTransparentContainer))
			}
		}
	}
	return a
}

// String lists the admitted E-RABs and then the failed ones with their causes, or gives the failure's cause.
func (a answer) String() string {
	if a.failure != nil {
		return "failure: " + procedure.CauseFromS1AP(a.failure.Cause).String()
	}
	var parts []string
	for _, item := range a.acknowledge.ERABAdmittedList {
		parts = append(parts, fmt.Sprint(item.ERABID))
	}
	for _, item := range a.acknowledge.ERABFailedToSetupListHOReqAck {
		parts = append(parts, fmt.Sprintf("%d: %s", item.ERABID, procedure.CauseFromS1AP(item.Cause)))
	}
	return strings.Join(parts, ", ")
}

func unchanged(*request) {}

const all = "5, 6, 7"

type verdicts map[string]struct {
	change func(*request)
	want   string
}

func (v verdicts) check(t *testing.T) {
	for name, c := range v {
		t.Run(name, func(t *testing.T) { assert.Equal(t, c.want, ask(t, c.change).String()) })
	}
}

func TestENBJudgesTheWholeRequest(t *testing.T) {
	shared := func(r *request) { r.config.Cells[0].PLMNs = []ie.PLMN{otherPLMN, tn.PLMN} }
	verdicts{
		"the usual one":          {unchanged, all},
		"an unknown cell":        {func(r *request) { r.container.TargetCellID.CellID += 9 }, "failure: cell-not-available"},
		"no ciphering in common": {func(r *request) { r.config.Ciphering = []ie.Ciphering{ie.NEA3} }, "failure: algorithms-not-supported"},
		"no integrity in common": {func(r *request) { r.config.Integrity = []ie.Integrity{ie.NIA3} }, "failure: algorithms-not-supported"},
		"null, which every UE has": {func(r *request) {
			r.config.Ciphering, r.config.Integrity = []ie.Ciphering{ie.NEA0}, []ie.Integrity{ie.NIA0}
		}, all},
		"no way to tell the PLMN": {shared, "failure: target-not-allowed"},
		"the GUMMEI's PLMN":       {func(r *request) { shared(r); r.GUMMEIID = &s1ap.GUMMEI{PLMNIdentity: tn.PLMN} }, all},
		"the list's PLMN": {func(r *request) {
			shared(r)
			r.HandoverRestrictionList = &s1ap.HandoverRestrictionList{ServingPLMN: tn.PLMN}
		}, all},
		"a serving PLMN that the cell lacks": {func(r *request) {
			r.HandoverRestrictionList = &s1ap.HandoverRestrictionList{ServingPLMN: otherPLMN}
		}, "failure: target-not-allowed"},
		"a type that leads out of EPS":      {func(r *request) { r.HandoverType = s1ap.HandoverTypeEPSTo5GS }, "failure: semantic-error"},
		"from UTRAN without NAS parameters": {func(r *request) { r.HandoverType = s1ap.HandoverTypeUTRANToLTE }, "failure: syntax-error-reject"},
		"from UTRAN": {func(r *request) {
			r.HandoverType, r.NASSecurityParameterstoEUTRAN = s1ap.HandoverTypeUTRANToLTE, []byte{1}
		}, all},
	}.check(t)
}

func TestENBFailsOnlyTheERABAtFault(t *testing.T) {
	verdicts{
		"a GBR QCI without rates": {func(r *request) { r.ERABToBeSetupListHOReq[1].ERABlevelQosParameters.QCI = 2 }, "5, 7, 6: invalid-qos"},
		"a repeated identifier":   {func(r *request) { r.ERABToBeSetupListHOReq[2].ERABID = 6 }, "5, 6: repeated-session"},
		"beyond the capacity":     {func(r *request) { r.config.GBRCapacity = new(uint64(63_999)) }, "5, 6, 7: no-radio-resources"},
		"required integrity":      {func(r *request) { r.ERABToBeSetupListHOReq[0].SecurityIndication = new(s1ap.SecurityIndication) }, "6, 7, 5: integrity-not-possible"},
	}.check(t)
}

func TestENBNeedsANonGBRERAB(t *testing.T) {
	verdicts{
		"none is asked for": {func(r *request) { r.ERABToBeSetupListHOReq = r.ERABToBeSetupListHOReq[2:] }, "failure: invalid-qos"},
		"none is admitted":  {func(r *request) { r.ERABToBeSetupListHOReq[1].ERABID = 5 }, "failure: repeated-session"},
	}.check(t)
	assert.Equal(t, "failure: overload", ask(t, unchanged, func(p *procedure.Plan) {
		p.RefuseSession(5, procedure.CauseOverload)
		p.RefuseSession(6, procedure.CauseOverload)
	}).String(), "the host keeps none")
}

func TestENBChecksTheClosedSubscriberGroup(t *testing.T) {
	const own, other = s1ap.CSGId(17), s1ap.CSGId(18)
	member, stranger := new(s1ap.CSGMembershipStatusMember), new(s1ap.CSGMembershipStatusNotMember)
	closed, hybrid := &procedure.CSG{ID: 17}, &procedure.CSG{ID: 17, Mode: procedure.CSGHybrid}
	for name, c := range map[string]struct {
		cell             *procedure.CSG
		named            *s1ap.CSGId
		status, standing *s1ap.CSGMembershipStatus
		emergency        []uint8
		want             string
	}{
		"an open cell":                    {want: all},
		"a hybrid cell, unasked":          {cell: hybrid, want: all},
		"the closed cell's group":         {cell: closed, named: new(own), want: all},
		"another group":                   {cell: closed, named: new(other), want: "failure: invalid-csg"},
		"a group at an open cell":         {named: new(own), want: "failure: invalid-csg"},
		"a member":                        {cell: hybrid, named: new(own), status: member, standing: member, want: all},
		"a member of another group":       {cell: hybrid, named: new(other), status: member, standing: stranger, want: all},
		"a stranger in a hybrid cell":     {cell: hybrid, named: new(own), status: stranger, standing: stranger, want: all},
		"a stranger in a closed cell":     {cell: closed, named: new(own), status: stranger, want: "failure: invalid-csg"},
		"a stranger with an urgent E-RAB": {cell: closed, named: new(own), status: stranger, standing: stranger, emergency: []uint8{1}, want: "6, 5: invalid-csg, 7: invalid-csg"},
	} {
		t.Run(name, func(t *testing.T) {
			a := ask(t, func(r *request) {
				r.config.Cells[0].CSG, r.config.EmergencyARP, r.CSGId, r.CSGMembershipStatus = c.cell, c.emergency, c.named, c.status
			})
			require.Equal(t, c.want, a.String())
			if a.failure != nil {
				return
			}
			assert.Equal(t, c.standing, a.plan.UE.EPS.Membership)
			assert.Equal(t, c.cell == hybrid, a.acknowledge.CellAccessMode != nil)
			if c.cell == nil {
				assert.Nil(t, a.acknowledge.CSGId)
			} else {
				assert.Equal(t, new(own), a.acknowledge.CSGId)
			}
		})
	}
}

func TestENBTakesTheSecurityContextIntoUse(t *testing.T) {
	nr, both := ie.AlgorithmsOf(ie.NEA3), ie.AlgorithmsOf(ie.NEA1, ie.NEA2)
	a := ask(t, func(r *request) {
		r.config.Integrity = []ie.Integrity{ie.NIA3, ie.NIA1, ie.NIA2}
		r.NRUESecurityCapabilities = &s1ap.NRUESecurityCapabilities{NRencryptionAlgorithms: nr.Bitmap(), NRintegrityProtectionAlgorithms: both.Bitmap()}
	})
	cell := tn.Cell(tn.F)
	assert.Equal(t, procedure.Security{
		Capabilities: ie.Capabilities{EUTRACiphering: both, EUTRAIntegrity: both, NRCiphering: nr, NRIntegrity: both},
		Ciphering:    ie.NEA2, Integrity: ie.NIA1, Key: keys.KeNBStar(nextHop, cell.PCI, cell.ARFCN), NCC: 3,
	}, a.plan.UE.Security)
}

func TestAUEWithOnlyEIA0GetsNoKey(t *testing.T) {
	only := func(r *request) { r.UESecurityCapabilities.IntegrityProtectionAlgorithms = ie.Algorithms(0).Bitmap() }
	assert.Equal(t, "failure: algorithms-not-supported", ask(t, only).String(), "unless the node allows it")

	s := ask(t, func(r *request) { only(r); r.config.Integrity = []ie.Integrity{ie.NIA2, ie.NIA0} }).plan.UE.Security
	assert.Equal(t, ie.NIA0, s.Integrity)
	assert.Zero(t, s.Key)
	assert.Equal(t, ie.NEA0, s.Ciphering, "there is no key to cipher with")
}

func TestENBReportsPreferredIntegrity(t *testing.T) {
	const withEIA7 = 0xc200
	preferred := &s1ap.SecurityIndication{IntegrityProtectionIndication: s1ap.IntegrityProtectionIndicationPreferred}
	for bitmap, want := range map[uint64]s1ap.IntegrityProtectionResult{withEIA7: s1ap.IntegrityProtectionResultPerformed, 0xc000: s1ap.IntegrityProtectionResultNotPerformed} {
		a := ask(t, func(r *request) {
			r.UESecurityCapabilities.IntegrityProtectionAlgorithms = ie.Bits(bitmap, 16)
			r.ERABToBeSetupListHOReq[0].SecurityIndication, r.container.ERABInformationList[1].SecurityIndication = preferred, preferred
		})
		result := s1ap.SecurityResult{IntegrityProtectionResult: want}
		assert.Equal(t, s1ap.ERABSecurityResultList{{ERABID: 5, SecurityResult: result}, {ERABID: 6, SecurityResult: result}}, a.reply.ERABSecurityResultList)
	}
}

func TestENBAcceptsForwardingAsProposed(t *testing.T) {
	address := tn.Config(tn.F).UserPlane
	plain := s1ap.ERABAdmittedItem{ERABID: 5, TransportLayerAddress: address, GTPTEID: 1}
	downlink := plain
	downlink.DLTransportLayerAddress, downlink.DLGTPTEID = &address, new(ie.TEID(2))
	both := downlink
	both.ULTransportLayerAddress, both.ULGTPTEID = &address, new(ie.TEID(9))

	admitted := ask(t, unchanged).acknowledge.ERABAdmittedList
	assert.Equal(t, downlink, admitted[0])
	assert.Equal(t, s1ap.ERABAdmittedItem{ERABID: 6, TransportLayerAddress: address, GTPTEID: 3}, admitted[1], "not proposed")
	assert.Equal(t, both, ask(t, unchanged, func(p *procedure.Plan) {
		p.ForwardingOf(5).Uplink = ie.Tunnel{Address: address, TEID: 9}
	}).acknowledge.ERABAdmittedList[0], "the host asks for the uplink too")
	assert.Equal(t, plain, ask(t, func(r *request) {
		r.ERABToBeSetupListHOReq[0].DataForwardingNotPossible = new(s1ap.DataForwardingNotPossible)
	}).acknowledge.ERABAdmittedList[0], "not possible")
}

func TestENBAnswersDAPSForEachERAB(t *testing.T) {
	asking := func(r *request) {
		r.container.ERABInformationList[0].DAPSRequestInfo, r.container.ERABInformationList[2].DAPSRequestInfo = new(s1ap.DAPSRequestInfo), new(s1ap.DAPSRequestInfo)
	}
	yes := s1ap.DAPSResponseInfo{Dapsresponseindicator: s1ap.DAPSResponseInfoDapsresponseindicatorDAPSHOAccepted}
	no := s1ap.DAPSResponseInfo{Dapsresponseindicator: s1ap.DAPSResponseInfoDapsresponseindicatorDAPSHONotAccepted}
	assert.Equal(t, s1ap.DAPSResponseInfoList{{ERABID: 5, DAPSResponseInfo: yes}, {ERABID: 7, DAPSResponseInfo: no}},
		ask(t, func(r *request) { asking(r); r.config.GBRCapacity = new(uint64(0)) }).reply.DAPSResponseInfoList, "E-RAB 7 is not admitted")
	assert.Equal(t, s1ap.DAPSResponseInfoList{{ERABID: 5, DAPSResponseInfo: no}, {ERABID: 7, DAPSResponseInfo: no}},
		ask(t, func(r *request) { asking(r); r.config.DAPS = new(false) }).reply.DAPSResponseInfoList)
	assert.Nil(t, ask(t, unchanged).reply.DAPSResponseInfoList)
}

func TestENBIgnoresERABsThatOnlyTheContainerHas(t *testing.T) {
	a := ask(t, func(r *request) {
		r.HandoverType, r.ERABToBeSetupListHOReq = s1ap.HandoverTypeFiveGSToEPS, r.ERABToBeSetupListHOReq[1:]
	})
	assert.Equal(t, "6, 7", a.String())
	assert.Empty(t, a.plan.Forwarding)
}

func TestENBStoresWhatConcernsThisHandover(t *testing.T) {
	want := procedure.EPS{
		MobilityInformation: new(s1ap.MobilityInformation(9)), Emergency: new(s1ap.EmergencyIndicator),
		VoiceFallback: new(s1ap.IMSvoiceEPSfallbackfrom5G), RRMPolicy: new(s1ap.AdditionalRRMPriorityIndex(2)),
	}
	a := ask(t, func(r *request) {
		c := &r.container
		c.MobilityInformation, c.EmergencyIndicator, c.IMSvoiceEPSfallbackfrom5G = want.MobilityInformation, want.Emergency, want.VoiceFallback
		c.AdditionalRRMPriorityIndex, r.AdditionalRRMPriorityIndex = new(s1ap.AdditionalRRMPriorityIndex(1)), want.RRMPolicy // the MME's word is the newer
		c.ERABInformationList[0].SourceTransportLayerAddress = &tn.Gateway
	})
	assert.Equal(t, want, a.plan.UE.EPS)
	assert.Equal(t, &tn.Gateway, a.plan.UE.Session(5).Flows[0].ForwardedFrom)
}

func TestENBTellsItsHostWhatEachERABCarries(t *testing.T) {
	ue := ask(t, func(r *request) {
		r.ERABToBeSetupListHOReq[0].BearerType, r.ERABToBeSetupListHOReq[1].EthernetType = new(s1ap.BearerType), new(s1ap.EthernetType)
	}).plan.UE
	assert.Equal(t, []procedure.SessionType{procedure.SessionUnstructured, procedure.SessionEthernet, procedure.SessionIPv4},
		[]procedure.SessionType{ue.Session(5).Type, ue.Session(6).Type, ue.Session(7).Type})
}
