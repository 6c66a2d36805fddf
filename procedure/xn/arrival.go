package xn

import (
	"cmp"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

type arrivalState uint8

const (
	asking    arrivalState = iota // a new node, for the context
	planning                      // for the host
	ready                         // for the UE
	switching                     // for the AMF; the path switch now tells the outcome
	draining                      // for the source's last status, before it is released
	serving
	gone
)

// arrival is what a target and a new node share: the plan, the wait for the UE,
// the path switch, and the release of the node before (8.2.7).
type arrival struct {
	machine.Base
	role  arrivalRole
	timer machine.Timer
	link  link
	state arrivalState
	plan  *procedure.Plan // until it is answered

	pathSwitch ng.PathSwitch
	notes      ng.Switch
	status     machine.StatusFilter
	// announce is set if the source must be told of the UE's arrival, and then sends a last status.
	announce, conditional bool
	// requested is the cell as the source named it.
	requested ie.CGI
}

// arrivalRole is where the two differ.
type arrivalRole interface {
	accept(*procedure.Plan) error
	// withdraw tells the node before that the UE will not come, if there is a message for that.
	withdraw(procedure.Cause)
	receive(ie.Message)
}

func (a *arrival) init(base machine.Base, role arrivalRole, l link, state arrivalState) {
	a.Base, a.role, a.link, a.state = base, role, l, state
	a.timer.Bind(&a.Base, a)
}

// admit puts a context that has come before admission, and then before the host.
func (a *arrival) admit(p *procedure.Plan) {
	a.plan, a.state = p, planning
	cause, ok := procedure.CauseUnknownGUAMI, true
	if node := a.Engine().Node; node != nil {
		var amf string
		amf, ok = node.CoreFor(p.UE.FiveGS.GUAMI)
		p.UE.Peer = procedure.Peer(amf)
	}
	if ok {
		cause, ok = a.Admit(p)
	}
	if !ok {
		a.giveUp(procedure.Refused, cause)
		return
	}
	a.timer.Start(timers.Host)
	a.Emit(p)
}

func (a *arrival) UE() *procedure.UE { return a.Context }

func (a *arrival) Accept(now time.Time, plan *procedure.Plan) error {
	a.Tick(now)
	if plan == nil || plan != a.plan {
		return machine.Late(a.state <= ready)
	}
	cause, ok, err := a.Admission().Recheck(plan)
	if err == nil && !ok {
		a.giveUp(procedure.Refused, cause)
		return nil
	}
	if err == nil {
		err = a.role.accept(plan)
	}
	if err != nil {
		return err
	}
	a.notes = ng.Switch{Lost: plan.Lost, RedCap: plan.RedCap, ERedCap: plan.ERedCap}
	a.status.Await(plan.DAPS)
	a.plan, a.state, a.announce = nil, ready, a.conditional || wire.AnyDAPS(plan.DAPS)
	if a.conditional {
		a.timer.Start(timers.Conditional)
	} else {
		a.timer.Start(timers.Arrival)
	}
	return nil
}

func (a *arrival) Refuse(now time.Time, cause procedure.Cause) error {
	a.Tick(now)
	if a.state > ready {
		return procedure.ErrEnded
	}
	a.giveUp(procedure.Refused, cmp.Or(cause, procedure.CauseNoRadioResources))
	return nil
}

func (a *arrival) Arrived(now time.Time) error {
	a.Tick(now)
	if a.state < ready {
		return fmt.Errorf("%w: the plan has not been accepted", procedure.ErrState)
	}
	if a.state > ready {
		return procedure.ErrEnded
	}
	pathSwitch, err := ng.StartPathSwitch(a.Env, now, a.Context, a.notes)
	if err != nil {
		return err
	}
	a.timer.Stop()
	a.pathSwitch, a.notes, a.state, a.Context.Since = pathSwitch, ng.Switch{}, switching, a.Engine().Now
	if a.announce {
		a.tell(&xnap.HandoverSuccess{SourceNGRANnodeUEXnAPID: a.link.source, TargetNGRANnodeUEXnAPID: a.link.target, RequestedTargetCellGlobalID: xnap.NewTargetCGI(a.requested)})
	}
	return nil
}

// tell sends to the node before, unless that has been lost.
func (a *arrival) tell(m ie.Message) {
	if a.link.peer != "" {
		a.Tell(a.link.peer, m)
	}
}

func (a *arrival) Receive(now time.Time, from procedure.Peer, m ie.Message) {
	a.Tick(now)
	switch {
	case a.Done():
	case a.link.carries(from, m, false):
		a.role.receive(m)
	case a.state == switching:
		if a.pathSwitch.Receive(now, from, m); a.pathSwitch.Switched() {
			a.state = draining
			if a.expectsStatus() {
				a.timer.Start(timers.Status)
			}
		}
	case a.state == ready && a.disowned(from, m):
		a.release(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseUnknownID, Message: m})
	}
	if a.state == draining && !a.expectsStatus() {
		a.releaseSource()
	}
}

