package relocation

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/timers"
)

type legState uint8

const (
	settingUp  legState = iota // the target leg asks the SMFs what to request
	requested                  // for the target side's answer
	forwarding                 // the gateways turn that answer into the command
	executing                  // for the UE to arrive
)

// sourceLeg is the part of an attempt that faces the source. It has a timer
// only while the target leg is in another node.
type sourceLeg struct {
	core    *Core
	timer   machine.Timer
	state   legState
	request procedure.RelocationRequest
	digest  uint32                  // of the source's container
	wanted  []procedure.SessionItem // as the source listed them
	command Command
	round   Round
	relay   *relay
}

// required starts an attempt. A HANDOVER REQUIRED that repeats the one in hand
// is dropped; any other means that the source has given that one up.
func (c *Core) required(m ie.Message) {
	leg := &sourceLeg{core: c, state: requested, command: Command{Report: wire.Report{Findings: m.Findings()}}, relay: &relay{core: c}}
	leg.timer.Bind(&c.Base, leg)
	r := &leg.request
	cause, ok := c.dialect.ReadRequired(&c.Base, m, r)
	leg.digest = machine.Digest(r.Container)
	if old := c.source; old != nil && ok && old.request.Target == r.Target && old.digest == leg.digest {
		return
	}
	c.Interrupt(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseOtherProcedure, Message: m})
	c.source = leg
	if ok {
		cause, ok = leg.start()
	}
	if !ok {
		leg.fail(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: m}, nil)
	}
}

func (leg *sourceLeg) start() (procedure.Cause, bool) {
	c, r, ue := leg.core, &leg.request, leg.core.Context
	route := c.route(r)
	switch {
	case c.Switching:
		return procedure.CauseOtherProcedure, false
	case route == nil:
		return procedure.CauseUnknownTarget, false
	case c.Overloaded():
		return procedure.CauseOverload, false
	}
	r.From, r.UE, leg.wanted = c.system(), ue, r.Sessions
	if c.system() == keys.EPS {
		r.Sessions = itemsOf(ue)
	}
	leg.command.InterSystem = (r.Target.Type == ie.ENB) != (c.system() == keys.EPS)
	if leg.toEPS() {
		r.UE = toEPS(ue, leg.wanted)
		r.Sessions = itemsOf(r.UE)
	}
	if len(r.Sessions) == 0 {
		return procedure.CauseFailureInTarget, false
	}
	if leg.toEPS() {
		leg.command.NAS = []byte{byte(ue.Security.DownlinkCount)} // TS 24.501 9.11.2.7
		ue.Security.DownlinkCount++
	} else {
		c.Hops.ForHandover(&ue.Security)
		r.NAS, r.NewContext = ue.Security.Rekeyed, ue.Security.Rekeyed != nil
	}
	if !route.HandOff {
		c.startTarget(r, "", route)
		return procedure.CauseUnspecified, true
	}
	id, err := c.NewID(procedure.IDCore, c.dialect.Protocol())
	if err != nil {
		c.Fault(route.Peer, err)
		return procedure.CauseOverload, false
	}
	r.ID, leg.relay.id, leg.relay.handOff = id, id, route.Peer
	request := *r
	request.UE = r.UE.Clone()
	leg.timer.Start(timers.HandOff)
	c.Emit(&procedure.HandOff{UE: ue, Peer: route.Peer, Message: &request})
	return procedure.CauseUnspecified, true
}

func (leg *sourceLeg) toEPS() bool {
	return leg.command.InterSystem && leg.core.system() == keys.FiveGS
}

func (leg *sourceLeg) handedOff(peer procedure.Peer, id uint64) bool {
	return leg != nil && leg.relay.handOff != "" && leg.relay.handOff == peer && leg.relay.id == id
}

// respond takes the target side's answer to a hand-off.
func (leg *sourceLeg) respond(r *procedure.RelocationResponse) {
	if leg.state != requested {
		return
	}
	if r.Refused {
		leg.fail(machine.Ending{Outcome: procedure.Refused, Cause: r.Cause}, r.Container)
		return
	}
	leg.command.Container, leg.command.Sessions = r.Container, r.Sessions
	switch {
	case leg.toEPS():
		leg.askSMFs(r.Sessions)
	case leg.core.system() == keys.EPS && leg.relay.handOff != "" && !leg.request.DirectPath:
		leg.askSGW(r.Sessions)
	default:
		leg.sendCommand()
		return
	}
	if leg.state = forwarding; !leg.round.Ask(&leg.core.Base, &leg.timer) {
		leg.answered()
	}
}

// askSGW puts the source's own gateway in front of the target side's tunnels.
func (leg *sourceLeg) askSGW(erabs []procedure.SessionItem) {
	leg.round = NewRound(len(erabs))
	for _, item := range erabs {
		if item.Refused || item.Forwarding == nil {
			leg.round.Settle(item)
		} else {
			leg.round.Add(procedure.SessionRequest{Session: item.Session, Step: procedure.StepForward, Forwarding: item.Forwarding, InterSystem: leg.command.InterSystem})
		}
	}
}

