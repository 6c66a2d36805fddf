package relocation

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/timers"
)

// targetLeg is the part of an attempt that faces the target. Each attempt has
// a fresh core identifier, so that a late reply to one cannot touch the next.
type targetLeg struct {
	core    *Core
	timer   machine.Timer
	state   legState
	request *procedure.RelocationRequest
	origin  procedure.Peer // the source's core node, or empty for this one

	peer   procedure.Peer
	ids    wire.IDs
	opened bool // the target holds a context for it

	round     Round
	sessions  []procedure.SessionItem // as they stand
	container []byte
	downlinks map[uint8]ie.Tunnel
}

func (c *Core) startTarget(r *procedure.RelocationRequest, origin procedure.Peer, route *procedure.Route) {
	leg := &targetLeg{core: c, request: r, origin: origin}
	leg.timer.Bind(&c.Base, leg)
	c.target = leg
	if route == nil || route.HandOff {
		leg.refuse(procedure.CauseUnknownTarget)
		return
	}
	id, err := c.NewID(procedure.IDCore, c.dialect.Protocol())
	if err != nil {
		c.Fault(route.Peer, err)
	}
	if err != nil || origin != "" && c.Overloaded() {
		leg.refuse(procedure.CauseOverload)
		return
	}
	leg.peer, leg.ids, leg.round = route.Peer, wire.IDs{Core: id, HasCore: true}, NewRound(len(r.Sessions))
	for i, item := range r.Sessions {
		switch {
		case leg.round.Has(item.Session):
		case find(r.Sessions[i+1:], item.Session) != nil:
			leg.round.Refuse(item.Session, procedure.CauseRepeatedSession)
		case c.Context.Session(item.Session) == nil:
			leg.round.Refuse(item.Session, procedure.CauseUnknownSession)
		case c.system() == keys.EPS:
			leg.round.Settle(item)
		default:
			leg.ask(procedure.StepPrepare, item)
		}
	}
	leg.wait(settingUp)
}

func (leg *targetLeg) interSystem() bool { return leg.request.From != leg.core.system() }

func (leg *targetLeg) ask(step procedure.Step, item procedure.SessionItem) {
	leg.round.Add(procedure.SessionRequest{Session: item.Session, Step: step, Transfer: item.Transfer, Forwarding: item.Forwarding,
		InterSystem: leg.interSystem(), DirectPath: leg.request.DirectPath})
}

func (leg *targetLeg) wait(state legState) {
	if leg.state = state; !leg.round.Ask(&leg.core.Base, &leg.timer) {
		leg.answered()
	}
}

func (leg *targetLeg) answer(request *procedure.SessionRequest, answer procedure.SessionAnswer) bool {
	if leg == nil {
		return false
	}
	complete, ok := leg.round.Take(request, answer)
	if complete {
		leg.answered()
	}
	return ok
}

func (leg *targetLeg) answered() {
	leg.sessions = leg.round.Close()
	switch {
	case !AnyGranted(leg.sessions):
		leg.refuse(procedure.CauseFailureInTarget)
	case leg.state == settingUp:
		leg.sendRequest()
	default:
		leg.respond()
	}
}

func (leg *targetLeg) sendRequest() {
	c := leg.core
	if own := c.Env.Config().GUAMI; own != (ie.GUAMI{}) {
		c.Context.FiveGS.GUAMI = own
	}
	if !c.Tell(leg.peer, c.dialect.Request(leg.ids.Core, c.Context, leg.request, leg.sessions)) {
		leg.refuse(procedure.CauseFailureInTarget)
		return
	}
	leg.state, leg.opened = requested, true
	leg.timer.Start(timers.Allocation)
}

func (leg *targetLeg) owns(from procedure.Peer, ids wire.IDs) bool {
	return leg != nil && leg.opened && from == leg.peer && ids.Match(leg.ids)
}

func (leg *targetLeg) handedOver(peer procedure.Peer, id uint64) bool {
	return leg != nil && leg.origin != "" && leg.origin == peer && leg.request.ID == id
}

// receive takes a message from the target. m is nil if clause 10 has rejected it.
func (leg *targetLeg) receive(e wire.Envelope, m ie.Message) {
	if e.HasRAN {
		leg.ids.RAN, leg.ids.HasRAN = e.RAN, true
	}
	switch {
	case e.Kind == wire.Failure && leg.state == requested:
		leg.opened = false
		leg.fail(machine.Ending{Outcome: procedure.Refused, Cause: e.Cause, Message: m}, e.Container)
	case e.Kind == wire.Acknowledge && leg.state == requested:
		if m == nil || !e.HasRAN {
			leg.refuse(procedure.CauseFailureInTarget)
		} else {
			leg.acknowledged(m)
		}
	case e.Kind == wire.Notify && leg.state == executing:
		leg.notified(e, m)
	case e.Kind == wire.Notify:
		leg.core.Indicate(leg.peer, m, wire.Report{Cause: procedure.CauseWrongState})
	case e.Kind == wire.ReleaseRequest:
		leg.fail(machine.Ending{Outcome: procedure.Refused, Cause: e.Cause, Message: m}, nil)
	}
}

