// Package world plays a script: real nodes with simulated hosts, links, UEs and
// time. All along it checks what must hold in any run.
package world

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
)

const (
	// waveSize UEs play at once. It bounds the memory of a run, and a cell has only 65,519 C-RNTIs.
	waveSize = 1000
	// spacing is the time between the starts of two UEs.
	spacing = 100 * time.Microsecond
	// patience bounds the events of one UE, for each step and fault, to catch a run without end.
	patience = 1000
)

// Options change a run.
type Options struct {
	// UEs and Seed, if not zero, replace the script's.
	UEs  int
	Seed uint64
	// Loss, if not zero, replaces that of every link, and lifts the steps' expectations.
	Loss float64
	// Ladder asks for Report.Ladder, and Trace for Report.Trace.
	Ladder, Trace bool
	Capture       io.Writer
	Own           []Own
}

// Ending is how a step ended.
type Ending struct {
	Outcome procedure.Outcome
	Cause   procedure.Cause
}

// String gives the outcome and, for a failure, the cause.
func (e Ending) String() string {
	if e.Outcome == procedure.Completed {
		return e.Outcome.String()
	}
	return fmt.Sprintf("%s: %s", e.Outcome, e.Cause)
}

// Report is what came of a run.
type Report struct {
	UEs int
	// Started counts steps. Each of them is in Endings.
	Started int
	Endings map[Ending]int
	Leaked  int
	// Sent and Lost count the messages on links.
	Sent, Lost int
	// Problems are the first of the checks that failed, and Further is how many more did.
	Problems []string
	Further  int

	Ladder string
	Trace  []Moment
}

// Err returns the problems, a line each, or nil if there are none.
func (r *Report) Err() error {
	if len(r.Problems) == 0 {
		return nil
	}
	text := strings.Join(r.Problems, "\n")
	if r.Further > 0 {
		text += fmt.Sprintf("\nand %d more", r.Further)
	}
	return errors.New(text)
}

type world struct {
	Options
	clock
	recorder
	report   Report
	script   *script.Script
	steps    []step
	faults   []fault
	stations []*station
	random   *rand.Rand
	input    input
	wave     []*ue
	// The last C-RNTI and I-RNTI given out, by any node.
	crnti uint16
	irnti uint32
}

// Run plays a valid script. An error means that it could not be played; what went wrong in it is in the report.
func Run(s *script.Script, o Options) (*Report, error) {
	o.UEs, o.Seed = cmp.Or(o.UEs, s.UEs, 1), cmp.Or(o.Seed, s.Seed, 1)
	w := &world{Options: o, script: s, random: rand.New(rand.NewPCG(o.Seed, 0)), report: Report{UEs: o.UEs, Endings: map[Ending]int{}}}
	network := s.Network()
	w.startRecording(network)
	if err := w.build(network); err != nil {
		return nil, err
	}
	w.compileSteps(network)
	w.compileFaults(network)
	for first := 0; first < o.UEs; first += waveSize {
		if err := cmp.Or(w.play(first, min(waveSize, o.UEs-first)), w.captureErr); err != nil {
			return nil, err
		}
	}
	w.countLeaks()
	return &w.report, nil
}

// play takes a wave of UEs through the script, on the nodes that the waves before have used.
func (w *world) play(first, count int) error {
	if err := w.connect(); err != nil {
		return err
	}
	w.wave = make([]*ue, count)
	for i := range w.wave {
		u := &ue{number: first + i + 1, start: w.now + time.Duration(i)*spacing}
		if err := w.attach(u); err != nil {
			return err
		}
		w.wave[i] = u
		w.plan(u, 0)
		w.planFaults(u)
	}
	w.planDisconnections()
	w.rest()
	for _, u := range w.wave {
		w.checkAtRest(u)
	}
	w.dismiss()
	return nil
}

// rest runs until no message is under way and no timer runs.
func (w *world) rest() {
	for left := int64(len(w.wave)) * int64(len(w.steps)+len(w.faults)) * patience; left > 0; left-- {
		due := w.firstDue()
		switch {
		case due != nil && w.idleUntil(due.deadline):
			w.now = max(w.now, due.deadline)
			w.give(due, input{}, func() { due.node.Advance(w.time()) })
		case !w.next():
			return
		}
	}
	w.fail(nil, "the run does not come to rest")
	w.events = nil
}

// firstDue returns the node whose timer expires first, or nil.
func (w *world) firstDue() (due *station) {
	for _, s := range w.stations {
		if s.waits && (due == nil || s.deadline < due.deadline) {
			due = s
		}
	}
	return due
}

// dismiss has each host remove the UEs that it has been told it serves, and no others.
func (w *world) dismiss() {
	w.stopDrawing()
	w.Trace = false
	for _, u := range w.wave {
		for _, c := range u.contexts {
			if c.served {
				w.remove(c, procedure.CauseNormalRelease)
			}
		}
	}
	w.rest()
	for _, s := range w.stations {
		clear(s.contexts)
	}
}
