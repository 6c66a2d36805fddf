package sim

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/world"
)

// Result is what came of a run.
type Result struct {
	// Started counts the steps that the UEs began. Each has Completed or Failed, by
	// what the host that started it was told: the source's, or the new node's.
	Started   int `json:"started"`
	Completed int `json:"completed"`
	Failed    int `json:"failed"`
	// Leaked counts the contexts, identifiers, timers and reservations that nodes
	// still hold after each host has removed the UEs that it was told it serves.
	Leaked int `json:"leaked"`

	text string
}

// String returns the ladder of a run with one UE, or the summary of one with more.
func (r *Result) String() string { return r.text }

func resultOf(report *world.Report) *Result {
	r := &Result{Started: report.Started, Leaked: report.Leaked, text: report.Ladder}
	for ending, count := range report.Endings {
		if ending.Outcome == procedure.Completed {
			r.Completed += count
		} else {
			r.Failed += count
		}
	}
	if report.UEs > 1 {
		r.text = r.summary(report)
	}
	return r
}

func (r *Result) summary(report *world.Report) string {
	var out strings.Builder
	row := func(count int, what string) { fmt.Fprintf(&out, "%10d  %s\n", count, what) }
	row(report.UEs, "UEs")
	row(report.Sent, fmt.Sprintf("messages, of which %d were lost", report.Lost))
	row(r.Started, "started")
	row(r.Completed, "completed")
	row(r.Failed, "failed")
	for _, ending := range slices.SortedFunc(maps.Keys(report.Endings), func(a, b world.Ending) int {
		return cmp.Or(report.Endings[b]-report.Endings[a], strings.Compare(a.String(), b.String()))
	}) {
		if ending.Outcome != procedure.Completed {
			row(report.Endings[ending], "  "+ending.String())
		}
	}
	row(r.Leaked, "leaked")
	return out.String()
}
