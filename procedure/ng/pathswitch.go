package ng

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/nssai"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

// PathSwitch is Path Switch Request at the RAN node (8.4.4).
type PathSwitch interface {
	procedure.Machine
	// Switched reports whether the AMF has acknowledged.
	Switched() bool
}

// Switch is what a path switch says beyond the UE's context.
type Switch struct {
	// Lost are the sessions that the node did not admit.
	Lost            []procedure.Loss
	RedCap, ERedCap bool
	// ResumeCause is why a UE with user-plane CIoT has resumed.
	ResumeCause *ngap.RRCEstablishmentCause
}

// StartPathSwitch asks the AMF, ue.Peer, to send to this node from now on.
// ue.CoreID is the identifier from the node before; the AMF may give another.
// The machines of package xn call it themselves.
//
// The host gets [procedure.PathSwitched] and [procedure.Ended] or, on a failure,
// Ended and [procedure.Released].
func StartPathSwitch(env *procedure.Env, now time.Time, ue *procedure.UE, s Switch) (PathSwitch, error) {
	p := &pathSwitch{Base: machine.Begin(env, now, ue)}
	if len(ue.Sessions) == 0 {
		return nil, procedure.ErrNoSession
	}
	if ue.Peer == "" {
		return nil, errors.New("the UE has no AMF: set its Peer")
	}
	err := p.Send(ue.Peer, &ngap.PathSwitchRequest{
		RANUENGAPID: ngap.RANUENGAPID(ue.RANID), SourceAMFUENGAPID: ngap.AMFUENGAPID(ue.CoreID),
		UserLocationInformation: wire.Location(ue.Cell, p.TAC()), UESecurityCapabilities: ngap.NewUESecurityCapabilities(ue.Security.Capabilities),
		RedCapIndication: wire.Flag[ngap.RedCapIndication](s.RedCap), ERedCapIndication: wire.Flag[ngap.ERedCapIndication](s.ERedCap), RRCResumeCause: s.ResumeCause,
		PDUSessionResourceToBeSwitchedDLList: wire.Each(ue.Sessions, toBeSwitched),
		PDUSessionResourceFailedToSetupListPSReq: wire.LostSessions(s.Lost, func(session uint8, cause procedure.Cause) ngap.PDUSessionResourceFailedToSetupItemPSReq {
			return ngap.PDUSessionResourceFailedToSetupItemPSReq{PDUSessionID: ngap.PDUSessionID(session),
				PathSwitchRequestSetupFailedTransfer: ngap.Contain(&ngap.PathSwitchRequestSetupFailedTransfer{Cause: cause.NGAP()})}
		}),
	})
	if err != nil {
		return nil, err
	}
	p.timer.Bind(&p.Base, p)
	p.timer.Start(timers.PathSwitch)
	return p, nil
}

func toBeSwitched(s *procedure.Session) ngap.PDUSessionResourceToBeSwitchedDLItem {
	t := &ngap.PathSwitchRequestTransfer{
		DLNGUUPTNLInformation: ngap.NewUPTransportLayerInformation(s.Downlink),
		QosFlowAcceptedList: wire.Each(s.Flows, func(f *procedure.Flow) ngap.QosFlowAcceptedItem {
			return ngap.QosFlowAcceptedItem{QosFlowIdentifier: ngap.QosFlowIdentifier(f.ID), CurrentQoSParaSetIndex: wire.Alternative[ngap.AlternativeQoSParaSetIndex](f)}
		}),
	}
	if s.Policy != nil {
		t.UserPlaneSecurityInformation = &ngap.UserPlaneSecurityInformation{SecurityResult: securityResult(s.Protection), SecurityIndication: *wire.WritePolicy(s.Policy)}
	}
	if s.Redundant != nil {
		t.RedundantDLNGUUPTNLInformation = wire.Tunnel(s.Redundant.Downlink)
	}
	if s.Details != nil {
		t.UsedRSNInformation, t.GlobalRANNodeID, t.MBSSupportIndicator = s.Details.UsedRedundancy, secondaryNode(s), s.Details.MBSSupport
		t.PDUSetbasedHandlingIndicator, t.ECNMarkingorCongestionInformationReportingStatus = s.Details.PDUSetHandling, s.Details.Congestion
	}
	for _, split := range s.Splits {
		if split.Flows == 0 {
			continue
		}
		t.AdditionalDLQosFlowPerTNLInformation = append(t.AdditionalDLQosFlowPerTNLInformation, perTunnel(ngap.NewUPTransportLayerInformation(split.Downlink), split.Flows))
		if twin := wire.Tunnel(split.Redundant.Downlink); twin != nil {
			t.AdditionalRedundantDLQosFlowPerTNLInformation = append(t.AdditionalRedundantDLQosFlowPerTNLInformation, perTunnel(*twin, split.Flows))
		}
	}
	return ngap.PDUSessionResourceToBeSwitchedDLItem{PDUSessionID: ngap.PDUSessionID(s.ID), PathSwitchRequestTransfer: ngap.Contain(t)}
}

