package world

import (
	"cmp"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim/internal/radio"
	"github.com/handover/handover/sim/internal/script"
)

// link is one direction between two stations.
type link struct {
	from, to      *station
	protocol      ie.Protocol // zero between core nodes
	delay, jitter time.Duration
	loss          float64
	up            bool
}

func (w *world) newLink(from, to *station) *link {
	l := &link{from: from, to: to}
	l.delay, l.jitter, l.loss = w.script.Quality(from.name, to.name)
	l.loss = cmp.Or(w.Loss, l.loss)
	switch {
	case from.core != nil && to.core != nil:
	case from.ran != nil && to.ran != nil:
		l.protocol = ie.XnAP
	case from.eps:
		l.protocol = ie.S1AP
	default:
		l.protocol = ie.NGAP
	}
	return l
}

// description is what the setup procedures would have told the near end.
func (l *link) description() node.Link {
	d := node.Link{Peer: l.to.peer(), Protocol: l.protocol}
	switch {
	case l.from.core != nil:
		for _, cell := range l.to.cells {
			d.Nodes = append(d.Nodes, cell.Node)
		}
	case l.protocol == ie.XnAP:
		d.Cells = l.to.cells
	case l.protocol == ie.NGAP:
		d.GUAMIs, d.Address = []ie.GUAMI{l.to.guami}, ie.AddressFrom(l.to.address)
	}
	return d
}

// parcel is a PDU or a hand-off.
type parcel struct {
	name    script.Message
	message ie.Message
	pdu     []byte
	handOff procedure.Relocation
}

func (w *world) send(from *station, u *ue, e *procedure.Send) {
	w.carry(from, e.Peer, u, &parcel{name: script.Message(e.Message.MessageName()), message: e.Message, pdu: e.PDU})
}

// handOff plays N14, S10 and N26, and the part of the AMF's host that NAS has in a handover from EPS.
func (w *world) handOff(from *station, u *ue, e *procedure.HandOff) {
	l := from.links[e.Peer]
	if r, ok := e.Message.(*procedure.RelocationRequest); ok && l != nil && r.From == keys.EPS && !l.to.eps {
		r.NAS, r.UE.Security.DownlinkCount = radio.S1ToN1(r.UE.Security.Chain.NCC), 1 // the container has used COUNT 0
	}
	w.carry(from, e.Peer, u, &parcel{name: script.Message(e.Message.String()), handOff: e.Message})
}

func (w *world) carry(from *station, to procedure.Peer, u *ue, p *parcel) {
	l := from.links[to]
	if l == nil || (l.protocol == 0) != (p.handOff != nil) {
		w.fail(u, "%s sends %s to %q, with which it has no such link", from.name, p.name, to)
		return
	}
	w.dispatch(w.fateOf(u, p.name, from.name, l.to.name, l.delay), func(fate ladder.Fate) {
		if !l.up || l.loss > 0 && w.random.Float64() < l.loss {
			fate = ladder.Lost
		}
		w.report.Sent++
		w.record(l, p, fate)
		if fate == ladder.Lost {
			w.lose(u, p)
			return
		}
		delay := l.delay
		if l.jitter > 0 {
			delay += time.Duration(w.random.Int64N(int64(l.jitter))).Truncate(time.Microsecond)
		}
		w.after(delay, func() {
			if fate == ladder.Delivered && u != nil && slices.Contains(u.givenUpBy, l.to) { // as good as lost
				u.miss(p.name)
			}
			w.deliver(l, u, p)
		})
	})
}

func (w *world) lose(u *ue, p *parcel) {
	if w.report.Lost++; u != nil {
		u.miss(p.name)
	}
}

func (w *world) deliver(l *link, u *ue, p *parcel) {
	if !l.up {
		w.lose(u, p)
		return
	}
	w.give(l.to, input{ue: u, request: isRequest(p.name)}, func() {
		var err error
		if p.handOff != nil {
			err = l.to.core.Relocate(w.time(), l.from.peer(), p.handOff)
		} else {
			err = l.to.node.Receive(w.time(), l.from.peer(), p.pdu)
		}
		if err != nil {
			w.fail(u, "%s cannot take %s: %v", l.to.name, p.name, err)
		}
	})
}

func isRequest(name script.Message) bool {
	switch name {
	case "HandoverRequired", "HandoverRequest", "PathSwitchRequest", "RetrieveUEContextRequest", "RelocationRequest":
		return true
	}
	return false
}

// disconnect ends an association. Both ends learn of it at once.
func (w *world) disconnect(a, b *station) {
	both := [...]*link{a.links[b.peer()], b.links[a.peer()]}
	if !both[0].up {
		return
	}
	both[0].up, both[1].up = false, false
	for _, u := range w.wave {
		u.miss("")
	}
	for _, l := range both {
		w.note(l.from.name, "link to "+l.to.name+" lost")
		w.give(l.from, input{}, func() { l.from.node.PeerLost(w.time(), l.to.peer()) })
	}
}
