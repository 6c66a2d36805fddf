package relocation

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
)

// Core is an AMF's or MME's part in the handovers of one UE. An attempt has a
// leg that faces the source and one that faces the target. They talk in
// relocation messages: directly if both are here, else through the host.
type Core struct {
	machine.Base
	Hops Hops
	// Switching is set by an AMF during a path switch, which keeps the context alive.
	Switching bool

	dialect   CoreDialect
	router    procedure.Router
	connected bool // the context's connection serves the UE
	released  bool
	source    *sourceLeg
	target    *targetLeg
	// arrival is the relocation that brought the UE, whose status or cancel may still come.
	arrival *relay
	closing []*closing
}

// Init readies the core of a UE. A nil ue is one that a RelocationRequest will bring.
func (c *Core) Init(dialect CoreDialect, env *procedure.Env, ue *procedure.UE, router procedure.Router) {
	c.dialect, c.router, c.connected = dialect, router, ue != nil
	if ue == nil {
		ue = new(procedure.UE)
	}
	c.Env, c.Context = env, ue
	c.Hops.lead = min(ue.Security.Chain.NCC, 1) // a host may have derived the first NH, and kept it
}

// UE implements [procedure.Core].
func (c *Core) UE() *procedure.UE { return c.Context }

func (c *Core) system() keys.System {
	if c.dialect.Protocol() == ie.S1AP {
		return keys.EPS
	}
	return keys.FiveGS
}

// Connected reports whether the context's connection serves the UE.
func (c *Core) Connected() bool { return c.connected }

func (c *Core) serves(from procedure.Peer, ids wire.IDs) bool {
	return c.connected && from == c.Context.Peer && ids.Match(wire.IDsOf(c.Context.Connection))
}

// Owns reports whether the identifiers are those of one of the UE's connections with the peer.
func (c *Core) Owns(from procedure.Peer, ids wire.IDs) bool {
	return c.serves(from, ids) || c.target.owns(from, ids) || c.closingOf(from, ids) != nil
}

// Receive implements [procedure.Machine].
func (c *Core) Receive(now time.Time, from procedure.Peer, m ie.Message) {
	c.Tick(now)
	e := c.dialect.Open(m)
	if !c.Owns(from, e.IDs) {
		return
	}
	serving := c.serves(from, e.IDs)
	if serving && !c.concerns(e) {
		c.Pass(from, m)
		return
	}
	if cause, ok := c.Screen(from, m); !ok {
		if m.Header().Kind == ie.Initiating {
			return
		}
		e.Cause, m = cause, nil // a response that ends its procedure, unread
	}
	switch {
	case serving:
		c.fromSource(e, m)
	case c.target.owns(from, e.IDs):
		c.target.receive(e, m)
	default:
		c.closingOf(from, e.IDs).receive(e, m)
	}
	c.Settle(e.Cause)
}

// concerns is false for a release that has nothing to do with a handover.
func (c *Core) concerns(e wire.Envelope) bool {
	if e.Kind == wire.ReleaseRequest {
		return c.source != nil || c.Switching || AfterHandover(e.Cause)
	}
	return e.Kind != wire.ReleaseComplete
}

// AfterHandover reports whether a release is asked for because a handover went wrong.
func AfterHandover(cause procedure.Cause) bool {
	return cause == procedure.CauseOverallExpiry || cause == procedure.CauseXnOverallExpiry || cause == procedure.CauseFailureInTarget
}

func (c *Core) fromSource(e wire.Envelope, m ie.Message) {
	switch e.Kind {
	case wire.Required:
		c.required(m)
	case wire.Cancel:
		c.Interrupt(machine.Ending{Outcome: procedure.Cancelled, Cause: e.Cause, Message: m})
		c.TellCore(c.dialect, wire.Envelope{Kind: wire.CancelAcknowledge, Report: wire.Report{Findings: m.Findings()}})
	case wire.UplinkStatus, wire.UplinkEarlyStatus:
		if c.source != nil && c.source.state == executing {
			c.source.relay.pass(e.Kind, m)
		}
	case wire.ReleaseRequest:
		c.releaseServing(machine.Ending{Outcome: procedure.Aborted, Cause: e.Cause, Message: m})
	}
}

