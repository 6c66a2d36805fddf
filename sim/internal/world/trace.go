package world

import (
	"slices"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/timers"
)

// Moment is a point of a run at which things could have gone another way.
type Moment struct {
	Kind Kind
	At   time.Duration
	// Party is the node, or the UE. For a message it is the receiver.
	Party string

	// Of a message: it arrives at At + Latency, unless a fault befalls it.
	Message script.Message
	From    string
	Latency time.Duration

	Timer timers.Name
	// Open lists, after an input, what the node's host could now do to the UE.
	Open []script.Verb
}

// Kind is what happens at a moment.
type Kind uint8

// The kinds.
const (
	Message    Kind = iota // is sent
	Input                  // has been taken, with all that follows
	TimerStart             // of a node
	TimerEnd               // by a stop or by expiry
)

func (w *world) trace(m Moment) {
	if w.Trace {
		m.At = w.now
		w.report.Trace = append(w.report.Trace, m)
	}
}

func (w *world) traceTimer(s *station, e *procedure.TimerEvent) {
	kind := TimerEnd
	if e.Change == procedure.TimerStarted {
		kind = TimerStart
	}
	w.trace(Moment{Kind: kind, Party: s.name, Timer: e.Timer})
}

func (w *world) traceInput(s *station) {
	if !w.Trace {
		return
	}
	m := Moment{Kind: Input, Party: s.name}
	for _, verb := range [...]script.Verb{script.Cancel, script.Withdraw, script.Remove} {
		if slices.ContainsFunc(w.wave[0].contexts, func(c *context) bool { return c.station == s && c.open(verb) }) {
			m.Open = append(m.Open, verb)
		}
	}
	w.trace(m)
}
