package world

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/timers"
)

// ledger is a host's account of a context, kept from the node's events and its own calls alone.
type ledger struct {
	// served says that the host has been told that it serves the UE, and has not been told otherwise.
	served, released bool
	// visited says that the UE has reached this context over the radio.
	visited bool

	// What still needs an outcome: as a source, as a target, and as a core node.
	attempts []attempt
	arriving bool
	relays   int
	// arrivalEnded is set once a target has its outcome, and handedOff while another core node is the target's.
	arrivalEnded, handedOff bool
}

// attempt is a handover to one cell or, without a move, a retrieval.
type attempt struct {
	cell     ie.CGI
	move     *move
	prepared bool
}

// rankOf returns a cell's place among the attempts.
func (l *ledger) rankOf(cell ie.CGI) int {
	return slices.IndexFunc(l.attempts, func(a attempt) bool { return a.cell == cell })
}

// enter books an effect, and fails the run if the host should not have got it.
func (w *world) enter(c *context, effect procedure.Effect) {
	if c.released {
		w.fail(c.owner, "%s tells its host %q after Released", c.station.name, effect)
	}
	switch e := effect.(type) {
	case *procedure.Plan:
		c.arriving, w.input.request = true, false
	case *procedure.RetrievalRequest:
		c.attempts, w.input.request = append(c.attempts, attempt{cell: e.Cell}), false
	case *procedure.SessionRequest:
		w.takeUp(c, false)
	case *procedure.HandOff:
		if _, ok := e.Message.(*procedure.RelocationRequest); ok {
			w.takeUp(c, true)
		}
	case *procedure.Send:
		if c.station.core != nil && e.Message.MessageName() == "HandoverRequest" {
			w.takeUp(c, false)
		}
	case *procedure.Ended:
		if !w.settle(c, e) {
			w.fail(c.owner, "%s tells its host %q, but nothing waits for an outcome", c.station.name, e)
		}
	case *procedure.TimerEvent:
		switch {
		case e.Change != procedure.TimerExpired:
		case e.Timer == timers.PathSwitch: // the answer is as good as lost
			c.owner.miss("PathSwitchRequestAcknowledge")
		case e.Timer == timers.Release:
			c.owner.givenUpBy = append(c.owner.givenUpBy, c.station)
		}
	case *procedure.Released:
		c.served, c.released = false, true
	}
}

// takeUp books the first sign that a core node has taken a request up.
func (w *world) takeUp(c *context, handedOff bool) {
	if w.input.request {
		c.relays, c.handedOff, w.input.request = c.relays+1, handedOff, false
	}
}

// settle books an outcome, and reports whether one was due. A request that is
// refused at once has its outcome without any question before it.
func (w *world) settle(c *context, e *procedure.Ended) bool {
	atOnce, completed := w.input.request && e.Outcome == procedure.Refused, e.Outcome == procedure.Completed
	if atOnce {
		w.input.request = false
	}
	if completed {
		w.checkCompleted(c, e)
	}
	switch e.Role {
	case procedure.AsTarget:
		due := (c.arriving || atOnce) && !c.arrivalEnded
		c.arriving, c.arrivalEnded, c.served = false, true, completed
		return due
	case procedure.AsCore:
		if completed {
			c.served = !c.handedOff
		}
		if !atOnce {
			c.relays--
		}
		return c.relays >= 0
	}
	c.served = c.served && !completed
	i := c.rankOf(e.Target)
	if atOnce || i < 0 {
		return atOnce
	}
	m := c.attempts[i].move
	if c.attempts = slices.Delete(c.attempts, i, i+1); m != nil {
		w.conclude(c.owner, m, Ending{e.Outcome, e.Cause})
	}
	return true
}
