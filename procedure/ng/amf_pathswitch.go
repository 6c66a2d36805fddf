package ng

import (
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/timers"
)

// amf adds Path Switch Request (8.4.4) to the core that NG shares with S1.
type amf struct {
	relocation.Core
	switching *switching
}

// switching is a path switch that waits for the SMFs.
type switching struct {
	timer   machine.Timer
	peer    procedure.Peer
	request *ngap.PathSwitchRequest
	round   relocation.Round
}

func (a *amf) Receive(now time.Time, from procedure.Peer, message ie.Message) {
	m, isSwitch := message.(*ngap.PathSwitchRequest)
	if !isSwitch {
		a.Core.Receive(now, from, message)
		return
	}
	a.Tick(now)
	if s := a.switching; s != nil && s.peer == from && s.request.RANUENGAPID == m.RANUENGAPID {
		return
	}
	if _, ok := a.Screen(from, m); !ok {
		return
	}
	if cause, ok := a.check(m); !ok {
		a.Reject(from, m, wire.Report{Cause: cause, Findings: m.Findings()})
		a.End(procedure.AsCore, wire.CellAt(m.UserLocationInformation), machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: m})
		return
	}
	a.Interrupt(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseXnHandover, Message: m})
	s := &switching{peer: from, request: m, round: relocation.NewRound(len(m.PDUSessionResourceToBeSwitchedDLList))}
	s.timer.Bind(&a.Base, a)
	a.switching, a.Switching = s, true
	for _, failed := range m.PDUSessionResourceFailedToSetupListPSReq {
		if item := sessionItem(failed.PDUSessionID, failed.PathSwitchRequestSetupFailedTransfer); a.Context.Session(item.Session) != nil {
			a.Emit(&procedure.SessionRequest{UE: a.Context, Session: item.Session, Step: procedure.StepSwitchFailed, Transfer: item.Transfer})
		}
	}
	for _, wanted := range m.PDUSessionResourceToBeSwitchedDLList {
		if item := sessionItem(wanted.PDUSessionID, wanted.PathSwitchRequestTransfer); a.Context.Session(item.Session) == nil {
			s.round.Refuse(item.Session, procedure.CauseUnknownSession)
		} else {
			s.round.Add(procedure.SessionRequest{Session: item.Session, Step: procedure.StepSwitch, Transfer: item.Transfer})
		}
	}
	if !s.round.Ask(&a.Base, &s.timer) {
		a.answered()
	}
}

func (a *amf) check(m *ngap.PathSwitchRequest) (procedure.Cause, bool) {
	switch {
	case !a.Connected() || uint64(m.SourceAMFUENGAPID) != a.Context.CoreID:
		return procedure.CauseUnknownID, false
	case a.Switching:
		return procedure.CauseOtherProcedure, false
	case a.Overloaded():
		return procedure.CauseOverload, false
	}
	list := m.PDUSessionResourceToBeSwitchedDLList
	for i, item := range list { // 8.4.4.4
		if slices.ContainsFunc(list[:i], func(other ngap.PDUSessionResourceToBeSwitchedDLItem) bool {
			return other.PDUSessionID == item.PDUSessionID
		}) {
			return procedure.CauseRepeatedSession, false
		}
	}
	return procedure.CauseUnspecified, true
}

func (a *amf) Answer(now time.Time, request *procedure.SessionRequest, answer procedure.SessionAnswer) error {
	if request == nil || request.Step < procedure.StepSwitch {
		return a.Core.Answer(now, request, answer)
	}
	a.Tick(now)
	if err := relocation.CheckAnswer(keys.FiveGS, request, answer); err != nil || request.Step == procedure.StepSwitchFailed {
		return err
	}
	if a.switching == nil {
		return procedure.ErrEnded
	}
	complete, ok := a.switching.round.Take(request, answer)
	if !ok {
		return procedure.ErrEnded
	}
	if complete {
		a.answered()
	}
	return nil
}

// Expire is for the timer of a path switch to call.
func (a *amf) Expire(timers.Name) { a.answered() }

func (a *amf) answered() {
	s := a.switching
	sessions := s.round.Close()
	if relocation.AnyGranted(sessions) && a.acknowledge(s, sessions) {
		lost := relocation.KeepGranted(a.Context, sessions)
		a.end(machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover, Lost: lost, Message: s.request})
		return
	}
	a.Tell(s.peer, &ngap.PathSwitchRequestFailure{
		AMFUENGAPID: s.request.SourceAMFUENGAPID, RANUENGAPID: s.request.RANUENGAPID, CriticalityDiagnostics: wire.Report{Findings: s.request.Findings()}.NGAP(),
		PDUSessionResourceReleasedListPSFail: wire.Each(sessions, func(item *procedure.SessionItem) ngap.PDUSessionResourceReleasedItemPSFail {
			return ngap.PDUSessionResourceReleasedItemPSFail(released(*item))
		}),
	})
	a.end(machine.Ending{Outcome: procedure.Refused, Cause: sessions[0].Cause, Message: s.request})
}

