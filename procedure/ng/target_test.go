package ng_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

func TestTargetJudgesTheWholeRequest(t *testing.T) {
	var admitted ngap.Cause
	algorithms := ngap.CauseRadioNetworkEncryptionAndOrIntegrityProtectionAlgorithmsNotSupported.Cause()
	notAllowed, denied := ngap.CauseRadioNetworkHOTargetNotAllowed.Cause(), ngap.CauseRadioNetworkNPNAccessDenied.Cause()
	semantic := ngap.CauseProtocolSemanticError.Cause()
	shared := func(c *procedure.Config) { c.Cells[0].PLMNs = []ie.PLMN{tn.PLMN, thirdPLMN} }
	snpn := func(c *procedure.Config) { c.Cells[0].NID = new(uint64(5)) }
	partly := func(first, last ie.SST) func(ie.Message) {
		return on(func(m *ngap.HandoverRequest) { m.PartiallyAllowedNSSAI = partlyAllowed(first, last) })
	}
	for name, c := range map[string]struct {
		trial
		want ngap.Cause
	}{
		"an unknown cell":        {trial{decision: func(h *procedure.Handover) { h.Target.Cell.Cell += 9 }}, ngap.CauseRadioNetworkCellNotAvailable.Cause()},
		"no ciphering in common": {trial{target: func(c *procedure.Config) { c.Ciphering = []ie.Ciphering{ie.NEA2} }, ue: func(ue *procedure.UE) { ue.Security.Capabilities.NRCiphering = 0 }}, algorithms},
		"no integrity in common": {trial{ue: func(ue *procedure.UE) { ue.Security.Capabilities.NRIntegrity = 0 }}, algorithms},

		"the GUAMI's PLMN in a shared cell": {trial{target: shared}, admitted},
		"no way to tell the PLMN":           {trial{target: shared, wire: on(func(m *ngap.HandoverRequest) { m.GUAMI.PLMNIdentity = otherPLMN })}, notAllowed},
		"a serving PLMN that the cell lacks": {trial{wire: on(func(m *ngap.HandoverRequest) {
			m.MobilityRestrictionList = &ngap.MobilityRestrictionList{ServingPLMN: otherPLMN}
		})}, notAllowed},

		"a member of the CAG":          {trial{target: asCAGCell, ue: memberOf(tn.PLMN, 18, true)}, admitted},
		"a member of another CAG":      {trial{target: asCAGCell, ue: memberOf(tn.PLMN, 19, false)}, denied},
		"a member in another PLMN":     {trial{target: asCAGCell, ue: memberOf(otherPLMN, 18, false)}, denied},
		"a CAG cell without any list":  {trial{target: asCAGCell}, denied},
		"a CAG cell without CAGs":      {trial{target: asCAGCell, ue: restrictedBy(ngap.MobilityRestrictionList{})}, denied},
		"a CAG cell in an emergency":   {trial{target: func(c *procedure.Config) { asCAGCell(c); c.EmergencyARP = []uint8{8} }}, admitted},
		"a member in an open cell":     {trial{ue: memberOf(tn.PLMN, 18, false)}, admitted},
		"CAG only, in an open cell":    {trial{ue: memberOf(tn.PLMN, 18, true)}, ngap.CauseRadioNetworkCAGOnlyAccessDenied.Cause()},
		"the cell's SNPN":              {trial{target: snpn, ue: inSNPN(5)}, admitted},
		"another SNPN":                 {trial{target: snpn, ue: inSNPN(6)}, denied},
		"an SNPN's UE in an open cell": {trial{ue: inSNPN(5)}, denied},
		"a public UE in an SNPN":       {trial{target: snpn}, denied},

		"eight slices":               {trial{wire: partly(3, 8)}, admitted},
		"nine slices":                {trial{wire: partly(3, 9)}, semantic},
		"a slice in both lists":      {trial{wire: partly(2, 3)}, semantic},
		"E-RABs within the system":   {trial{wire: inContainer(t, func(c *sourceContainer) { c.ERABInformationList = ngap.ERABInformationList{{ERABID: 5}} })}, semantic},
		"no session can be admitted": {trial{target: func(c *procedure.Config) { c.Cells[0].Slices = []ie.SNSSAI{{SST: 3}} }}, ngap.CauseRadioNetworkSliceNotSupported.Cause()},
		"the host refuses each session": {trial{host: func(p *procedure.Plan) {
			p.RefuseSession(1, procedure.CauseOverload)
			p.RefuseSession(2, procedure.CauseOverload)
		}}, ngap.CauseMiscControlProcessingOverload.Cause()},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.prepared(t)
			if c.want == admitted {
				assert.Empty(t, n.told().Lost)
				assert.Equal(t, tn.Cell(tn.B).Cell, n.plan().UE.Cell)
				assert.Nil(t, tn.Sent[*ngap.HandoverRequestAcknowledge](n.Net).NPNAccessInformation)
				return
			}
			assert.Equal(t, c.want, tn.Sent[*ngap.HandoverFailure](n.Net).Cause)
			assert.Equal(t, c.want, tn.Sent[*ngap.HandoverPreparationFailure](n.Net).Cause)
			assert.Equal(t, c.want, tn.Last[*procedure.Ended](n.Net, tn.A).Cause.NGAP())
			assert.Equal(t, []procedure.Peer{tn.A, tn.AMF}, n.Holders())
		})
	}
}

