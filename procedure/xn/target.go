package xn

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

// StartTarget begins Handover Preparation at the target (8.2.1) with a source's
// request. It refuses at once, or emits a [procedure.Plan]. siblings are the
// machines of earlier requests with the same source identifier: a conditional
// request may replace one of them, and their number is limited.
//
// The host sets the plan's UE.Peer to the AMF of its GUAMI, accepts it, and says
// when the UE has arrived. It gets [procedure.StatusReceived], then
// [procedure.PathSwitched] and [procedure.Ended].
func StartTarget(env *procedure.Env, now time.Time, from procedure.Peer, request *xnap.HandoverRequest, siblings ...procedure.Target) procedure.Target {
	t := &target{request: request}
	ue := new(procedure.UE)
	t.init(machine.Begin(env, now, ue), t, link{peer: from, source: request.SourceNGRANnodeUEXnAPID, hasSource: true}, planning)
	if cause, ok := t.Screen(from, request); !ok {
		t.release(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: request})
		return t
	}
	t.requested, _ = request.TargetCellGlobalID.Value() // an unknown kind of cell has been screened out
	t.conditional, ue.Cell = request.CHOinformationReq != nil, t.requested
	if cause, ok := t.identify(siblings); !ok {
		t.giveUp(procedure.Refused, cause)
		return t
	}
	p := &procedure.Plan{UE: ue, Peer: from, Protocol: ie.XnAP, Request: request, Source: procedure.SourceIEs{Xn: request},
		Cause: procedure.CauseFromXnAP(request.Cause), Conditional: t.conditional}
	if t.conditional && request.CHOinformationReq.CHOEstimatedArrivalProbability != nil {
		p.Probability = uint8(*request.CHOinformationReq.CHOEstimatedArrivalProbability)
	}
	p.DirectPath = request.UEContextRefAtSNHORequest != nil
	readContext(request, p)
	t.admit(p)
	return t
}

type target struct {
	arrival
	request  *xnap.HandoverRequest // until it is answered
	findings ie.Findings           // of conditional presence
	// replacement is the answer to a CHO-replace. The next may have the same bytes, and needs one too.
	replacement *xnap.HandoverRequestAcknowledge
}

// identify gives the machine its identifier: a new one, or that of the candidate that it replaces.
func (t *target) identify(siblings []procedure.Target) (procedure.Cause, bool) {
	var same *target
	others := 0
	for _, sibling := range siblings {
		if s, ok := sibling.(*target); !ok || s.state > ready || s.link.peer != t.link.peer || s.link.source != t.link.source {
			continue
		} else if s.requested == t.requested {
			same = s
		} else {
			others++
		}
	}
	if replaces(t.request) {
		switch id := t.request.CHOinformationReq.TargetNGRANnodeUEXnAPID; {
		case id == nil: // conditional presence: 10.3.3
			t.findings = ie.Findings{{Problem: ie.Missing, ID: xnap.IDCHOinformationReq, InIE: true, Criticality: ie.Reject}}
			return procedure.CauseSyntaxErrorReject, false
		case same == nil || !same.conditional || same.link.target != *id:
			return procedure.CauseUnknownID, false
		}
		t.link = same.link
	}
	if same != nil { // the source has given that one up
		same.release(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseOtherProcedure, Message: t.request})
	}
	if t.conditional && others >= int(t.Env.Config().MaxConditional) {
		return procedure.CauseNoRadioResources, false
	}
	if !t.link.hasTarget {
		id, err := newID(&t.Base)
		if err != nil {
			t.Fault(t.link.peer, err)
			return procedure.CauseOverload, false
		}
		t.link.target, t.link.hasTarget = id, true
	}
	return procedure.CauseUnspecified, true
}

func (t *target) report(cause procedure.Cause) wire.Report {
	r := wire.Report{Cause: cause, Findings: t.request.Findings()}
	r.Add(t.findings)
	return r
}

func (t *target) accept(p *procedure.Plan) error {
	m := writeReply(p)
	m.SourceNGRANnodeUEXnAPID, m.TargetNGRANnodeUEXnAPID = t.link.source, t.link.target
	m.CriticalityDiagnostics = t.report(procedure.CauseUnspecified).XnAP()
	if t.conditional {
		m.CHOinformationAck = &xnap.CHOinformationAck{
			RequestedTargetCellGlobalID: xnap.NewTargetCGI(t.requested), MaxCHOoperations: new(xnap.MaxCHOpreparations(t.Env.Config().MaxConditional))}
	}
	if err := t.Send(t.link.peer, m); err != nil {
		return err
	}
	if replaces(t.request) {
		t.replacement = m
	}
	t.request = nil
	return nil
}

func replaces(m *xnap.HandoverRequest) bool {
	return m.CHOinformationReq != nil && m.CHOinformationReq.CHOTrigger == xnap.CHOtriggerCHOReplace
}

// withdraw has no message for an immediate handover that has been acknowledged.
func (t *target) withdraw(cause procedure.Cause) {
	if t.state == planning {
		t.Reject(t.link.peer, t.request, t.report(cause))
	} else if t.conditional {
		t.tell(&xnap.ConditionalHandoverCancel{SourceNGRANnodeUEXnAPID: t.link.source, TargetNGRANnodeUEXnAPID: t.link.target,
			Cause: cause.XnAP(), TargetCellsToCancel: cellList(t.requested)})
	}
}

// receive ignores a cancel once the UE is here: the source learns better from the release.
func (t *target) receive(message ie.Message) {
	switch m := message.(type) {
	case *xnap.HandoverRequest:
		if cell, _ := m.TargetCellGlobalID.Value(); t.state == ready && t.replacement != nil && replaces(m) && cell == t.requested {
			t.tell(t.replacement)
		}
	case *xnap.HandoverCancel: // only a candidate goes by the list of cells: 8.2.3.4
		if t.state <= ready && (!t.conditional || names(m.TargetCellsToCancel, t.requested)) && t.passes(m) {
			t.release(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseFromXnAP(m.Cause), Message: m})
		}
	case *xnap.SNStatusTransfer:
		t.takeStatus(m)
	case *xnap.EarlyStatusTransfer:
		if t.announce && t.passes(m) { // 8.2.10.4
			t.status.Deliver(&t.Base, readEarlyStatus(m))
		}
	}
}

// AppendKeys implements [machine.Routed].
func (t *target) AppendKeys(keys []machine.Key) []machine.Key {
	if !t.Done() && t.link.peer != "" {
		keys = append(keys, machine.Key{Kind: machine.XnSource, Peer: t.link.peer, ID: uint64(t.link.source), Cell: t.CellKey(t.requested.Cell)})
	}
	return t.arrival.AppendKeys(keys)
}