func released(item procedure.SessionItem) ngap.PDUSessionResourceReleasedItemPSAck {
	if !item.Refused { // the AMF has failed, not the SMF
		item.Transfer, item.Cause = nil, procedure.CauseFailureInTarget
	}
	return ngap.PDUSessionResourceReleasedItemPSAck{PDUSessionID: ngap.PDUSessionID(item.Session),
		PathSwitchRequestUnsuccessfulTransfer: givenOr(item, &ngap.PathSwitchRequestUnsuccessfulTransfer{Cause: item.Cause.NGAP()})}
}

func (a *amf) acknowledge(s *switching, sessions []procedure.SessionItem) bool {
	ue := a.Context
	id, err := a.NewID(procedure.IDCore, ie.NGAP)
	if err != nil {
		a.Fault(s.peer, err)
		return false
	}
	security, hops := ue.Security, a.Hops // the chain moves on only if the message goes
	m := &ngap.PathSwitchRequestAcknowledge{
		AMFUENGAPID: ngap.AMFUENGAPID(id), RANUENGAPID: s.request.RANUENGAPID, CriticalityDiagnostics: wire.Report{Findings: s.request.Findings()}.NGAP(),
		NewSecurityContextInd: wire.Flag[ngap.NewSecurityContextInd](ue.Security.Rekeyed != nil), SecurityContext: securityContext(hops.ForSwitch(&security)),
	}
	if s.request.UESecurityCapabilities.Value() != security.Capabilities { // TS 33.501 6.7.3.1
		m.UESecurityCapabilities = new(ngap.NewUESecurityCapabilities(security.Capabilities))
	}
	carrySwitch(wire.Write, m, &ue.FiveGS)
	m.AllowedNSSAI = allowedSlices(ue)
	for _, item := range sessions {
		if item.Refused {
			m.PDUSessionResourceReleasedListPSAck = append(m.PDUSessionResourceReleasedListPSAck, released(item))
			continue
		}
		m.PDUSessionResourceSwitchedList = append(m.PDUSessionResourceSwitchedList, ngap.PDUSessionResourceSwitchedItem{
			PDUSessionID: ngap.PDUSessionID(item.Session), PduSessionExpectedUEActivityBehaviour: expectedActivity(ue.Session(item.Session)),
			PathSwitchRequestAcknowledgeTransfer: ngap.Containing[ngap.PathSwitchRequestAcknowledgeTransfer]{Bytes: item.Transfer},
		})
	}
	if !a.Tell(s.peer, m) {
		return false
	}
	ue.Security, a.Hops = security, hops
	a.Move(procedure.Connection{Peer: s.peer, CoreID: id, RANID: uint32(m.RANUENGAPID)}, wire.CellAt(s.request.UserLocationInformation))
	return true
}

func (a *amf) end(ending machine.Ending) {
	s := a.switching
	s.timer.Stop()
	a.switching, a.Switching = nil, false
	a.End(procedure.AsCore, wire.CellAt(s.request.UserLocationInformation), ending)
	a.Settle(ending.Cause)
}

func (a *amf) PeerLost(now time.Time, peer procedure.Peer) {
	a.Core.PeerLost(now, peer)
	if a.switching != nil && a.switching.peer == peer {
		a.end(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	}
}

// Disconnect also ends a path switch that the RAN node has given up.
func (a *amf) Disconnect(peer procedure.Peer, ids wire.IDs, cause procedure.Cause) {
	a.Core.Disconnect(peer, ids, cause)
	if s := a.switching; s != nil && s.peer == peer && ids.HasRAN && ids.RAN == uint32(s.request.RANUENGAPID) {
		a.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
	}
}

func (a *amf) Abort(now time.Time, cause procedure.Cause) {
	a.Core.Abort(now, cause)
	if s := a.switching; s != nil {
		a.Reject(s.peer, s.request, wire.Report{Cause: cause})
		a.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
	}
}

func (a *amf) AppendKeys(all []machine.Key) []machine.Key {
	if s := a.switching; s != nil {
		all = append(all, machine.Key{Kind: machine.Remote, Peer: s.peer, ID: uint64(s.request.RANUENGAPID)})
	}
	return a.Core.AppendKeys(all)
}
