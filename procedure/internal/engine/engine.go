// Package engine is the inside of a procedure.Env: what machines and nodes
// need of it and users do not. It is generic in the UE and effect types only
// because package procedure, which declares them, imports it.
package engine

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/timers"
)

// Engine holds the time, the timers and the effects of one node.
type Engine[UE, Effect any] struct {
	Now    time.Time
	Timers *timers.Queue[Waiter]
	// Scratch is the buffer that messages are encoded in.
	Scratch []byte
	// NextID holds the counter of each kind of identifier.
	NextID [3]uint64
	// Admission is a machine.Admission, which this package cannot name.
	Admission any
	// Node is nil where machines run alone.
	Node Node[UE]

	effects []Effect
	taken   int
}

// Waiter is the owner of a timer.
type Waiter interface{ Expire(timers.Name) }

// Node is what machines ask of, and tell, the node that they run in.
type Node[UE any] interface {
	// Taken reports whether an identifier is in use.
	Taken(kind uint8, id uint64) bool
	// CoreFor returns the peer that serves a GUAMI.
	CoreFor(ie.GUAMI) (peer string, ok bool)
	// Releasing says that a machine ends the context, so that its other machines end first.
	Releasing(ue UE, cause uint32)
	// Expired says that a machine of the UE has acted on a timer.
	Expired(UE)
}

// Tick moves the time forward to now.
func (e *Engine[UE, Effect]) Tick(now time.Time) {
	if now.After(e.Now) {
		e.Now = now
	}
}

// Advance lets every timer expire that is due at now. Each does so at its own
// deadline, so that one long step has the effects of many short ones.
func (e *Engine[UE, Effect]) Advance(now time.Time) {
	for {
		deadline, ok := e.Timers.Deadline()
		if !ok || deadline.After(now) {
			break
		}
		e.Tick(deadline)
		t := e.Timers.Expire(now)
		t.Owner.Expire(t.Name())
	}
	e.Tick(now)
}

// Emit queues an effect.
func (e *Engine[UE, Effect]) Emit(effect Effect) { e.effects = append(e.effects, effect) }

// Next takes the oldest effect off the queue.
func (e *Engine[UE, Effect]) Next() (effect Effect, ok bool) {
	if e.taken == len(e.effects) {
		return effect, false
	}
	effect, e.effects[e.taken] = e.effects[e.taken], effect
	if e.taken++; e.taken == len(e.effects) {
		e.effects, e.taken = e.effects[:0], 0
	}
	return effect, true
}

// Drain yields the effects, those queued meanwhile included. Iterators call it,
// and do nothing else, so that they are inlined and a host's loop allocates nothing.
func (e *Engine[UE, Effect]) Drain(yield func(Effect) bool) {
	for effect, ok := e.Next(); ok && yield(effect); {
		effect, ok = e.Next()
	}
}

// Handle lets a public type hold an Engine that only this module can reach.
type Handle[UE, Effect any] struct{ inside Engine[UE, Effect] }

func (h *Handle[UE, Effect]) engine() *Engine[UE, Effect] { return &h.inside }

// Of returns the engine of a value that embeds a [Handle].
func Of[UE, Effect any](holder interface{ engine() *Engine[UE, Effect] }) *Engine[UE, Effect] {
	return holder.engine()
}

// Sealed keeps other modules from implementing an interface, so that it can grow.
type Sealed interface{ sealed() }

// Seal implements [Sealed].
type Seal struct{}

func (Seal) sealed() {}