func (c *Core) releaseServing(ending machine.Ending) {
	c.Interrupt(ending)
	c.connected = false
	c.close(c.Context.Peer, wire.IDsOf(c.Context.Connection), ending.Cause).command()
}

// Interrupt ends the attempt that the source has under way, if there is one, and releases its target.
func (c *Core) Interrupt(ending machine.Ending) {
	if c.source != nil {
		c.source.cancel(ending)
	}
}

// Move makes a connection the serving one, and forgets the one before.
func (c *Core) Move(connection procedure.Connection, cell ie.CGI) {
	if c.connected || len(c.closing) > 0 { // the UE moves on from where a relocation brought it
		c.arrival = nil
	}
	c.Context.Connection, c.Context.Since, c.connected = connection, c.Engine().Now, true
	if cell != (ie.CGI{}) {
		c.Context.Cell = cell
	}
}

// Answer implements [procedure.Core].
func (c *Core) Answer(now time.Time, request *procedure.SessionRequest, answer procedure.SessionAnswer) error {
	c.Tick(now)
	if err := CheckAnswer(c.system(), request, answer); err != nil {
		return err
	}
	if !c.target.answer(request, answer) && !c.source.answer(request, answer) {
		return procedure.ErrEnded
	}
	c.Settle(procedure.CauseFailureInTarget)
	return nil
}

// CheckAnswer returns an error if an answer lacks the transfer that its step wants.
func CheckAnswer(system keys.System, request *procedure.SessionRequest, answer procedure.SessionAnswer) error {
	if request == nil {
		return errors.New("no request to answer")
	}
	wanted := request.Step == procedure.StepPrepare || request.Step == procedure.StepSwitch || request.Step == procedure.StepAdmitted && !request.InterSystem
	if system == keys.FiveGS && wanted && !answer.Refused && len(answer.Transfer) == 0 {
		return fmt.Errorf("the answer for session %d has no transfer", request.Session)
	}
	return nil
}

// Relocate implements [procedure.Core].
func (c *Core) Relocate(now time.Time, from procedure.Peer, message procedure.Relocation) error {
	c.Tick(now)
	cause := procedure.CauseFailureInTarget
	switch m := message.(type) {
	case *procedure.RelocationRequest:
		if err := c.adopt(from, m); err != nil {
			return err
		}
	case *procedure.RelocationResponse:
		if c.source.handedOff(from, m.ID) {
			c.source.respond(m)
		}
	case *procedure.RelocationEnd:
		if c.source.handedOff(from, m.ID) {
			c.source.finish(m, nil, nil)
		}
	case *procedure.RelocationCancel:
		if cause = m.Cause; c.target.handedOver(from, m.ID) {
			c.target.cancel(machine.Ending{Outcome: procedure.Cancelled, Cause: m.Cause})
		} else if m.Stays && c.connected && c.arrival.came(from, m.ID) { // as within one node, the cancel wins
			c.releaseServing(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseHandoverCancelled})
		}
	case *procedure.RelocationStatus:
		if c.arrival.came(from, m.ID) {
			c.arrival.pass(c.dialect.Open(m.Message).Kind, m.Message)
		}
	}
	c.Settle(cause)
	return nil
}

// adopt takes a UE that another core node hands over.
func (c *Core) adopt(from procedure.Peer, r *procedure.RelocationRequest) error {
	switch {
	case c.target.handedOver(from, r.ID) || c.arrival.came(from, r.ID):
		return nil
	case !c.Done() || c.released:
		return fmt.Errorf("%w: a relocation request needs a machine without a UE", procedure.ErrState)
	case r.UE == nil:
		return errors.New("the relocation request has no UE")
	case r.From == keys.EPS && c.system() == keys.FiveGS && len(r.NAS) == 0:
		return errors.New("a relocation request from EPS needs the NAS container of the AMF's host")
	}
	*c.Context = *r.UE.Clone()
	c.Context.Connection = procedure.Connection{}
	request := *r
	if r.From == keys.EPS && c.system() == keys.FiveGS {
		to5GS(c.Context)
		request.Sessions, request.NewContext = itemsOf(c.Context), true
	}
	c.startTarget(&request, from, c.route(r))
	return nil
}

func itemsOf(ue *procedure.UE) []procedure.SessionItem {
	return wire.Each(ue.Sessions, func(s *procedure.Session) procedure.SessionItem { return procedure.SessionItem{Session: s.ID} })
}

