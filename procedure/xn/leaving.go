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
	guard    machine.Timer
	stranded bool
}

func (l *leaving) strand() {
	l.RequestRelease(wire.NG{}, procedure.CauseXnOverallExpiry)
	l.stranded = true
	l.guard.Bind(&l.Base, (*stranded)(l))
	l.guard.Start(timers.Release)
}

// stranded is leaving as the owner of its guard.
type stranded leaving

func (s *stranded) Expire(timers.Name) { (*leaving)(s).release(procedure.CauseXnOverallExpiry) }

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

func (l *leaving) stopWaiting() {
	l.stranded = false
	l.guard.Stop()
}

func (l *leaving) release(cause procedure.Cause) {
	l.stopWaiting()
	l.Release(cause)
}
