package sim

import (
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim/internal/world"
)

// Own is a node of the caller's, in place of a simulated one. The simulator
// still connects it, adds the UEs, starts their handovers, takes its effects,
// carries its messages, plays the radio and checks the run. So it is the simulator
// that calls TransferStatus, Arrived and Cancel, and Remove when the run ends.
type Own struct {
	// Name is that of the scenario's node.
	Name string
	// Node is a [*node.RAN] or a [*node.Core] without peers or UEs, or a type with
	// the same methods, such as one that embeds it. It must have the scenario's
	// cells or GUAMI: see [Scenario.Config].
	Node node.Node
	// Host, if set, gets each of the node's effects, and answers its questions: a
	// [procedure.Plan], [procedure.RetrievalRequest] or [procedure.SessionRequest].
	// Without it the simulator answers them.
	Host func(Clock, procedure.Effect)
}

func (o Own) inside() world.Own {
	own := world.Own{Name: o.Name, Node: o.Node}
	if o.Host != nil {
		own.Host = func(t world.Timer, e procedure.Effect) { o.Host(Clock{t}, e) }
	}
	return own
}

// Clock is the virtual time, as a host sees it.
type Clock struct{ timer world.Timer }

// Now returns the time, for a call on the node.
func (c Clock) Now() time.Time { return c.timer.Now() }

// After calls do when d has passed, and then takes the node's effects.
func (c Clock) After(d time.Duration, do func()) { c.timer.After(d, do) }
