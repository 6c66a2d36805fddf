package xn

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

type attemptState uint8

const (
	preparing attemptState = iota // for the acknowledge, under TXnRELOCprep
	prepared                      // under TXnRELOCoverall or, as a candidate, the conditional guard
	executed                      // the target has the UE; for its release
	lingering                     // over, but the UE may have been faster than the cancel
	forgotten
)

// attempt is a source's preparation of one target cell.
type attempt struct {
	source      *source
	timer       machine.Timer
	link        link
	cell        ie.CGI
	state       attemptState
	conditional bool
	told        bool // the host has the outcome
	most        int  // candidates that the neighbour takes, if it has said
	transferred []uint8
}

func (a *attempt) start() {
	a.timer.Bind(&a.source.Base, a)
	a.timer.Start(timers.XnRelocPrep)
}

func (a *attempt) open() bool { return a.state <= prepared }

// expects is false for what is late, such as a reply after a cancel (8.2.1.3).
func (a *attempt) expects(from procedure.Peer, message ie.Message) bool {
	l := a.link
	if message.Header().Kind != ie.Initiating { // a target may give a replacement another identifier
		l.hasTarget = false
	}
	if a.state == forgotten || !l.carries(from, message, true) {
		return false
	}
	switch m := message.(type) {
	case *xnap.HandoverRequestAcknowledge:
		if m.CHOinformationAck != nil {
			return a.state == preparing && a.isFor(&m.CHOinformationAck.RequestedTargetCellGlobalID)
		}
		return a.state == preparing && a.isFor(nil)
	case *xnap.HandoverPreparationFailure:
		return a.state == preparing && a.isFor(m.RequestedTargetCellGlobalID)
	case *xnap.HandoverSuccess:
		return a.link.hasTarget && a.state != executed && (!a.conditional || a.isFor(&m.RequestedTargetCellGlobalID))
	case *xnap.ConditionalHandoverCancel:
		return a.conditional && a.open() && a.link.hasTarget && names(m.TargetCellsToCancel, a.cell)
	case *xnap.UEContextRelease:
		return a.link.hasTarget
	}
	return false
}

// isFor tells by the cell that a reply names. One that names none is for the oldest request still open.
func (a *attempt) isFor(named *xnap.TargetCGI) bool {
	if named == nil {
		return a == a.source.find(func(other *attempt) bool { return other.state == preparing && other.link.source == a.link.source })
	}
	cell, ok := named.Value()
	return ok && cell == a.cell
}

func (a *attempt) receive(message ie.Message) {
	s := a.source
	switch m := message.(type) {
	case *xnap.HandoverRequestAcknowledge:
		a.acknowledged(m)
	case *xnap.HandoverPreparationFailure:
		a.calledOff(machine.Ending{Outcome: procedure.Refused, Cause: procedure.CauseFromXnAP(m.Cause), Message: m})
	case *xnap.ConditionalHandoverCancel:
		a.calledOff(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseFromXnAP(m.Cause), Message: m})
	case *xnap.HandoverSuccess:
		a.succeeded()
	case *xnap.UEContextRelease:
		a.end(machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover, Message: m})
		s.cancelAllBut(nil)
		s.finish(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseSuccessfulHandover})
	}
}

func (a *attempt) acknowledged(m *xnap.HandoverRequestAcknowledge) {
	s := a.source
	a.link.target, a.link.hasTarget = m.TargetNGRANnodeUEXnAPID, !m.Extra.Lacks(xnap.IDTargetNGRANnodeUEXnAPID)
	// These IEs have the criticality ignore, but there is no handover without them.
	if !a.link.hasTarget || len(m.PDUSessionResourcesAdmittedList) == 0 || m.Extra.Lacks(xnap.IDTarget2SourceNGRANnodeTranspContainer) ||
		a.conditional != (m.CHOinformationAck != nil) {
		a.cancel(machine.Ending{Outcome: procedure.Refused, Cause: procedure.CauseSemanticError, Message: m})
		return
	}
	event := &procedure.Prepared{UE: s.Context, Target: a.cell, Reply: readReply(m), Message: m}
	if event.ContextKept {
		a.transferred = event.Transferred
	}
	a.state = prepared
	if a.conditional {
		if most := m.CHOinformationAck.MaxCHOoperations; most != nil {
			a.most = int(min(*most, 255))
		}
		a.timer.Start(timers.Conditional)
	} else {
		a.timer.Start(timers.XnRelocOverall)
		s.cancelAllBut(a)
	}
	s.Emit(event)
}

// succeeded follows 8.2.8.2: the other candidates on the same link need no cancel.
func (a *attempt) succeeded() {
	s := a.source
	if a.conditional || a.state != prepared { // else TXnRELOCoverall runs on
		a.timer.Start(timers.Release)
	}
	a.state = executed
	s.Emit(&procedure.Executed{UE: s.Context, Target: a.cell})
	for _, other := range slices.Clone(s.attempts) {
		if other != a && other.link == a.link {
			other.end(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseHandoverCancelled})
		}
	}
	s.cancelAllBut(a)
}

func (a *attempt) Expire(timers.Name) {
	switch {
	case a.state == preparing:
		a.cancel(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CausePreparationExpiry})
	case a.state == lingering:
		a.end(machine.Ending{})
	case a.state == prepared && a.conditional:
		a.cancel(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseHandoverCancelled})
	default:
		a.source.strand()
		a.end(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseXnOverallExpiry})
	}
}

// cancel sends HANDOVER CANCEL (8.2.3), which has no answer.
func (a *attempt) cancel(ending machine.Ending) {
	m := &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: a.link.source, Cause: ending.Cause.XnAP()}
	if a.link.hasTarget {
		m.TargetNGRANnodeUEXnAPID = new(a.link.target)
	}
	if a.conditional {
		m.TargetCellsToCancel = cellList(a.cell)
	}
	a.source.Tell(a.link.peer, m)
	a.linger(ending)
}

// calledOff ends an attempt on the target's word. A UE that already has a
// command for the cell may still get there (8.2.8.2).
func (a *attempt) calledOff(ending machine.Ending) {
	if a.link.hasTarget {
		a.linger(ending)
	} else {
		a.end(ending)
	}
}

func (a *attempt) linger(ending machine.Ending) {
	a.state = lingering
	a.timer.Start(timers.Release)
	a.tell(ending)
}

func (a *attempt) tell(ending machine.Ending) {
	if !a.told {
		a.told = true
		a.source.End(procedure.AsSource, a.cell, ending)
	}
}

func (a *attempt) end(ending machine.Ending) {
	a.timer.Stop()
	a.state = forgotten
	a.source.attempts = slices.DeleteFunc(a.source.attempts, func(other *attempt) bool { return other == a })
	a.tell(ending)
}
