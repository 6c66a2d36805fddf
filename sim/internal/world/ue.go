package world

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/radio"
	"github.com/handover/handover/sim/internal/script"
)

const (
	// airTime is how long an RRC message takes, and access how long a UE needs to reach a new cell.
	airTime = 3 * time.Millisecond
	access  = 20 * time.Millisecond
	// t304 is how long a UE tries a cell before it comes back.
	t304 = 500 * time.Millisecond
)

// ue is a simulated UE, and what the run has seen of it.
type ue struct {
	number int
	start  time.Duration
	keys   radio.Keys
	// at is the context that the UE last reached, and stay counts its changes of
	// cell and of RRC state. What was sent in an earlier stay does not reach it.
	at         *context
	stay       int
	suspension *procedure.Suspension
	following  *offer
	candidates []*offer
	// kept is set from an old node's keeping of the context until the UE hears of it.
	kept *keptContext
	// lost is set once it can go nowhere.
	lost bool

	moves    []*move
	offers   []*offer
	contexts []*context
	matches  []int // for each fault, the messages that have fitted it
	// disturbed says that anything was lost, after which a connection may lack an end.
	// untold counts the losses that can keep a node from learning that the UE has left it.
	disturbed bool
	untold    int
	// givenUpBy are the nodes whose release timer has expired, so that they wait for no last word.
	givenUpBy []*station
}

// offer is a context that is ready for the UE, and the RRC message that says so.
type offer struct {
	radio.Order
	target      *context
	rrc         []byte
	conditional bool
	// rank is a candidate's place in its step.
	rank int
	// complete is the UE's answer.
	complete script.Message
}

// order returns what the context's node tells the UE over the radio.
func (c *context) order(nas []byte) radio.Order {
	o := radio.Order{CRNTI: c.CRNTI, NCC: c.Security.NCC, Integrity: c.Security.Integrity, NAS: nas}
	if i := slices.IndexFunc(c.station.cells, func(n procedure.Neighbour) bool { return n.Cell.Cell == c.Cell.Cell }); i >= 0 {
		o.Cell = c.station.cells[i]
	}
	return o
}

// offer notes what a target has written into its command. The UE gets that only if those bytes reach it.
func (w *world) offer(c *context) {
	c.owner.offers = append(c.owner.offers, &offer{Order: c.order(c.plan.NAS), target: c, rrc: c.plan.RRC,
		conditional: c.plan.Conditional, complete: script.RRCReconfigurationComplete})
	c.plan = nil
}

// offerIn returns the latest offer with the command's bytes. One for the cell that the source asked for comes first.
func (u *ue) offerIn(e *procedure.Prepared) (found *offer) {
	for _, o := range u.offers {
		if bytes.Equal(o.rrc, e.RRC) && (found == nil || found.Cell.Cell != e.Target || o.Cell.Cell == e.Target) {
			found = o
		}
	}
	return found
}

// transmit carries an RRC message.
func (w *world) transmit(u *ue, name script.Message, from, to string, receive func(fate)) {
	f := w.fateOf(u, name, from, to, airTime)
	w.dispatch(f, func(fate ladder.Fate) {
		if to == script.TheUE || fate == ladder.Lost {
			w.noteRadio(from, to, name, fate)
		}
		if fate == ladder.Lost {
			return
		}
		w.after(airTime, func() {
			if from == script.TheUE {
				w.noteRadio(from, to, name, fate)
			}
			receive(f)
		})
	})
}

// tell carries an RRC message to a UE that must still be where it is now, and not on its way.
func (w *world) tell(from *context, name script.Message, receive func(fate)) {
	u, stay := from.owner, from.owner.stay
	w.transmit(u, name, from.station.name, script.TheUE, func(f fate) {
		if w.trace(Moment{Kind: Input, Party: script.TheUE}); u.stay == stay && u.following == nil && !u.lost {
			receive(f)
		}
	})
}

// command passes the target's container from a source to the UE.
func (w *world) command(source *context, e *procedure.Prepared) *offer {
	u := source.owner
	o := u.offerIn(e)
	if o == nil {
		w.fail(u, "%s has a command that no target wrote: %x", source.station.name, e.RRC)
		return nil
	}
	if e.NAS != nil {
		o.NAS = e.NAS
	}
	if o.rank = source.rankOf(e.Target); o.rank >= 0 {
		source.attempts[o.rank].prepared = true
	}
	w.tell(source, script.RRCReconfiguration, func(f fate) {
		switch {
		case u.at != source:
		case !o.conditional:
			w.follow(u, o, f)
		case !slices.Contains(u.candidates, o):
			u.candidates = append(u.candidates, o)
			w.after(pause, func() { w.choose(u, o, f) })
		}
	})
	return o
}

// choose lets the condition of the best candidate come true, unless the one that started the wait is gone.
func (w *world) choose(u *ue, waited *offer, f fate) {
	if u.following == nil && slices.Contains(u.candidates, waited) {
		w.follow(u, slices.MinFunc(u.candidates, func(a, b *offer) int { return cmp.Compare(a.rank, b.rank) }), f)
	}
}

// follow takes the UE to the cell of an offer.
func (w *world) follow(u *ue, o *offer, f fate) {
	u.following, u.candidates = o, nil
	if f.refused {
		w.after(t304, func() { w.comeBack(u, f.cause) })
		return
	}
	heard := false
	w.after(access, func() {
		w.transmit(u, o.complete, script.TheUE, o.target.station.name, func(fate) {
			if !heard {
				heard = true
				w.arrive(u, o)
			} else if o.target.visited {
				w.call(o.target, func(now time.Time) error { return o.target.station.ran.Arrived(now, o.target.UE) })
			}
		})
	})
}

func (w *world) arrive(u *ue, o *offer) {
	c := o.target
	w.call(c, func(now time.Time) error {
		err := c.station.ran.Arrived(now, c.UE)
		switch {
		case err == nil:
			c.visited, u.at = true, c
			c.equip()
			w.takeKeys(c, o.Order, c.Security.Key)
		case errors.Is(err, procedure.ErrState): // the caller's own host has yet to accept
			w.after(access, func() { w.arrive(u, o) })
		default:
			w.note(c.station.name, "no context for the UE")
			w.after(t304, func() { w.comeBack(u, procedure.CauseHandoverCancelled) })
		}
		return err
	})
}

// takeKeys has the UE derive its key for a cell, and holds that against the network's.
func (w *world) takeKeys(c *context, o radio.Order, network ie.Key) {
	var ok bool
	u := c.owner
	u.keys, ok = u.keys.Follow(o)
	u.stay, u.suspension, u.following, u.candidates = u.stay+1, nil, nil, nil
	switch u.lost = !ok || u.keys.Key() != network; {
	case !ok:
		w.fail(u, "the UE changes system without NAS security parameters")
	case u.lost:
		w.fail(u, "the UE's key in %s, at NCC %d, differs from the network's", o.Cell.Cell, o.NCC)
	case w.drawing:
		w.note(c.station.name, fmt.Sprintf("keys agree at NCC %d", o.NCC))
	}
}

// comeBack returns a UE that has not reached its target. Its source then cancels.
func (w *world) comeBack(u *ue, cause procedure.Cause) {
	c := u.at
	if u.following = nil; !c.released && u.suspension == nil {
		w.note(c.station.name, "the UE is back")
		w.call(c, func(now time.Time) error { return c.station.ran.Cancel(now, c.UE, cause) })
	}
}
