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

// switching is a path switch from A to B, between two machines without their nodes.
type switching struct {
	// ran and amf change the context at each, and target B's configuration.
	ran, amf func(*procedure.UE)
	target   func(*procedure.Config)
	says     ng.Switch
	// smf, if set, answers for session 1.
	smf  *procedure.SessionAnswer
	wire func(ie.Message)
}

// switched is what came of it.
type switched struct {
	t          *testing.T
	env        *procedure.Env
	ue, atCore *procedure.UE
	machine    ng.PathSwitch
	// ran and amf are the effects at each.
	ran, amf []procedure.Effect
}

func (c switching) run(t *testing.T) *switched {
	t.Helper()
	config := tn.Config(tn.B)
	apply(c.target, &config)
	s := &switched{t: t, env: newEnv(t, config), ue: tn.UE(tn.B, 1), atCore: tn.UE(tn.A, 1)}
	s.ue.RANID, s.atCore.Peer = 7, tn.A
	s.ue.Sessions[0].Downlink, s.ue.Sessions[1].Downlink = tunnel(1), tunnel(2)
	apply(c.ran, s.ue)
	apply(c.amf, s.atCore)

	var err error
	s.machine, err = ng.StartPathSwitch(s.env, tn.Start, s.ue, c.says)
	require.NoError(t, err)
	env := newEnv(t, procedure.Config{})
	amf := ng.NewCore(env, s.atCore, nil)
	s.ran = slices.Collect(s.env.Effects())
	c.pass(t, s.ran[0], tn.B, amf)
	for effect := range env.Effects() {
		s.amf = append(s.amf, effect)
		if request, ok := effect.(*procedure.SessionRequest); ok {
			answer := new(ng.SMF).Answer(request)
			if c.smf != nil && request.Session == 1 {
				answer = *c.smf
			}
			require.NoError(t, amf.Answer(tn.Start, request, answer))
		}
		c.pass(t, effect, tn.AMF, s.machine)
	}
	s.ran = slices.AppendSeq(s.ran, s.env.Effects())
	return s
}

func (c switching) pass(t *testing.T, effect procedure.Effect, from procedure.Peer, to procedure.Machine) {
	if send, ok := effect.(*procedure.Send); ok {
		apply(c.wire, send.Message)
		pdu, err := send.Message.AppendBinary(nil)
		require.NoError(t, err)
		send.Message, err = ngap.Decode(pdu)
		require.NoError(t, err)
		to.Receive(tn.Start, from, send.Message)
	}
}

// among returns the effects, and the messages sent, that are of one type.
func among[T any](effects []procedure.Effect) (found []T) {
	for _, effect := range effects {
		value, ok := effect.(T)
		if send, sent := effect.(*procedure.Send); sent {
			value, ok = send.Message.(T)
		}
		if ok {
			found = append(found, value)
		}
	}
	return found
}

func only[T any](t *testing.T, effects []procedure.Effect) T {
	t.Helper()
	found := among[T](effects)
	require.Len(t, found, 1, "among %v", effects)
	return found[0]
}

func (s *switched) acknowledge() *ngap.PathSwitchRequestAcknowledge {
	return only[*ngap.PathSwitchRequestAcknowledge](s.t, s.amf)
}

func (s *switched) event() *procedure.PathSwitched { return only[*procedure.PathSwitched](s.t, s.ran) }

func answering(t *testing.T, transfer *ngap.PathSwitchRequestAcknowledgeTransfer) *procedure.SessionAnswer {
	return &procedure.SessionAnswer{Transfer: pack(t, transfer)}
}

// splitInUse gives session 1 four downlink tunnels.
func splitInUse(ue *procedure.UE) {
	splitAndRedundant(ue)
	s := ue.Session(1)
	s.Redundant.Downlink, s.Splits[0].Downlink, s.Splits[0].Redundant.Downlink, s.Splits[0].Flows = tunnel(21), tunnel(22), tunnel(23), procedure.FlowsOf(6)
}