func TestTargetTakesItsFirstAlgorithmsThatTheUEHas(t *testing.T) {
	capabilities := ie.Capabilities{
		NRCiphering: ie.AlgorithmsOf(ie.NEA1, ie.NEA3), NRIntegrity: ie.AlgorithmsOf(ie.NIA3),
		EUTRACiphering: ie.AlgorithmsOf(ie.NEA3), EUTRAIntegrity: ie.AlgorithmsOf(ie.NIA1, ie.NIA2),
	}
	for name, c := range map[string]struct {
		target    func(*procedure.Config)
		ciphering ie.Ciphering
		integrity ie.Integrity
	}{
		"NR's at a gNB":         {nil, ie.NEA1, ie.NIA3},
		"E-UTRA's at an ng-eNB": {asNgENB, ie.NEA3, ie.NIA2},
		"null, which every UE has": {func(c *procedure.Config) {
			c.Ciphering, c.Integrity = []ie.Ciphering{ie.NEA2, ie.NEA0}, []ie.Integrity{ie.NIA2, ie.NIA0}
		}, ie.NEA0, ie.NIA0},
	} {
		t.Run(name, func(t *testing.T) {
			s := trial{target: c.target, ue: func(ue *procedure.UE) { ue.Security.Capabilities = capabilities }}.prepared(t).plan().UE.Security
			assert.Equal(t, capabilities, s.Capabilities)
			assert.Equal(t, c.ciphering, s.Ciphering)
			assert.Equal(t, c.integrity, s.Integrity)
		})
	}
}

func TestTargetAnswersDAPSForEachDRB(t *testing.T) {
	const yes, no = ngap.DAPSResponseInfoDapsresponseindicatorDAPSHOAccepted, ngap.DAPSResponseInfoDapsresponseindicatorDAPSHONotAccepted
	for name, c := range map[string]struct {
		trial
		first, second ngap.DAPSResponseInfoDapsresponseindicator
	}{
		"both":                  {trial{}, yes, yes},
		"a node without it":     {trial{target: func(c *procedure.Config) { c.DAPS = new(false) }}, no, no},
		"the host declines one": {trial{host: func(p *procedure.Plan) { p.DAPS[0].Accepted = false }}, no, yes},
		"a refused session":     {trial{host: func(p *procedure.Plan) { p.RefuseSession(1, procedure.CauseOverload) }}, no, no},
	} {
		t.Run(name, func(t *testing.T) {
			c.ue, c.decision = twoDRBs, withDAPS(1, 2)
			n := c.prepared(t)
			assert.Equal(t, ngap.DAPSResponseInfoList{
				{DRBID: 1, DAPSResponseInfo: ngap.DAPSResponseInfo{Dapsresponseindicator: c.first}},
				{DRBID: 2, DAPSResponseInfo: ngap.DAPSResponseInfo{Dapsresponseindicator: c.second}},
			}, n.reply().DAPSResponseInfoList)
			assert.Equal(t, []procedure.DAPSAnswer{{Bearer: 1, Accepted: c.first == yes}, {Bearer: 2, Accepted: c.second == yes}}, n.told().DAPS)
			n.complete()
			assert.Equal(t, c.second == yes, tn.Sent[*ngap.HandoverNotify](n.Net).NotifySourceNGRANNode != nil)
			assert.Equal(t, c.second == yes, slices.Contains(n.Names(), "HandoverSuccess"))
		})
	}
}

func (n *network) reply() *targetContainer {
	n.t.Helper()
	return unpack[targetContainer](n.t, tn.Sent[*ngap.HandoverRequestAcknowledge](n.Net).TargetToSourceTransparentContainer)
}

func saying(c *sourceContainer) func(*procedure.Handover) {
	return func(h *procedure.Handover) { h.Optional.NG = c }
}

