package explore

import (
	"reflect"
	"slices"
	"time"

	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/sim/internal/world"
	"github.com/handover/handover/timers"
)

// point is a moment of a run, from which other runs branch off.
type point struct {
	*search
	script *script.Script
	trace  []world.Moment
	index  int
	left   int
}

func (p point) try(s *script.Script) { p.visit(s, p.index+1, p.left, p.left > 0) }

// gaps returns an instant just after each of a party's inputs, from the time given on.
// A node can tell only the order of its own inputs, so these are all the places for one more.
func gaps(trace []world.Moment, party string, from time.Duration) (instants []time.Duration) {
	var inputs []time.Duration
	for _, m := range trace {
		if m.Kind == world.Input && m.Party == party && m.At >= from {
			inputs = append(inputs, m.At)
		}
	}
	inputs = slices.Compact(inputs)
	for i, at := range inputs {
		step := time.Millisecond
		if i+1 < len(inputs) {
			step = min(step, (inputs[i+1]-at)/2)
		}
		instants = append(instants, at+step)
	}
	return instants
}

// varyMessage loses the message, refuses it, and lets it or a copy arrive in each later gap.
func (p point) varyMessage() {
	m := p.trace[p.index]
	nth := 1
	for _, before := range p.trace[:p.index] {
		if before.Kind == world.Message && before.Message == m.Message && before.From == m.From && before.Party == m.Party {
			nth++
		}
	}
	befall := func(f script.Fault) *script.Script {
		f.From, f.To, f.Nth = m.From, m.Party, &nth
		return p.script.With(f)
	}
	due := m.At + m.Latency
	// Until a late message arrives, the run is that in which it is lost.
	without := p.visit(befall(script.Fault{Drop: m.Message}), p.index+1, p.left, true)
	for _, at := range gaps(without, m.Party, due) {
		p.try(befall(script.Fault{Delay: m.Message, By: new(at - due)}))
	}
	for _, at := range gaps(p.trace, m.Party, due) {
		p.try(befall(script.Fault{Repeat: m.Message, By: new(at - due)}))
	}
	if m.Message.Refusable() {
		p.try(befall(script.Fault{Refuse: m.Message}))
	}
}

// interfere lets a host call things off, and each of the node's links fail, before its next input.
func (p point) interfere() {
	m := p.trace[p.index]
	again := slices.ContainsFunc(p.trace[p.index+1:], func(next world.Moment) bool {
		return next.Kind == world.Input && next.Party == m.Party && next.At == m.At
	})
	if again || m.Party == script.TheUE {
		return
	}
	at := &gaps(p.trace[p.index:], m.Party, m.At)[0]
	for _, verb := range m.Open {
		switch verb {
		case script.Cancel:
			p.try(p.script.With(script.Fault{Cancel: m.Party, At: at}))
		case script.Withdraw:
			p.try(p.script.With(script.Fault{Withdraw: m.Party, At: at}))
		case script.Remove:
			p.try(p.script.With(script.Fault{Remove: m.Party, At: at}))
		}
	}
	for place, peer := range p.network.Names() {
		if p.network.Linked(p.network.Index(m.Party), place) {
			p.try(p.script.With(script.Fault{Disconnect: []string{m.Party, peer}, At: at}))
		}
	}
}

// shortenTimer lets a timer expire in each gap of its first run at a node.
func (p point) shortenTimer() {
	m := p.trace[p.index]
	same := func(kind world.Kind) func(world.Moment) bool {
		return func(other world.Moment) bool {
			return other.Kind == kind && other.Party == m.Party && other.Timer == m.Timer
		}
	}
	end := slices.IndexFunc(p.trace[p.index:], same(world.TimerEnd))
	if end < 0 || slices.ContainsFunc(p.trace[:p.index], same(world.TimerStart)) {
		return
	}
	for _, at := range gaps(p.trace[p.index:], m.Party, m.At) {
		if at < p.trace[p.index+end].At {
			p.try(p.withTimer(m.Party, m.Timer, at-m.At))
		}
	}
}

func (p point) withTimer(node string, name timers.Name, d time.Duration) *script.Script {
	s, place := *p.script, p.network.Index(node)
	if place < len(s.RAN) {
		s.RAN = slices.Clone(s.RAN)
		setTimer(&s.RAN[place].Timers, name, d)
	} else {
		s.Core = s.Network().Core
		setTimer(&s.Core[place-len(s.RAN)].Timers, name, d)
	}
	return &s
}

// setTimer relies on the fields being in the order of the names.
func setTimer(durations *timers.Durations, name timers.Name, d time.Duration) {
	reflect.ValueOf(durations).Elem().Field(int(name)).SetInt(int64(d))
}