func TestPathSwitchTellsEachSMFOfItsSession(t *testing.T) {
	details := forTheSMF()
	s := switching{
		says: ng.Switch{RedCap: true, ResumeCause: new(ngap.RRCEstablishmentCauseMOData), Lost: []procedure.Loss{{Session: 2, Cause: procedure.CauseSliceNotSupported}}},
		ran: func(ue *procedure.UE) {
			splitInUse(ue)
			withPolicy(procedure.NeedNone, procedure.NeedRequired)(ue)
			ue.Sessions = ue.Sessions[:1]
			s := ue.Session(1)
			s.Type, s.Details, s.Protection.Ciphering, s.Flow(5).Alternative = procedure.SessionEthernet, details, true, 3
		},
	}.run(t)

	m := only[*procedure.Ended](t, s.amf).Message.(*ngap.PathSwitchRequest)
	assert.Equal(t, ngap.AMFUENGAPID(1001), m.SourceAMFUENGAPID)
	assert.Equal(t, ngap.RANUENGAPID(7), m.RANUENGAPID)
	assert.Equal(t, tn.Cell(tn.B).Cell, m.UserLocationInformation.UserLocationInformationNR.NRCGI.Value())
	assert.NotNil(t, m.RedCapIndication)
	assert.Nil(t, m.ERedCapIndication)
	assert.Equal(t, new(ngap.RRCEstablishmentCauseMOData), m.RRCResumeCause)

	requests := among[*procedure.SessionRequest](s.amf)
	require.Len(t, requests, 2)
	assert.Equal(t, &procedure.SessionRequest{UE: s.atCore, Session: 2, Step: procedure.StepSwitchFailed,
		Transfer: pack(t, &ngap.PathSwitchRequestSetupFailedTransfer{Cause: ngap.CauseRadioNetworkSliceNotSupported.Cause()})}, requests[0])
	split := func(teid ie.TEID) ngap.QosFlowPerTNLInformationList {
		return ngap.QosFlowPerTNLInformationList{{QosFlowPerTNLInformation: ngap.QosFlowPerTNLInformation{
			UPTransportLayerInformation: *endpoint(tunnel(teid)), AssociatedQosFlowList: ngap.AssociatedQosFlowList{{QosFlowIdentifier: 6}}}}}
	}
	assert.Equal(t, procedure.StepSwitch, requests[1].Step)
	assert.Equal(t, &ngap.PathSwitchRequestTransfer{
		DLNGUUPTNLInformation: *endpoint(tunnel(1)), RedundantDLNGUUPTNLInformation: endpoint(tunnel(21)),
		AdditionalDLQosFlowPerTNLInformation: split(22), AdditionalRedundantDLQosFlowPerTNLInformation: split(23),
		QosFlowAcceptedList: ngap.QosFlowAcceptedList{{QosFlowIdentifier: 5, CurrentQoSParaSetIndex: new(ngap.AlternativeQoSParaSetIndex(3))}, {QosFlowIdentifier: 6}},
		UserPlaneSecurityInformation: &ngap.UserPlaneSecurityInformation{
			SecurityResult: ngap.SecurityResult{IntegrityProtectionResult: ngap.IntegrityProtectionResultNotPerformed},
			SecurityIndication: ngap.SecurityIndication{IntegrityProtectionIndication: ngap.IntegrityProtectionIndicationNotNeeded,
				ConfidentialityProtectionIndication: ngap.ConfidentialityProtectionIndicationRequired}},
		UsedRSNInformation: details.UsedRedundancy, GlobalRANNodeID: new(ngap.NewGlobalRANNodeID(*details.SecondaryNode)), MBSSupportIndicator: details.MBSSupport,
		PDUSetbasedHandlingIndicator: details.PDUSetHandling, ECNMarkingorCongestionInformationReportingStatus: details.Congestion,
	}, unpack[ngap.PathSwitchRequestTransfer](t, requests[1].Transfer))

	assert.Equal(t, procedure.Connection{Peer: tn.B, CoreID: s.ue.CoreID, RANID: 7}, s.atCore.Connection)
	assert.Equal(t, s.ue.Cell, s.atCore.Cell)
	assert.Equal(t, []uint8{1}, sessionIDs(s.atCore))
	assert.True(t, s.machine.Switched())
}

func TestPathSwitchBringsTheNextHop(t *testing.T) {
	before := tn.UE(tn.B, 1).Security
	s := switching{}.run(t)
	assert.Equal(t, procedure.NextHop{Key: before.Chain.Next().NH, NCC: 1, Unused: true}, s.ue.Security.NextHop)
	assert.Equal(t, before.Key, s.ue.Security.Key, "the key in use stays")
	assert.Equal(t, before.Chain.Next(), s.atCore.Security.Chain)
	assert.Nil(t, s.acknowledge().NewSecurityContextInd)
	assert.Nil(t, s.acknowledge().UESecurityCapabilities)
	assert.False(t, s.event().Reconfigure)

	s = switching{amf: rekeyed([]byte{})}.run(t)
	assert.Equal(t, procedure.NextHop{Key: newChain.NH, Unused: true}, s.ue.Security.NextHop)
	assert.NotNil(t, s.acknowledge().NewSecurityContextInd)
	assert.True(t, s.event().Reconfigure)
	assert.Nil(t, s.atCore.Security.Rekeyed)
}