func TestTargetSaysWhetherTheNamedSourceHasADirectPath(t *testing.T) {
	named := saying(&sourceContainer{SourceNodeID: &ngap.SourceNodeID{SourceengNBID: ngap.NewGlobalRANNodeID(tn.Cell(tn.C).Node).GlobalGNBID}})
	for name, c := range map[string]struct {
		trial
		want bool
	}{
		"asked":            {trial{decision: named}, true},
		"not asked":        {trial{}, false},
		"configured not":   {trial{decision: named, target: func(c *procedure.Config) { c.DirectPath = new(false) }}, false},
		"the host says no": {trial{decision: named, host: func(p *procedure.Plan) { p.DirectPath = false }}, false},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.prepared(t)
			assert.Equal(t, c.want, n.reply().DirectForwardingPathAvailability != nil)
			assert.Equal(t, c.want, n.told().DirectPath)
		})
	}
}

func TestTargetSaysWhichIEsItSupportsAndReceived(t *testing.T) {
	const unassigned = 60000
	const unsupported, absent = ngap.NGAPIESupportInformationResponseItemNGAPProtocolIESupportInfoNotSupported,
		ngap.NGAPIESupportInformationResponseItemNGAPProtocolIEPresenceInfoNotPresent
	want := ngap.NGAPIESupportInformationResponseList{
		{NGAPProtocolIEId: ngap.IDGUAMI},
		{NGAPProtocolIEId: ngap.IDDataForwardingNotPossible},           // within a transfer
		{NGAPProtocolIEId: ngap.IDNGAPIESupportInformationRequestList}, // within the container
		{NGAPProtocolIEId: ngap.IDMaskedIMEISV, NGAPProtocolIEPresenceInfo: absent},
		{NGAPProtocolIEId: unassigned, NGAPProtocolIESupportInfo: unsupported, NGAPProtocolIEPresenceInfo: absent},
	}
	question := new(sourceContainer)
	for _, item := range want {
		question.NGAPIESupportInformationRequestList = append(question.NGAPIESupportInformationRequestList,
			ngap.NGAPIESupportInformationRequestItem{NGAPProtocolIEId: item.NGAPProtocolIEId})
	}
	asking := trial{decision: saying(question), ue: func(ue *procedure.UE) { ue.Session(2).NoForwarding = true }}
	assert.Equal(t, want, asking.prepared(t).told().Support)

	asking.target = func(c *procedure.Config) { c.Cells[0].NID = new(uint64(5)) }
	failure := tn.Sent[*ngap.HandoverPreparationFailure](asking.prepared(t).Net)
	assert.Equal(t, &failureContainer{NGAPIESupportInformationResponseList: want}, unpack[failureContainer](t, failure.TargettoSourceFailureTransparentContainer))
}

func TestRedCapReachesTheAMFsHost(t *testing.T) {
	for _, redCap := range []bool{true, false} {
		n := trial{host: func(p *procedure.Plan) { p.RedCap, p.ERedCap = redCap, !redCap }}.prepared(t)
		m := tn.Last[*procedure.Prepared](n.Net, tn.AMF).Message.(*ngap.HandoverRequestAcknowledge)
		assert.Equal(t, redCap, m.RedCapIndication != nil)
		assert.Equal(t, !redCap, m.ERedCapIndication != nil)
	}
}

func TestMulticastForwardingReachesTheSourcesHost(t *testing.T) {
	answer := ngap.MBSActiveSessionInformationTargettoSourceList{{MBSSessionID: ngap.MBSSessionID{TMGI: ngap.TMGI{1, 2, 3}},
		MBSDataForwardingResponseMRBList: ngap.MBSDataForwardingResponseMRBList{{MRBID: 4, DLForwardingUPTNLInformation: *endpoint(tunnel(1)),
			MRBProgressInformation: &ngap.MRBProgressInformation{PDCPSNLength12: new(ngap.MRBProgressInformationPDCPSNLength12(77))}}}}}
	assert.Equal(t, answer, trial{host: func(p *procedure.Plan) { p.MBS = answer }}.prepared(t).told().MBS)
}

func TestTargetKeepsTheSourcesAddressesForItsACL(t *testing.T) {
	node := tn.Config(tn.C).UserPlane
	change := inContainer(t, func(c *sourceContainer) {
		if c.ERABInformationList != nil {
			c.ERABInformationList[0].SourceNodeTNLAddrInfo = &node
		} else {
			c.PDUSessionResourceInformationList[0].QosFlowInformationList[0].SourceNodeTNLAddrInfo = &node
		}
	})
	for _, from := range []procedure.Peer{tn.A, tn.E} {
		ue := trial{from: from, decision: direct, wire: change}.prepared(t).plan().UE
		assert.Equal(t, new(tn.Config(from).UserPlane), ue.Session(1).Flow(5).ForwardedFrom)
		assert.Equal(t, &node, ue.Session(1).Flow(5).ForwardedFromNode)
		assert.Nil(t, ue.Session(2).Flow(7).ForwardedFrom)
	}
}
