package world

import (
	"cmp"
	"strings"
	"time"

	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
)

// fault is one of the script's, with its names looked up.
type fault struct {
	*script.Fault
	verb     script.Verb
	message  script.Message
	stations []*station
}

func (w *world) compileFaults(n *script.Network) {
	w.faults = make([]fault, len(w.script.Faults))
	for i := range w.faults {
		f := &w.faults[i]
		f.Fault = &w.script.Faults[i]
		var objects []string
		if f.verb, objects = f.Action(); f.At == nil {
			f.message = script.Message(objects[0])
			continue
		}
		for _, name := range objects {
			f.stations = append(f.stations, w.stations[n.Index(name)])
		}
	}
}

// fate is what the faults together do to one message.
type fate struct {
	dropped, refused, corrupt bool
	cause                     procedure.Cause
	held                      time.Duration
	repeats                   []time.Duration
}

func fits(wanted, name string) bool { return wanted == "" || strings.EqualFold(wanted, name) }

// fateOf counts a message against the faults. latency is how long it takes without them.
func (w *world) fateOf(u *ue, name script.Message, from, to string, latency time.Duration) (result fate) {
	w.trace(Moment{Kind: Message, Party: to, From: from, Message: name, Latency: latency})
	for i := range w.faults {
		f := &w.faults[i]
		if u == nil || f.message != name || !fits(f.From, from) || !fits(f.To, to) {
			continue
		}
		if u.matches[i]++; f.Nth != nil && *f.Nth != u.matches[i] {
			continue
		}
		switch f.verb {
		case script.Drop:
			result.dropped = true
		case script.Delay:
			result.held += *f.By
		case script.Repeat:
			result.repeats = append(result.repeats, *cmp.Or(f.By, new(time.Duration)))
		case script.Refuse:
			result.refused, result.cause = true, f.Cause
		case script.Corrupt:
			result.corrupt = true
		}
	}
	return result
}

// dispatch calls send when a message, and each copy of it, leaves.
func (w *world) dispatch(f fate, send func(ladder.Fate)) {
	switch {
	case f.dropped:
		send(ladder.Lost)
		return
	case f.held > 0:
		w.after(f.held, func() { send(ladder.Delivered) })
	default:
		send(ladder.Delivered)
	}
	for _, later := range f.repeats {
		w.after(f.held+later, func() { send(ladder.Repeated) })
	}
}

// planFaults schedules what hosts do to one UE.
func (w *world) planFaults(u *ue) {
	u.matches = make([]int, len(w.faults))
	for i := range w.faults {
		if f := &w.faults[i]; len(f.stations) == 1 {
			w.after(u.start+*f.At-w.now, func() {
				for _, c := range u.contexts {
					if c.station == f.stations[0] && c.open(f.verb) {
						w.interfere(c, f)
					}
				}
			})
		}
	}
}

// open reports whether the host has anything to do that to.
func (c *context) open(verb script.Verb) bool {
	switch verb {
	case script.Cancel:
		return len(c.attempts) > 0
	case script.Withdraw:
		return c.arriving
	}
	return !c.released
}

func (w *world) interfere(c *context, f *fault) {
	w.note(c.station.name, "host calls "+string(f.verb))
	switch ran := c.station.ran; f.verb {
	case script.Cancel:
		w.call(c, func(now time.Time) error { return ran.Cancel(now, c.UE, f.Cause) })
	case script.Withdraw:
		w.call(c, func(now time.Time) error { return ran.Refuse(now, c.UE, f.Cause) })
	default:
		c.owner.miss("")
		w.remove(c, cmp.Or(f.Cause, procedure.CauseNormalRelease))
	}
}

func (w *world) planDisconnections() {
	for i := range w.faults {
		if f := &w.faults[i]; f.verb == script.Disconnect {
			w.after(*f.At, func() { w.disconnect(f.stations[0], f.stations[1]) })
		}
	}
}
