package relocation

import (
	"cmp"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

type targetState uint8

const (
	planning    targetState = iota // for the host
	ready                          // for the UE
	withdrawing                    // for the release that it has asked for; the host knows the outcome
	serving                        // done, but a status may still come
	gone
)

// Target is Handover Resource Allocation and Handover Notification at the target (8.4.2, 8.4.3).
type Target struct {
	machine.Base
	dialect TargetDialect
	timer   machine.Timer
	state   targetState
	plan    *procedure.Plan // until it is answered
	report  wire.Report
	status  machine.StatusFilter
	daps    bool
}

// StartTarget judges a HANDOVER REQUEST, and emits a plan or refuses.
func StartTarget(dialect TargetDialect, env *procedure.Env, now time.Time, from procedure.Peer, request ie.Message) procedure.Target {
	ue := &procedure.UE{Connection: procedure.Connection{Peer: from, CoreID: dialect.Open(request).Core}}
	t := &Target{Base: machine.Begin(env, now, ue), dialect: dialect, report: wire.Report{Findings: request.Findings()}}
	t.timer.Bind(&t.Base, t)
	if cause, ok := t.Screen(from, request); !ok {
		t.release(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: request})
		return t
	}
	t.plan = &procedure.Plan{UE: ue, Peer: from, Protocol: dialect.Protocol(), Request: request}
	if !dialect.ReadRequest(&t.Base, t.plan, &t.report) {
		t.refuse(procedure.Refused, t.report.Cause)
	} else if cause, ok := t.Admit(t.plan); !ok {
		t.refuse(procedure.Refused, cause)
	} else {
		t.timer.Start(timers.Host)
		t.Emit(t.plan)
	}
	return t
}

// UE implements [procedure.Target].
func (t *Target) UE() *procedure.UE { return t.Context }

// Accept implements [procedure.Target].
func (t *Target) Accept(now time.Time, plan *procedure.Plan) error {
	t.Tick(now)
	if plan == nil || plan != t.plan {
		return machine.Late(t.state == ready || t.state == planning)
	}
	cause, ok, err := t.Admission().Recheck(plan)
	if err != nil {
		return err
	}
	if !ok {
		t.refuse(procedure.Refused, cause)
		return nil
	}
	acknowledge, err := t.dialect.Acknowledge(plan, t.report)
	if err == nil {
		err = t.Send(plan.Peer, acknowledge)
	}
	if err != nil {
		return err
	}
	t.state, t.daps = ready, wire.AnyDAPS(plan.DAPS)
	t.plan, t.report = nil, wire.Report{}
	t.timer.Start(timers.Arrival)
	return nil
}

// Refuse implements [procedure.Target].
func (t *Target) Refuse(now time.Time, cause procedure.Cause) error {
	t.Tick(now)
	if t.state > ready {
		return procedure.ErrEnded
	}
	t.giveUp(procedure.Refused, cmp.Or(cause, procedure.CauseFailureInTarget))
	return nil
}

func (t *Target) giveUp(outcome procedure.Outcome, cause procedure.Cause) {
	if t.state == planning {
		t.refuse(outcome, cause)
		return
	}
	t.RequestRelease(t.dialect, cause)
	t.end(withdrawing, machine.Ending{Outcome: outcome, Cause: cause})
	t.report.Cause = cause
	t.timer.Start(timers.Release)
}

func (t *Target) refuse(outcome procedure.Outcome, cause procedure.Cause) {
	t.sendFailure(cause)
	t.release(machine.Ending{Outcome: outcome, Cause: cause})
}

func (t *Target) sendFailure(cause procedure.Cause) {
	t.report.Cause = cause
	container, err := t.dialect.FailureContainer(t.plan, cause)
	if err != nil {
		t.Fault(t.Context.Peer, err)
	}
	t.TellCore(t.dialect, wire.Envelope{Kind: wire.Failure, Report: t.report, Container: container})
}

// Arrived implements [procedure.Target].
func (t *Target) Arrived(now time.Time) error {
	t.Tick(now)
	if t.state == planning {
		return fmt.Errorf("%w: the plan has not been accepted", procedure.ErrState)
	}
	if t.state != ready {
		return procedure.ErrEnded
	}
	t.Context.Since = t.Engine().Now
	t.TellCore(t.dialect, wire.Envelope{Kind: wire.Notify, Cell: t.Context.Cell, TAC: t.TAC(), NotifySource: t.daps})
	t.dialect.Arrived(&t.Base)
	t.end(serving, machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover})
	return nil
}

// Receive implements [procedure.Machine].
func (t *Target) Receive(now time.Time, from procedure.Peer, m ie.Message) {
	t.Tick(now)
	e, ours := t.FromCore(t.dialect, from, m)
	isStatus := e.Kind == wire.DownlinkStatus || e.Kind == wire.DownlinkEarlyStatus
	if expected := isStatus && (t.state == ready || t.state == serving) || e.Kind == wire.ReleaseCommand && !t.Done(); !ours || !expected {
		return
	}
	if _, ok := t.Screen(from, m); !ok {
		return
	}
	if isStatus {
		t.status.Deliver(&t.Base, t.dialect.ReadStatus(m))
		return
	}
	t.CompleteRelease(t.dialect, m)
	t.release(machine.Ending{Outcome: procedure.Cancelled, Cause: e.Cause, Message: m})
}

// Expire is for the timer to call.
func (t *Target) Expire(timers.Name) {
	if t.state == withdrawing {
		t.release(machine.Ending{Cause: t.report.Cause})
	} else {
		t.giveUp(procedure.TimedOut, procedure.CauseFailureInTarget)
	}
}

// PeerLost implements [procedure.Machine].
func (t *Target) PeerLost(now time.Time, peer procedure.Peer) {
	t.Tick(now)
	if peer == t.Context.Peer && !t.Done() {
		t.release(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	}
}

// Abort implements [procedure.Machine].
func (t *Target) Abort(now time.Time, cause procedure.Cause) {
	t.Tick(now)
	switch {
	case machine.Abandoned(cause):
	case t.state == planning:
		t.sendFailure(cause)
	case t.state == ready:
		t.RequestRelease(t.dialect, cause)
	}
	t.Admission().Free(t.Context)
	t.end(gone, machine.Ending{Outcome: procedure.Aborted, Cause: cause})
}

// Identified implements [machine.Arriving].
func (t *Target) Identified() bool { return true }

// Serving implements [machine.Arriving].
func (t *Target) Serving() bool { return t.state == serving }

// Done implements [procedure.Machine].
func (t *Target) Done() bool { return t.state >= serving }

func (t *Target) end(next targetState, ending machine.Ending) {
	t.timer.Stop()
	if t.state <= ready {
		t.End(procedure.AsTarget, t.Context.Cell, ending)
	}
	t.state, t.plan = next, nil
}

func (t *Target) release(ending machine.Ending) {
	t.end(gone, ending)
	t.Release(ending.Cause)
}
