package machine

import (
	"slices"

	"github.com/handover/handover/procedure"
)

// StatusFilter tells the news in status transfers from what is late or repeated.
// It goes by bearer, since those without DAPS get their final status before the others.
type StatusFilter struct {
	first, final, awaited uint64 // bit n stands for bearer n
}

// Await notes the bearers whose final status comes only after the UE has arrived.
func (f *StatusFilter) Await(answers []procedure.DAPSAnswer) {
	for _, d := range answers {
		if d.Accepted {
			f.awaited |= 1 << d.Bearer
		}
	}
}

// News returns the status without the bearers that it says nothing new of.
// Discards may come again, and do no harm.
func (f *StatusFilter) News(s procedure.Status) procedure.Status {
	stale := f.final
	if s.Stage == procedure.StageFirstDownlink {
		stale |= f.first
	}
	s.Bearers = slices.DeleteFunc(s.Bearers, func(b procedure.BearerStatus) bool { return stale>>b.ID&1 != 0 })
	for _, b := range s.Bearers {
		switch s.Stage {
		case procedure.StageFinal:
			f.final |= 1 << b.ID
		case procedure.StageFirstDownlink:
			f.first |= 1 << b.ID
		}
	}
	return s
}

// Deliver passes the news in a status to the host.
func (f *StatusFilter) Deliver(b *Base, s procedure.Status) {
	if s = f.News(s); len(s.Bearers) > 0 {
		b.Emit(&procedure.StatusReceived{UE: b.Context, Status: s})
	}
}

// Final reports whether a final status has come, and no bearer that is awaited
// or has had an early one still lacks it.
func (f *StatusFilter) Final() bool { return f.final != 0 && (f.awaited|f.first)&^f.final == 0 }

// Drained is Final for a core node, which knows the DAPS bearers only by their early status.
func (f *StatusFilter) Drained() bool { return f.first != 0 && f.Final() }