type pathSwitch struct {
	machine.Base
	timer          machine.Timer
	done, switched bool
}

func (p *pathSwitch) Receive(now time.Time, from procedure.Peer, message ie.Message) {
	p.Tick(now)
	ue, e := p.Context, wire.NG{}.Open(message)
	if p.done || from != ue.Peer || !e.HasRAN || e.RAN != ue.RANID || e.Kind != wire.PathSwitchAcknowledge && e.Kind != wire.PathSwitchFailure {
		return
	}
	cause, ok := p.Screen(from, message)
	if m, failed := message.(*ngap.PathSwitchRequestFailure); failed {
		if released := m.PDUSessionResourceReleasedListPSFail; len(released) > 0 {
			cause = releaseCause(released[0].PathSwitchRequestUnsuccessfulTransfer)
		}
		p.fail(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: m})
		return
	}
	if e.HasCore {
		ue.CoreID = e.Core
	}
	if ok {
		cause, ok = p.acknowledged(message.(*ngap.PathSwitchRequestAcknowledge))
	}
	if !ok {
		p.RequestRelease(wire.NG{}, procedure.CauseFailureInTarget)
		p.fail(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: message})
	}
}

func releaseCause(transfer ngap.Containing[ngap.PathSwitchRequestUnsuccessfulTransfer]) procedure.Cause {
	t, _ := transfer.Get() // one that cannot be read has no cause set
	return procedure.CauseFromNGAP(t.Cause)
}

func (p *pathSwitch) acknowledged(m *ngap.PathSwitchRequestAcknowledge) (procedure.Cause, bool) {
	ue, admission := p.Context, p.Admission()
	if !nssai.Valid(m.AllowedNSSAI, m.PartiallyAllowedNSSAI) {
		return procedure.CauseSemanticError, false
	}
	event := &procedure.PathSwitched{UE: ue, Reconfigure: m.NewSecurityContextInd != nil, Message: m}
	if s := &ue.Security; m.UESecurityCapabilities != nil { // the source had them wrong: TS 33.501 6.7.3.1
		ciphering, integrity := s.Ciphering, s.Integrity
		if s.Capabilities = m.UESecurityCapabilities.Value(); !admission.ChooseAlgorithms(ue) {
			return procedure.CauseAlgorithmsNotSupported, false
		}
		event.Reconfigure = event.Reconfigure || s.Ciphering != ciphering || s.Integrity != integrity
	}
	ue.Security.NextHop = nextHop(m.SecurityContext)
	carrySwitch(wire.Update, m, &ue.FiveGS)
	dropCEModeB(&ue.FiveGS)
	if list := m.ManagementBasedMDTPLMNModificationList; list != nil {
		ue.FiveGS.MDTPLMNs = ngap.MDTPLMNList(list)
	}
	for _, item := range m.PDUSessionResourceReleasedListPSAck {
		event.Lost = append(event.Lost, procedure.Loss{Session: uint8(item.PDUSessionID), Cause: releaseCause(item.PathSwitchRequestUnsuccessfulTransfer)})
	}
	for i := range m.PDUSessionResourceSwitchedList {
		p.update(&m.PDUSessionResourceSwitchedList[i], event)
	}
	ue.Sessions = slices.DeleteFunc(ue.Sessions, func(s procedure.Session) bool {
		return slices.ContainsFunc(event.Lost, func(l procedure.Loss) bool { return l.Session == s.ID })
	})
	admission.Reserve(ue)
	p.Emit(event)
	reportOnRequest(&p.Base, m.RRCInactiveTransitionReportRequest != nil)
	p.switched = true
	p.end(machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover, Message: m})
	return procedure.CauseUnspecified, true
}

