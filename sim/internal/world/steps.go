package world

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/radio"
	"github.com/handover/handover/sim/internal/script"
)

const (
	// pause is the default time between two steps, and how long a UE stays suspended.
	pause = 100 * time.Millisecond
	// A step that finds the UE or its node busy is tried again, until every default timer has run.
	retry     = time.Second
	mostTries = 90
)

// step is one of the script's, with its names looked up.
type step struct {
	*script.Step
	verb    script.Verb
	targets []target
}

type target struct {
	station *station
	cell    procedure.Neighbour
}

func (w *world) compileSteps(n *script.Network) {
	w.steps = make([]step, len(w.script.Steps))
	for i := range w.steps {
		s := &w.steps[i]
		s.Step = &w.script.Steps[i]
		var names []string
		s.verb, names = s.Action()
		for _, name := range names {
			node, cell, _ := n.Locate(name) // the script is valid
			s.targets = append(s.targets, target{w.stations[node], w.stations[node].cells[cell]})
		}
	}
}

// move is one UE's go at a step.
type move struct {
	*step
	index int
	// open counts the outcomes that are still to come: one, or one for each candidate.
	open   int
	ending Ending
	over   bool
}

// plan schedules a step, if there is one with that index.
func (w *world) plan(u *ue, index int) {
	if index == len(w.steps) {
		return
	}
	s := &w.steps[index]
	wait := *cmp.Or(s.After, new(pause))
	if s.At != nil || index == 0 {
		wait = u.start + *cmp.Or(s.At, s.After, new(time.Duration)) - w.now
	}
	w.after(wait, func() { w.try(u, &move{step: s, index: index}, mostTries) })
}

// try starts a move, now or when the UE is free. It gives up on a UE that no node serves.
func (w *world) try(u *ue, m *move, tries int) {
	if u.lost || tries == 0 || u.following == nil && u.at.released {
		return
	}
	if u.following != nil || !u.at.served || !w.start(u, m) {
		w.after(retry, func() { w.try(u, m, tries-1) })
		return
	}
	w.report.Started++
	u.moves = append(u.moves, m)
	if w.nextIsTimed(m) {
		w.plan(u, m.index+1)
	}
}

func (w *world) nextIsTimed(m *move) bool {
	return m.index+1 < len(w.steps) && w.steps[m.index+1].At != nil
}

// start returns false if the node is busy with the UE.
func (w *world) start(u *ue, m *move) (started bool) {
	c, resumes := u.at, m.verb == script.Resume || m.verb == script.RNAUpdate
	switch {
	case u.suspension != nil && !resumes:
		w.impossible(u, m, errors.New("the UE is suspended"))
	case u.suspension == nil && resumes:
		w.give(c.station, input{ue: u}, func() { started = w.suspend(c, m) })
		return started
	case resumes || m.verb == script.Reestablish:
		w.knock(u, m)
	default:
		w.give(c.station, input{ue: u}, func() { started = w.handOver(c, m) })
		return started
	}
	return true
}

func (w *world) handOver(c *context, m *move) (started bool) {
	var err error
	for _, t := range m.targets {
		h := procedure.Handover{Target: t.cell, RRC: radio.Preparation(), DirectPath: m.DirectPath, Conditional: m.verb == script.ConditionalHandover}
		if m.verb != script.Handover {
			h.Xn = t.station.peer()
		}
		if bearers := c.bearers(); m.DAPS {
			h.DAPS = bearers[:min(1, len(bearers))]
		}
		if err = c.station.ran.Handover(w.time(), c.UE, h); err == nil {
			m.open++
			c.attempts = append(c.attempts, attempt{cell: t.cell.Cell, move: m})
		}
	}
	if m.open == 0 {
		if errors.Is(err, procedure.ErrState) {
			return false
		}
		w.impossible(c.owner, m, err)
	}
	return true
}

// impossible ends a move that no procedure could be started for.
func (w *world) impossible(u *ue, m *move, err error) {
	w.note(u.at.station.name, "no "+string(m.verb)+": "+err.Error())
	cause := procedure.CauseTargetNotAllowed
	if errors.Is(err, procedure.ErrNoSession) {
		cause = procedure.CauseUnknownSession
	}
	m.open++
	w.conclude(u, m, Ending{procedure.Refused, cause})
}

// conclude takes the outcome that the host which started a move has been told. One candidate's success is the move's.
func (w *world) conclude(u *ue, m *move, e Ending) {
	if m.over {
		return
	}
	if m.ending.Outcome != procedure.Completed {
		m.ending = e
	}
	if m.open--; m.open == 0 {
		if m.over = true; !w.nextIsTimed(m) {
			w.plan(u, m.index+1)
		}
	}
}

// ended follows an outcome up, at a RAN node.
func (w *world) ended(c *context, e *procedure.Ended) {
	u, ending, kept := c.owner, Ending{e.Outcome, e.Cause}, e.Cause == procedure.CauseContextKept
	switch {
	case e.Role == procedure.AsSource && kept:
		u.kept = &keptContext{key: c.Security.Key, ncc: c.Suspension.NCC}
	case e.Role == procedure.AsSource:
		u.candidates = slices.DeleteFunc(u.candidates, func(o *offer) bool { return o.Cell.Cell == e.Target })
	case c.retrieval != nil:
		if kept && w.stayInactive(c) {
			ending.Outcome = procedure.Completed
		}
		w.conclude(u, c.retrieval, ending)
	}
}

// tally counts a UE's moves, and holds them against what the steps expect.
func (w *world) tally(u *ue) {
	for i := range w.steps {
		s, got := &w.steps[i], "was never started"
		if i < len(u.moves) {
			e := u.moves[i].ending
			if !u.moves[i].over { // no node has heard the UE's request, or said what came of it
				e = Ending{procedure.TimedOut, procedure.CauseRadioLinkLost}
			}
			w.report.Endings[e]++
			if e.Outcome == s.Expect && (s.Cause == nil || *s.Cause == e.Cause) {
				continue
			}
			got = "ended " + e.Outcome.String() + " with " + e.Cause.String()
		}
		if want := s.Expect.String(); s.Expect != 0 && w.Loss == 0 {
			if s.Cause != nil {
				want += " with " + s.Cause.String()
			}
			w.fail(u, "step %d %s: want %s", i+1, got, want)
		}
	}
}