// passes applies clause 10 to a message from the node before.
func (a *arrival) passes(m ie.Message) bool {
	_, ok := a.Screen(a.link.peer, m)
	return ok
}

func (a *arrival) takeStatus(m *xnap.SNStatusTransfer) {
	if a.state < ready || !a.passes(m) { // 8.2.2.4
		return
	}
	wire.Carry(wire.Update, &m.MobilityInformation, &a.Context.FiveGS.MobilityInformation)
	a.status.Deliver(&a.Base, readStatus(m))
}

func (a *arrival) expectsStatus() bool { return a.announce && !a.status.Final() }

// disowned reports whether m says that the node before no longer knows the link (10.6).
func (a *arrival) disowned(from procedure.Peer, message ie.Message) bool {
	m, ok := message.(*xnap.ErrorIndication)
	return ok && from == a.link.peer && machine.Abandoned(readCause(m.Cause)) &&
		m.NewNGRANnodeUEXnAPID != nil && *m.NewNGRANnodeUEXnAPID == a.link.target &&
		(m.OldNGRANnodeUEXnAPID == nil || *m.OldNGRANnodeUEXnAPID == a.link.source)
}

func (a *arrival) releaseSource() {
	a.timer.Stop()
	a.tell(&xnap.UEContextRelease{SourceNGRANnodeUEXnAPID: a.link.source, TargetNGRANnodeUEXnAPID: a.link.target})
	a.state, a.pathSwitch = serving, nil
}

func (a *arrival) Expire(timers.Name) {
	switch {
	case a.state == draining:
		a.releaseSource()
	case a.state == asking:
		a.giveUp(procedure.TimedOut, procedure.CauseContextNotKnown)
	case a.state == ready && a.conditional: // a cause that XnAP has, since the source is told
		a.giveUp(procedure.TimedOut, procedure.CauseHandoverCancelled)
	default:
		a.giveUp(procedure.TimedOut, procedure.CauseFailureInTarget)
	}
}

func (a *arrival) PeerLost(now time.Time, peer procedure.Peer) {
	a.Tick(now)
	switch {
	case a.Done():
	case peer == a.link.peer && a.state > ready: // the UE is here, and the AMF can still be told
		a.link.peer = ""
	case peer == a.link.peer:
		a.release(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	case a.state == switching:
		a.pathSwitch.PeerLost(now, peer)
	case peer == a.Context.Peer && a.state <= ready:
		a.giveUp(procedure.Aborted, procedure.CauseTransportUnavailable)
	}
}

func (a *arrival) Abort(now time.Time, cause procedure.Cause) {
	a.Tick(now)
	switch {
	case a.state <= ready:
		a.role.withdraw(cause)
	case a.state == switching:
		a.pathSwitch.Abort(now, cause)
	case a.state == draining:
		a.releaseSource()
	}
	a.Admission().Free(a.Context)
	a.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
}

func (a *arrival) Done() bool {
	return a.state >= serving || a.state == switching && a.pathSwitch.Done()
}

// Identified implements [machine.Arriving].
func (a *arrival) Identified() bool { return a.state != asking }

// Serving implements [machine.Arriving].
func (a *arrival) Serving() bool { return a.state == draining || a.state == serving }

// AppendKeys implements [machine.Routed].
func (a *arrival) AppendKeys(keys []machine.Key) []machine.Key {
	if a.Done() || !a.link.hasTarget {
		return keys
	}
	return append(keys, ownKey(a.link.target))
}

func (a *arrival) giveUp(outcome procedure.Outcome, cause procedure.Cause) {
	a.role.withdraw(cause)
	a.release(machine.Ending{Outcome: outcome, Cause: cause})
}

func (a *arrival) end(ending machine.Ending) {
	a.timer.Stop()
	if a.state <= ready {
		a.End(procedure.AsTarget, a.Context.Cell, ending)
	}
	a.state, a.plan = gone, nil
}

func (a *arrival) release(ending machine.Ending) {
	a.end(ending)
	a.Release(ending.Cause)
}