// update applies an SMF's word to its session. What that leaves out stays as it was.
func (p *pathSwitch) update(item *ngap.PDUSessionResourceSwitchedItem, event *procedure.PathSwitched) {
	s, transfer := p.Context.Session(uint8(item.PDUSessionID)), item.PathSwitchRequestAcknowledgeTransfer
	if s == nil || transfer.Value == nil && len(transfer.Bytes) == 0 {
		return
	}
	t, err := transfer.Get()
	if err != nil {
		p.Fault(p.Context.Peer, fmt.Errorf("session %d: %w", s.ID, err))
		return
	}
	if item.PduSessionExpectedUEActivityBehaviour != nil {
		wire.DetailsOf(s).ExpectedActivity = item.PduSessionExpectedUEActivityBehaviour
	}
	updateTunnels(s, t)
	for _, parameters := range t.QosFlowParametersList {
		if f := s.Flow(wire.Small(parameters.QosFlowIdentifier)); f != nil {
			wire.UpdateFlow(f, parameters)
		}
	}
	if t.SecurityIndication != nil {
		before := s.Protection
		s.Policy = wire.ReadPolicy(t.SecurityIndication)
		if cause, ok := p.Admission().Protect(p.Context, s); !ok {
			event.Lost = append(event.Lost, procedure.Loss{Session: s.ID, Cause: cause})
		}
		event.Reconfigure = event.Reconfigure || s.Protection != before
	}
}

func updateTunnels(s *procedure.Session, t *ngap.PathSwitchRequestAcknowledgeTransfer) {
	if t.ULNGUUPTNLInformation != nil {
		s.Uplink = t.ULNGUUPTNLInformation.Value()
	}
	if t.RedundantULNGUUPTNLInformation != nil && s.Redundant != nil {
		s.Redundant = &procedure.Tunnels{Uplink: t.RedundantULNGUUPTNLInformation.Value(), Downlink: s.Redundant.Downlink}
	}
	follow := func(own *procedure.Tunnels, pairs ngap.UPTransportLayerInformationPairList) {
		for _, pair := range pairs {
			if pair.DLNGUUPTNLInformation.Value() == own.Downlink {
				own.Uplink = pair.ULNGUUPTNLInformation.Value()
			}
		}
	}
	for i := range s.Splits {
		follow(&s.Splits[i].Tunnels, t.AdditionalNGUUPTNLInformation)
		follow(&s.Splits[i].Redundant, t.AdditionalRedundantNGUUPTNLInformation)
	}
}

// Expire lets the AMF know that the node gives up. If only the answer was lost,
// the old identifier makes it drop the new connection (10.6).
func (p *pathSwitch) Expire(timers.Name) {
	p.RequestRelease(wire.NG{}, procedure.CauseFailureInTarget)
	p.fail(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseFailureInTarget})
}

func (p *pathSwitch) PeerLost(now time.Time, peer procedure.Peer) {
	p.Tick(now)
	if !p.done && peer == p.Context.Peer {
		p.fail(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	}
}

func (p *pathSwitch) Abort(now time.Time, cause procedure.Cause) {
	p.Tick(now)
	if !p.done {
		p.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
	}
}

func (p *pathSwitch) Done() bool     { return p.done }
func (p *pathSwitch) Switched() bool { return p.switched }

func (p *pathSwitch) end(ending machine.Ending) {
	p.done = true
	p.timer.Stop()
	p.End(procedure.AsTarget, p.Context.Cell, ending)
}

func (p *pathSwitch) fail(ending machine.Ending) {
	p.end(ending)
	p.Release(ending.Cause)
}
