package xn

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

// leaving is what a source and an old node share: when the UE has gone and no
// neighbour says where, they ask the AMF to release it (8.2.7.4).
type leaving struct {
	machine.Base
	guard machine.Timer
	fate  fate
}

// fate is what has become of the context.
type fate uint8

const (
	held     fate = iota
	cutOff        // the neighbour is lost, and may yet switch the path
	stranded      // for the AMF's release command
	released
)

func (l *leaving) waiting() bool { return l.fate == cutOff || l.fate == stranded }

func (l *leaving) wait(f fate, name timers.Name) {
	l.fate = f
	l.guard.Bind(&l.Base, (*guardOwner)(l))
	l.guard.Start(name)
}

// loseNeighbour does not ask for release at once, which could overtake the path switch.
func (l *leaving) loseNeighbour() { l.wait(cutOff, timers.XnRelocOverall) }

func (l *leaving) strand() {
	l.RequestRelease(wire.NG{}, procedure.CauseXnOverallExpiry)
	l.wait(stranded, timers.Release)
}

// guardOwner keeps the guard's expiry apart from that of a machine's own timer.
type guardOwner leaving

func (g *guardOwner) Expire(timers.Name) {
	if l := (*leaving)(g); l.fate == cutOff {
		l.strand()
	} else {
		l.release(procedure.CauseXnOverallExpiry)
	}
}

// commanded answers m if it is the AMF's command to release the UE.
func (l *leaving) commanded(from procedure.Peer, m ie.Message) (cause procedure.Cause, ok bool) {
	e, ours := l.FromCore(wire.NG{}, from, m)
	if !ours || e.Kind != wire.ReleaseCommand {
		return cause, false
	}
	if _, ok = l.Screen(from, m); ok {
		l.CompleteRelease(wire.NG{}, m)
	}
	return e.Cause, ok
}

func (l *leaving) stopWaiting(f fate) {
	l.fate = f
	l.guard.Stop()
}

func (l *leaving) release(cause procedure.Cause) {
	l.stopWaiting(released)
	l.Release(cause)
}