// acknowledged gives each gateway the target's word on its session. A session
// that was requested and is not mentioned counts as refused.
func (leg *targetLeg) acknowledged(m ie.Message) {
	c := leg.core
	ack := c.dialect.ReadAcknowledge(m)
	c.Emit(&procedure.Prepared{UE: c.Context, Message: m})
	leg.container, leg.round = ack.Container, NewRound(len(leg.sessions))
	for i, tunnel := range ack.Downlinks {
		if leg.downlinks == nil {
			leg.downlinks = map[uint8]ie.Tunnel{}
		}
		leg.downlinks[ack.Sessions[i].Session] = tunnel
	}
	for _, before := range leg.sessions {
		switch item := find(ack.Sessions, before.Session); {
		case before.Refused:
			leg.round.Settle(before)
		case item == nil:
			leg.round.Refuse(before.Session, procedure.CauseFailureInTarget)
		case c.system() == keys.FiveGS && item.Refused:
			leg.ask(procedure.StepRefused, *item)
		case c.system() == keys.FiveGS:
			leg.ask(procedure.StepAdmitted, *item)
		case item.Forwarding != nil && !leg.request.DirectPath:
			leg.ask(procedure.StepForward, *item)
		default:
			leg.round.Settle(*item)
		}
	}
	leg.wait(forwarding)
}

func (leg *targetLeg) respond() {
	c := leg.core
	response := procedure.RelocationResponse{ID: leg.request.ID, Container: leg.container, Sessions: leg.sessions}
	leg.state, leg.container = executing, nil
	leg.timer.Start(timers.Execution)
	if leg.origin == "" {
		c.source.relay.peer, c.source.relay.ids = leg.peer, leg.ids
		c.source.respond(&response)
		return
	}
	if leg.request.From == keys.EPS && leg.interSystem() {
		response.Sessions = erabResults(leg.request.UE.Sessions, leg.sessions)
	}
	c.arrival = &relay{core: c, origin: leg.origin, id: leg.request.ID, peer: leg.peer, ids: leg.ids}
	leg.handOff(new(response))
}

func (leg *targetLeg) handOff(m procedure.Relocation) {
	leg.core.Emit(&procedure.HandOff{UE: leg.core.Context, Peer: leg.origin, Message: m})
}

func (leg *targetLeg) notified(e wire.Envelope, m ie.Message) {
	c := leg.core
	end := procedure.RelocationEnd{ID: leg.request.ID, Completed: true, Cause: procedure.CauseSuccessfulHandover, NotifySource: e.NotifySource}
	leg.timer.Stop()
	c.target = nil
	arrive := func() []procedure.Loss {
		c.Move(procedure.Connection{Peer: leg.peer, CoreID: leg.ids.Core, RANID: leg.ids.RAN}, e.Cell)
		c.Hops.Confirm(&c.Context.Security, leg.request.NewContext)
		for i := range c.Context.Sessions {
			if tunnel, ok := leg.downlinks[c.Context.Sessions[i].ID]; ok {
				c.Context.Sessions[i].Downlink = tunnel
			}
		}
		return KeepGranted(c.Context, leg.sessions)
	}
	if leg.origin == "" {
		c.source.finish(&end, m, arrive)
		return
	}
	lost := arrive()
	leg.handOff(new(end))
	c.End(procedure.AsCore, c.Context.Cell, machine.Ending{Outcome: procedure.Completed, Cause: end.Cause, Lost: lost, Message: m})
}

// Expire is for the timer to call.
func (leg *targetLeg) Expire(name timers.Name) {
	if name == timers.Host {
		leg.answered()
	} else {
		leg.fail(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseFailureInTarget}, nil)
	}
	leg.core.Settle(procedure.CauseFailureInTarget)
}

func (leg *targetLeg) refuse(cause procedure.Cause) {
	leg.fail(machine.Ending{Outcome: procedure.Refused, Cause: cause}, nil)
}

// fail ends the attempt from this side, and tells the source leg.
func (leg *targetLeg) fail(ending machine.Ending, container []byte) {
	leg.cancel(ending)
	switch {
	case leg.origin == "":
		leg.core.source.fail(ending, container)
	case leg.state == executing:
		leg.handOff(&procedure.RelocationEnd{ID: leg.request.ID, Cause: ending.Cause})
	default:
		leg.handOff(&procedure.RelocationResponse{ID: leg.request.ID, Refused: true, Cause: ending.Cause, Container: container})
	}
}

// cancel releases the target. The host hears of it from the source leg, if that is here.
func (leg *targetLeg) cancel(ending machine.Ending) {
	c := leg.core
	leg.timer.Stop()
	c.target = nil
	if leg.opened {
		cause := ending.Cause
		if ending.Outcome == procedure.Cancelled {
			cause = procedure.CauseHandoverCancelled
		}
		c.close(leg.peer, leg.ids, cause).command()
	}
	if leg.origin != "" {
		c.arrival = nil
		c.End(procedure.AsCore, ie.CGI{}, ending)
	}
}
