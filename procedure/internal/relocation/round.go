package relocation

import (
	"slices"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/timers"
)

// Round is one question to each of several gateways.
type Round struct {
	// Items holds the sessions' results. One that is asked about counts as refused until it is answered.
	Items    []procedure.SessionItem
	requests []procedure.SessionRequest
	open     []int // for each request, its item, or -1 once answered
	left     int
}

// NewRound returns a round with room for n sessions.
func NewRound(n int) Round { return Round{Items: make([]procedure.SessionItem, 0, n)} }

// Has reports whether the round has an item for the session.
func (r *Round) Has(session uint8) bool { return find(r.Items, session) != nil }

// Settle adds a session that needs no question.
func (r *Round) Settle(item procedure.SessionItem) { r.Items = append(r.Items, item) }

// Refuse adds a session that is refused without a question.
func (r *Round) Refuse(session uint8, cause procedure.Cause) { r.Settle(refusal(session, cause)) }

// Add adds a question, for Ask to put.
func (r *Round) Add(request procedure.SessionRequest) {
	if r.requests == nil {
		r.requests, r.open = make([]procedure.SessionRequest, 0, cap(r.Items)), make([]int, 0, cap(r.Items))
	}
	r.requests, r.open = append(r.requests, request), append(r.open, len(r.Items))
	r.Refuse(request.Session, procedure.CauseFailureInTarget)
	r.left++
}

// Ask puts the questions and starts the wait for them. It returns false if there are none.
func (r *Round) Ask(b *machine.Base, timer *machine.Timer) bool {
	if r.left == 0 {
		return false
	}
	timer.Start(timers.Host)
	for i := range r.requests {
		r.requests[i].UE = b.Context
		b.Emit(&r.requests[i])
	}
	return true
}

// Take records an answer; ok is false if the round has no such question open.
func (r *Round) Take(request *procedure.SessionRequest, answer procedure.SessionAnswer) (complete, ok bool) {
	for i := range r.requests {
		if request == &r.requests[i] && r.open[i] >= 0 {
			answer.Refused = answer.Refused || request.Step == procedure.StepRefused
			r.Items[r.open[i]].SessionAnswer, r.open[i] = answer, -1
			r.left--
			return r.left == 0, true
		}
	}
	return false, false
}

// Close ends the round and returns its items.
func (r *Round) Close() []procedure.SessionItem {
	items := r.Items
	*r = Round{}
	return items
}

func refusal(session uint8, cause procedure.Cause) procedure.SessionItem {
	return procedure.SessionItem{Session: session, SessionAnswer: procedure.SessionAnswer{Refused: true, Cause: cause}}
}

func find(items []procedure.SessionItem, session uint8) *procedure.SessionItem {
	for i := range items {
		if items[i].Session == session {
			return &items[i]
		}
	}
	return nil
}

// AnyGranted reports whether a session is not refused.
func AnyGranted(items []procedure.SessionItem) bool {
	return slices.ContainsFunc(items, func(item procedure.SessionItem) bool { return !item.Refused })
}

// KeepGranted removes from the context every session that items do not grant, and returns those.
func KeepGranted(ue *procedure.UE, items []procedure.SessionItem) (lost []procedure.Loss) {
	ue.Sessions = slices.DeleteFunc(ue.Sessions, func(s procedure.Session) bool {
		item := find(items, s.ID)
		if item == nil {
			item = new(refusal(s.ID, procedure.CauseFailureInTarget))
		}
		if item.Refused {
			lost = append(lost, procedure.Loss{Session: s.ID, Cause: item.Cause})
		}
		return item.Refused
	})
	return lost
}