// route returns the way to the request's target, or nil.
func (c *Core) route(r *procedure.RelocationRequest) *procedure.Route {
	if route, ok := c.router(r.Target, r.Area); ok && (route.HandOff || (r.Target.Type == ie.ENB) == (c.system() == keys.EPS)) {
		return &route
	}
	return nil
}

// PeerLost implements [procedure.Machine].
func (c *Core) PeerLost(now time.Time, peer procedure.Peer) {
	c.Tick(now)
	ending := machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable}
	if leg := c.source; leg != nil && leg.relay.handOff == peer {
		leg.fail(ending, nil)
	}
	if leg := c.target; leg != nil && leg.origin == peer {
		leg.cancel(ending)
	}
	c.disconnect(ending, func(p procedure.Peer, _ wire.IDs) bool { return p == peer })
}

// Disconnect is the local release of clause 10.6: of every connection with the
// peer that has either of the identifiers.
func (c *Core) Disconnect(peer procedure.Peer, ids wire.IDs, cause procedure.Cause) {
	c.disconnect(machine.Ending{Outcome: procedure.Aborted, Cause: cause}, func(p procedure.Peer, own wire.IDs) bool {
		return p == peer && (ids.HasCore && ids.Core == own.Core || ids.HasRAN && own.HasRAN && ids.RAN == own.RAN)
	})
}

func (c *Core) disconnect(ending machine.Ending, lost func(procedure.Peer, wire.IDs) bool) {
	sourceLost := c.connected && lost(c.Context.Peer, wire.IDsOf(c.Context.Connection))
	if sourceLost {
		c.connected = false
	}
	if leg := c.target; leg != nil && lost(leg.peer, leg.ids) {
		leg.opened = false
		leg.fail(ending, nil)
	}
	if sourceLost {
		c.Interrupt(ending)
	}
	for _, old := range slices.Clone(c.closing) {
		if lost(old.peer, old.ids) {
			old.forget()
		}
	}
	c.Settle(ending.Cause)
}

// Abort implements [procedure.Machine]. The serving connection is the host's to release.
func (c *Core) Abort(now time.Time, cause procedure.Cause) {
	c.Tick(now)
	ending := machine.Ending{Outcome: procedure.Aborted, Cause: cause}
	c.Interrupt(ending)
	if c.target != nil {
		c.target.fail(ending, nil)
	}
	for len(c.closing) > 0 {
		c.closing[0].command()
		c.closing[0].forget()
	}
	c.connected, c.released = false, true
}

// Done implements [procedure.Machine].
func (c *Core) Done() bool {
	return !c.connected && !c.Switching && c.source == nil && c.target == nil && len(c.closing) == 0
}

// Settle releases the context if nothing is left of it.
func (c *Core) Settle(cause procedure.Cause) {
	if c.Done() && !c.released {
		c.released = true
		c.Release(cause)
	}
}

// AppendKeys implements [machine.Routed].
func (c *Core) AppendKeys(all []machine.Key) []machine.Key {
	if c.connected {
		all = appendConnection(all, c.Context.Peer, wire.IDsOf(c.Context.Connection))
	}
	if leg := c.source; leg != nil && leg.relay.handOff != "" {
		all = append(all, machine.Key{Kind: machine.HandedOff, Peer: leg.relay.handOff, ID: leg.relay.id})
	}
	if leg := c.target; leg != nil {
		all = appendConnection(all, leg.peer, leg.ids)
		if leg.origin != "" && c.arrival == nil {
			all = append(all, machine.Key{Kind: machine.HandedOver, Peer: leg.origin, ID: leg.request.ID})
		}
	}
	if c.arrival != nil {
		all = append(all, machine.Key{Kind: machine.HandedOver, Peer: c.arrival.origin, ID: c.arrival.id})
	}
	for _, old := range c.closing {
		all = appendConnection(all, old.peer, old.ids)
	}
	return all
}

func appendConnection(all []machine.Key, peer procedure.Peer, ids wire.IDs) []machine.Key {
	if ids.HasCore {
		all = append(all, machine.Key{Kind: machine.OwnCore, ID: ids.Core})
	}
	if ids.HasRAN {
		all = append(all, machine.Key{Kind: machine.Remote, Peer: peer, ID: uint64(ids.RAN)})
	}
	return all
}
