package machine

import (
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/engine"
	"github.com/handover/handover/timers"
)

// Timer is the one wait that a machine, or a part of one, is in.
type Timer struct {
	queued timers.Timer[engine.Waiter]
	base   *Base
	owner  engine.Waiter
}

// Bind says whose timer it is. It comes before any other call.
func (t *Timer) Bind(base *Base, owner engine.Waiter) {
	t.queued.Owner, t.base, t.owner = t, base, owner
}

// Start ends the present wait, and begins the named one.
func (t *Timer) Start(name timers.Name) {
	t.Stop()
	e := t.base.Engine()
	e.Timers.Start(&t.queued, name, e.Now)
	t.trace(procedure.TimerStarted)
}

// Stop ends the present wait, if there is one.
func (t *Timer) Stop() {
	if t.queued.Running() {
		t.base.Engine().Timers.Stop(&t.queued)
		t.trace(procedure.TimerStopped)
	}
}

// Expire is for the engine to call.
func (t *Timer) Expire(name timers.Name) {
	t.trace(procedure.TimerExpired)
	t.owner.Expire(name)
	if node := t.base.Engine().Node; node != nil {
		node.Expired(t.base.Context)
	}
}

func (t *Timer) trace(change procedure.TimerChange) {
	if change == procedure.TimerExpired || t.base.Env.Config().TraceTimers {
		t.base.Emit(&procedure.TimerEvent{UE: t.base.Context, Timer: t.queued.Name(), Change: change})
	}
}

// Pending returns how many preparations the node has under way for its peers.
// Each is in exactly one of these waits.
func (b *Base) Pending() int {
	return b.Engine().Timers.Running(timers.Host, timers.Allocation, timers.HandOff, timers.Execution, timers.Arrival, timers.Conditional)
}

// Overloaded reports whether a further preparation must be refused.
func (b *Base) Overloaded() bool { return b.Pending() >= b.Env.Config().MaxPending }
