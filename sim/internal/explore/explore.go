// Package explore searches for runs in which the nodes break a check: all those
// within a number of deviations from a script, and random ones.
package explore

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/sim/internal/world"
)

// Failure is a run in which a check does not hold.
type Failure struct {
	Problem string
	// Script replays the run.
	Script *script.Script
}

// Error returns the script as a scenario file, with the problem in a comment.
func (f *Failure) Error() string {
	return "# " + strings.ReplaceAll(strings.TrimSpace(f.Problem), "\n", "\n# ") + "\n" + f.Script.String()
}

// Play runs a script, and returns a failure if a check does not hold or a node panics.
func Play(s *script.Script, o world.Options) (report *world.Report, failure *Failure) {
	defer func() {
		if cause := recover(); cause != nil {
			report, failure = nil, &Failure{fmt.Sprintf("panic: %v\n%s", cause, debug.Stack()), s}
		}
	}()
	report, err := world.Run(s, o)
	if err == nil {
		err = report.Err()
	}
	if err != nil {
		return nil, &Failure{err.Error(), s}
	}
	return report, nil
}

// Search plays, for one UE, every run that deviates from a script at most bound
// times. It stops at the first that fails, and returns how many it has played.
func Search(s *script.Script, bound int) (runs int, failure *Failure) {
	e := search{network: s.Network()}
	s = s.Unexpecting()
	s.UEs = 0
	e.visit(s, 0, bound, bound > 0)
	return e.runs, e.failure
}

type search struct {
	network *script.Network
	runs    int
	failure *Failure
}

// visit plays a script, and then those with up to left more deviations. Each comes at a
// moment from first on, so that no set of them is tried in two orders. A run that is
// deviated from must be traced.
func (e *search) visit(s *script.Script, first, left int, traced bool) []world.Moment {
	if e.failure != nil {
		return nil
	}
	e.runs++
	var report *world.Report
	if report, e.failure = Play(s, world.Options{Trace: traced}); e.failure != nil {
		return nil
	}
	for i := first; left > 0 && i < len(report.Trace); i++ {
		p := point{search: e, script: s, trace: report.Trace, index: i, left: left - 1}
		switch report.Trace[i].Kind {
		case world.Message:
			p.varyMessage()
		case world.Input:
			p.interfere()
		case world.TimerStart:
			p.shortenTimer()
		}
	}
	return report.Trace
}
