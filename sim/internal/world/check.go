package world

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
)

const mostProblems = 10

// fail records a check that does not hold. u may be nil.
func (w *world) fail(u *ue, format string, args ...any) {
	if len(w.report.Problems) == mostProblems {
		w.report.Further++
		return
	}
	problem := fmt.Sprintf(format, args...)
	if u != nil && w.UEs > 1 {
		problem = fmt.Sprintf("UE %d: %s", u.number, problem)
	}
	w.report.Problems = append(w.report.Problems, problem)
}

// checkFault fails on a message that cannot be written or accepted, since the links damage none.
func (w *world) checkFault(s *station, u *ue, e *procedure.Fault) {
	if errors.As(e.Err, new(*ie.SyntaxError)) || errors.As(e.Err, new(*ie.RejectError)) {
		w.fail(u, "%s reports: %v", s.name, e.Err)
	}
}

// checkNextHop holds the NH of a path switch against the one that the UE would derive.
func (w *world) checkNextHop(c *context) {
	if u, hop := c.owner, c.Security.NextHop; u.at == c && !u.lost && u.keys.NextHop(hop.NCC) != hop.Key {
		u.lost = true
		w.fail(u, "the UE's next hop key at NCC %d differs from the one that %s was given", hop.NCC, c.station.name)
	}
}

// checkCompleted holds a success against where the UE has been.
func (w *world) checkCompleted(c *context, e *procedure.Ended) {
	u := c.owner
	moved := c.visited
	switch e.Role {
	case procedure.AsSource:
		moved = u.at != c
	case procedure.AsCore:
		moved = u.at != u.contexts[0]
	}
	if !moved {
		w.fail(u, "%s tells its host %q, but the UE has not moved", c.station.name, e)
	}
}

// checkAtRest judges a UE when all timers have run.
func (w *world) checkAtRest(u *ue) {
	w.tally(u)
	var ran, core []*context
	for _, c := range u.contexts {
		if len(c.attempts) > 0 || c.arriving || c.relays > 0 {
			w.fail(u, "%s never tells its host the outcome of an attempt", c.station.name)
		}
		if c.served && c.station.ran != nil {
			ran = append(ran, c)
		} else if c.served {
			core = append(core, c)
		}
	}
	for _, serving := range [...][]*context{ran, core} {
		if len(serving) > 1+u.untold {
			w.fail(u, "the UE is served by %s at once", names(serving))
			return
		}
	}
	if !u.disturbed && !slices.EqualFunc(ran, core, func(r, c *context) bool {
		return r.Peer == c.station.peer() && c.Connection == procedure.Connection{Peer: r.station.peer(), CoreID: r.CoreID, RANID: r.RANID}
	}) {
		w.fail(u, "the UE's connection lacks an end: it is served by %s", names(append(ran, core...)))
	}
}

// miss books a message, or with no name a link or a context, that the UE has lost.
func (u *ue) miss(name script.Message) {
	u.disturbed = true
	switch name {
	case "", "UEContextReleaseCommand", "UEContextRelease", "RelocationEnd", "RelocationCancel":
		u.untold++
	}
}

func names(contexts []*context) string {
	all := make([]string, len(contexts))
	for i, c := range contexts {
		all[i] = c.station.name
	}
	return strings.Join(all, " and ")
}

// countLeaks takes whatever a node holds after its host has removed the UEs that it serves.
func (w *world) countLeaks() {
	for _, s := range w.stations {
		u := s.node.Usage()
		leaked := u.Contexts + u.Identifiers + max(u.Timers, u.Pending)
		if u.Reserved != (procedure.BitRates{}) {
			leaked++
		}
		if w.report.Leaked += leaked; leaked > 0 {
			w.fail(nil, "%s leaks %d contexts, %d identifiers, %d timers and %d bit/s", s.name,
				u.Contexts, u.Identifiers, u.Timers, max(u.Reserved.Downlink, u.Reserved.Uplink))
		}
	}
}
