package world

import (
	"errors"
	"net/netip"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
)

// station is a node with its host.
type station struct {
	name    string
	address netip.Addr
	eps     bool
	// node is the same as ran or core, of which the other is nil.
	node holder
	ran  ranNode
	core coreNode
	// host is the caller's, if it has one.
	host  func(Timer, procedure.Effect)
	links map[procedure.Peer]*link
	// cells are a RAN node's own, or those under a core node.
	cells []procedure.Neighbour

	parent  *station // of a RAN node, as are the C-RNTIs in use
	crntis  map[uint16]bool
	guami   ie.GUAMI // of a core node, as is the gateway
	gateway node.Gateway

	contexts map[*procedure.UE]*context
	deadline time.Duration
	waits    bool
}

func (s *station) peer() procedure.Peer { return procedure.Peer(s.name) }

// context is what a host knows of one of its node's contexts.
type context struct {
	*procedure.UE
	ledger
	station *station
	owner   *ue
	// plan is kept until it is accepted.
	plan *procedure.Plan
	// retrieval is the move that the context is fetched for, and askedIn the UE's stay at the time.
	retrieval *move
	askedIn   int
	crnti     uint16
}

func (s *station) track(state *procedure.UE, owner *ue) *context {
	c := &context{UE: state, station: s, owner: owner}
	c.register()
	return c
}

func (c *context) register() {
	c.station.contexts[c.UE], c.owner.contexts = c, append(c.owner.contexts, c)
}

// input is what the effects in hand follow from.
type input struct {
	// ue is whom a new context belongs to.
	ue *ue
	// request is set for a message that asks for a handover, path switch or
	// retrieval, until the node has taken it up or refused it.
	request bool
}

// give makes one call on a node, and acts on all that follows.
func (w *world) give(s *station, in input, call func()) {
	w.input = in
	call()
	for e := range s.node.Effects() {
		w.handle(s, e)
	}
	var deadline time.Time
	if deadline, s.waits = s.node.Deadline(); s.waits {
		s.deadline = deadline.Sub(epoch)
	}
	w.traceInput(s)
}

// call is give for a host's call on a context.
func (w *world) call(c *context, do func(now time.Time) error) {
	w.give(c.station, input{ue: c.owner}, func() { w.tolerate(c, do(w.time())) })
}

// tolerate passes over the errors of a call that another input has overtaken.
func (w *world) tolerate(c *context, err error) {
	if err != nil && !errors.Is(err, procedure.ErrEnded) && !errors.Is(err, procedure.ErrState) {
		w.fail(c.owner, "%s turns down its host's call: %v", c.station.name, err)
	}
}

func (w *world) remove(c *context, cause procedure.Cause) {
	w.call(c, func(now time.Time) error { return c.station.node.Remove(now, c.UE, cause) })
}

func (w *world) handle(s *station, effect procedure.Effect) {
	state, owner := effect.Subject(), w.input.ue
	c := s.contexts[state]
	if c == nil && state != nil && owner != nil {
		c = s.track(state, owner)
	}
	if c != nil {
		owner = c.owner
		w.enter(c, effect)
	}
	w.drawEffect(s, effect)
	switch e := effect.(type) {
	case *procedure.Send:
		w.send(s, owner, e)
	case *procedure.HandOff:
		w.handOff(s, owner, e)
	case *procedure.TimerEvent:
		w.traceTimer(s, e)
	case *procedure.Fault:
		w.checkFault(s, owner, e)
	}
	if c != nil {
		w.serve(c, effect)
	}
	if s.host != nil {
		s.host(timer{w, s}, effect)
	}
}

type timer struct {
	w *world
	s *station
}

func (t timer) Now() time.Time { return t.w.time() }

func (t timer) After(d time.Duration, do func()) {
	owner := t.w.input.ue
	t.w.after(d, func() { t.w.give(t.s, input{ue: owner}, do) })
}