func TestPathSwitchChoosesAlgorithmsAgainFromTheAMFsCapabilities(t *testing.T) {
	s := switching{ran: func(ue *procedure.UE) { ue.Security.Capabilities.NRCiphering, ue.Security.Ciphering = 0, ie.NEA0 }}.run(t)
	assert.Equal(t, s.atCore.Security.Capabilities, s.ue.Security.Capabilities)
	assert.Equal(t, ie.NEA2, s.ue.Security.Ciphering)
	assert.True(t, s.event().Reconfigure)
}

func TestPathSwitchMovesEveryUplinkTunnel(t *testing.T) {
	pair := func(down, up ie.TEID) ngap.UPTransportLayerInformationPairList {
		return ngap.UPTransportLayerInformationPairList{{DLNGUUPTNLInformation: *endpoint(tunnel(down)), ULNGUUPTNLInformation: *endpoint(tunnel(up))}}
	}
	s := switching{ran: splitInUse, smf: answering(t, &ngap.PathSwitchRequestAcknowledgeTransfer{
		ULNGUUPTNLInformation: endpoint(tunnel(30)), RedundantULNGUUPTNLInformation: endpoint(tunnel(31)),
		AdditionalNGUUPTNLInformation: pair(22, 32), AdditionalRedundantNGUUPTNLInformation: pair(23, 33),
	})}.run(t).ue.Session(1)
	assert.Equal(t, []procedure.Tunnels{
		{Downlink: tunnel(1), Uplink: tunnel(30)}, {Downlink: tunnel(21), Uplink: tunnel(31)},
		{Downlink: tunnel(22), Uplink: tunnel(32)}, {Downlink: tunnel(23), Uplink: tunnel(33)},
	}, []procedure.Tunnels{s.Tunnels, *s.Redundant, s.Splits[0].Tunnels, s.Splits[0].Redundant})
}

func TestPathSwitchReplacesFlowParameters(t *testing.T) {
	down, up := new(ngap.ExtendedPacketDelayBudget(20)), new(ngap.ExtendedPacketDelayBudget(30))
	activity := &ngap.ExpectedUEActivityBehaviour{ExpectedIdlePeriod: new(ngap.ExpectedIdlePeriod(30))}
	s := switching{
		ran: func(ue *procedure.UE) {
			f := ue.Session(1).Flow(5)
			f.FiveQI, f.GBR = 1, ue.Session(2).Flow(8).GBR
			f.Details = &ngap.QosFlowSetupRequestItem{TSCTrafficCharacteristics: &ngap.TSCTrafficCharacteristics{
				TSCAssistanceInformationDL: &ngap.TSCAssistanceInformation{Periodicity: 500, BurstArrivalTime: []byte{1}}}}
		},
		amf: func(ue *procedure.UE) { ue.Session(1).Details = &procedure.SessionDetails{ExpectedActivity: activity} },
		smf: answering(t, &ngap.PathSwitchRequestAcknowledgeTransfer{QosFlowParametersList: ngap.QosFlowParametersList{{
			QosFlowIdentifier: 5, CNPacketDelayBudgetDL: down, CNPacketDelayBudgetUL: up, BurstArrivalTimeDownlink: []byte{2},
			AlternativeQoSParaSetList: ngap.AlternativeQoSParaSetList{{AlternativeQoSParaSetIndex: 4, GuaranteedFlowBitRateDL: new(ngap.BitRate(9))}}}}}),
	}.run(t).ue.Session(1)
	f := s.Flow(5)
	assert.Equal(t, &ngap.NonDynamic5QIDescriptor{FiveQI: 1, CNPacketDelayBudgetDL: down, CNPacketDelayBudgetUL: up}, f.Details.QosFlowLevelQosParameters.QosCharacteristics.NonDynamic5QI)
	assert.Equal(t, &ngap.TSCAssistanceInformation{Periodicity: 500, BurstArrivalTime: []byte{2}}, f.Details.TSCTrafficCharacteristics.TSCAssistanceInformationDL)
	assert.Equal(t, []procedure.Alternative{{Index: 4, Guaranteed: procedure.BitRates{Downlink: 9}}}, f.GBR.Alternatives)
	assert.Equal(t, activity, s.Details.ExpectedActivity)
}