// askSMFs turns what became of the E-RABs into what becomes of the sessions.
func (leg *sourceLeg) askSMFs(erabs []procedure.SessionItem) {
	leg.round = NewRound(len(leg.wanted))
	for _, item := range leg.wanted {
		s := leg.core.Context.Session(item.Session)
		if s == nil {
			leg.round.Refuse(item.Session, procedure.CauseUnknownSession)
		} else if request, cause, moves := sessionResult(s, erabs); !moves {
			leg.round.Refuse(s.ID, cause)
		} else if wire.HasTunnel(request.Forwarding) { // without one it must not be listed: 8.4.1.4
			request.DirectPath = leg.request.DirectPath
			leg.round.Add(request)
		} else {
			leg.round.Settle(procedure.SessionItem{Session: s.ID})
		}
	}
}

func (leg *sourceLeg) answer(request *procedure.SessionRequest, answer procedure.SessionAnswer) bool {
	if leg == nil {
		return false
	}
	complete, ok := leg.round.Take(request, answer)
	if complete {
		leg.answered()
	}
	return ok
}

func (leg *sourceLeg) answered() {
	leg.command.Sessions = leg.round.Close()
	leg.sendCommand()
}

func (leg *sourceLeg) sendCommand() {
	c := leg.core
	if !AnyGranted(leg.command.Sessions) || !c.Tell(c.Context.Peer, c.dialect.Command(wire.IDsOf(c.Context.Connection), leg.command)) {
		leg.giveUp(procedure.Refused)
		return
	}
	leg.state, leg.command = executing, Command{InterSystem: leg.command.InterSystem}
	leg.request.Container, leg.request.Sessions, leg.wanted = nil, nil, nil
	if leg.relay.handOff != "" {
		leg.timer.Start(timers.Execution)
	}
}

// Expire is for the timer to call.
func (leg *sourceLeg) Expire(timers.Name) {
	if leg.state == forwarding {
		leg.answered()
	} else {
		leg.giveUp(procedure.TimedOut)
	}
	leg.core.Settle(procedure.CauseFailureInTarget)
}

// giveUp ends the attempt towards both sides.
func (leg *sourceLeg) giveUp(outcome procedure.Outcome) {
	ending := machine.Ending{Outcome: outcome, Cause: procedure.CauseFailureInTarget}
	leg.releaseTarget(ending)
	leg.fail(ending, nil)
}

// fail ends an attempt that the target side has ended. A source that has the
// command hears nothing: it may yet get its UE back, and has its own timer.
func (leg *sourceLeg) fail(ending machine.Ending, container []byte) {
	if c := leg.core; leg.state != executing && c.connected {
		leg.command.Report.Cause = ending.Cause
		c.TellCore(c.dialect, wire.Envelope{Kind: wire.PreparationFailure, Report: leg.command.Report, Container: container})
	}
	leg.end(ending, ie.CGI{})
}

// cancel ends an attempt that the source side has ended.
func (leg *sourceLeg) cancel(ending machine.Ending) {
	leg.releaseTarget(ending)
	leg.end(ending, ie.CGI{})
}

func (leg *sourceLeg) releaseTarget(ending machine.Ending) {
	if c := leg.core; leg.relay.handOff != "" {
		cancel := &procedure.RelocationCancel{ID: leg.relay.id, Cause: ending.Cause, Stays: ending.Outcome == procedure.Cancelled}
		c.Emit(&procedure.HandOff{UE: c.Context, Peer: leg.relay.handOff, Message: cancel})
	} else if c.target != nil {
		c.target.cancel(ending)
	}
}

// finish takes the end of a prepared handover. arrive, if the target leg is
// here, makes its connection the serving one, and returns the sessions lost.
func (leg *sourceLeg) finish(end *procedure.RelocationEnd, notify ie.Message, arrive func() []procedure.Loss) {
	c := leg.core
	if !end.Completed {
		leg.fail(machine.Ending{Outcome: procedure.Aborted, Cause: end.Cause}, nil)
		return
	}
	old := c.close(c.Context.Peer, wire.IDsOf(c.Context.Connection), procedure.CauseSuccessfulHandover)
	old.relay, c.connected = leg.relay, false
	if end.NotifySource && !leg.relay.status.Drained() {
		old.awaitStatus()
	} else {
		old.command()
	}
	var cell ie.CGI
	ending := machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover, Message: notify}
	if arrive != nil {
		ending.Lost = arrive()
		cell = c.Context.Cell
	}
	leg.end(ending, cell)
}

func (leg *sourceLeg) end(ending machine.Ending, cell ie.CGI) {
	leg.timer.Stop()
	leg.core.source = nil
	leg.core.End(procedure.AsCore, cell, ending)
}