func TestPathSwitchAppliesTheSMFsSecurityPolicy(t *testing.T) {
	required := switching{smf: answering(t, &ngap.PathSwitchRequestAcknowledgeTransfer{SecurityIndication: &ngap.SecurityIndication{
		MaximumIntegrityProtectedDataRateUL: new(ngap.MaximumIntegrityProtectedDataRateMaximumUERate)}})}
	s := required.run(t)
	assert.Equal(t, procedure.Protection{Integrity: true, Ciphering: true}, s.ue.Session(1).Protection)
	assert.True(t, s.event().Reconfigure)

	required.target = func(c *procedure.Config) { c.UPIntegrity = new(false) }
	s = required.run(t)
	assert.Equal(t, []procedure.Loss{{Session: 1, Cause: procedure.CauseIntegrityNotPossible}}, s.event().Lost)
	assert.Equal(t, []uint8{2}, sessionIDs(s.ue))
}

func TestPathSwitchReleasesTheSessionsThatTheCoreRefuses(t *testing.T) {
	refusal := &procedure.SessionAnswer{Refused: true, Transfer: pack(t, &ngap.PathSwitchRequestUnsuccessfulTransfer{Cause: ngap.CauseMiscControlProcessingOverload.Cause()})}
	s := switching{smf: refusal}.run(t)
	assert.Equal(t, []procedure.Loss{{Session: 1, Cause: procedure.CauseOverload}}, s.event().Lost)
	assert.Equal(t, []uint8{2}, sessionIDs(s.ue))
	assert.Equal(t, []uint8{2}, sessionIDs(s.atCore))
}

func TestPathSwitchFails(t *testing.T) {
	partly := func(first, last ie.SST) func(ie.Message) {
		return on(func(m *ngap.PathSwitchRequestAcknowledge) { m.PartiallyAllowedNSSAI = partlyAllowed(first, last) })
	}
	for name, c := range map[string]struct {
		switching
		want procedure.Cause
		// failures is how many the AMF sends: none if it is the RAN node that finds the fault.
		failures int
	}{
		"no session is switched": {switching{ran: func(ue *procedure.UE) { ue.Sessions = ue.Sessions[:1] },
			smf: &procedure.SessionAnswer{Refused: true, Cause: procedure.CauseOverload}}, procedure.CauseOverload, 1},
		"a session is repeated":  {switching{ran: func(ue *procedure.UE) { ue.Sessions[1].ID = 1 }}, procedure.CauseRepeatedSession, 1},
		"nine slices":            {switching{wire: partly(3, 9)}, procedure.CauseSemanticError, 0},
		"a slice in both lists":  {switching{wire: partly(2, 3)}, procedure.CauseSemanticError, 0},
		"no algorithm in common": {switching{amf: func(ue *procedure.UE) { ue.Security.Capabilities.NRIntegrity = 0 }}, procedure.CauseAlgorithmsNotSupported, 0},
	} {
		t.Run(name, func(t *testing.T) {
			s := c.run(t)
			assert.Len(t, among[*ngap.PathSwitchRequestFailure](s.amf), c.failures)
			assert.Len(t, among[*ngap.UEContextReleaseRequest](s.ran), 1-c.failures)
			assert.Equal(t, procedure.Refused, only[*procedure.Ended](t, s.ran).Outcome)
			assert.Equal(t, c.want, only[*procedure.Released](t, s.ran).Cause)
			assert.Empty(t, among[*procedure.PathSwitched](s.ran))
			assert.False(t, s.machine.Switched())
		})
	}
}

func TestPathSwitchOverwritesTheMDTList(t *testing.T) {
	for _, list := range []ngap.MDTPLMNModificationList{{otherPLMN}, {}} {
		s := switching{
			ran:  func(ue *procedure.UE) { ue.FiveGS.MDTPLMNs = ngap.MDTPLMNList{tn.PLMN} },
			wire: on(func(m *ngap.PathSwitchRequestAcknowledge) { m.ManagementBasedMDTPLMNModificationList = list }),
		}.run(t)
		assert.ElementsMatch(t, list, s.ue.FiveGS.MDTPLMNs)
	}
}
