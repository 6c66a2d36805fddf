package live

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
)

// Turn is the right to call the node, to read and change its UEs, and to use the
// connections. It ends when the function that was given it returns. The node's
// Receive, Advance, PeerLost and effects, AutoAccept and AutoAnswer included,
// stay the runner's business.
type Turn struct {
	node    node.Node
	options Options
	peers   map[procedure.Peer]*peer
	inbox   chan input
	// events have been taken from the node, and wait for the handler.
	events  []procedure.Effect
	stopped bool
	workers sync.WaitGroup
	meter   meter
}

// Connect makes a peer known to the node and takes conn over, unless it returns
// an error. An earlier connection under the same name is disconnected first.
//
// To change a link, or for one between core nodes, call the node's own Connect.
func (t *Turn) Connect(link node.Link, conn Conn) error {
	switch {
	case t.stopped:
		return ErrStopped
	case conn == nil || link.Protocol == 0:
		return fmt.Errorf("the link to %q needs a protocol and a connection", link.Peer)
	}
	if err := t.node.Connect(link); err != nil { // before a bad link can cost a good one
		return err
	}
	if t.peers[link.Peer] != nil {
		t.Disconnect(link.Peer)
		return t.Connect(link, conn)
	}
	t.collect() // what was meant for an earlier peer of this name must not reach this one
	p := newPeer(link, conn, t.inbox, &t.meter)
	t.peers[p.name] = p
	t.workers.Go(p.read)
	t.workers.Go(p.write)
	t.workers.Go(p.watch)
	t.options.Logger.Info("peer connected", "peer", p.name, "protocol", link.Protocol)
	return nil
}

// Disconnect tells the node that a peer is gone, and closes its connection once
// what has been sent is written or [Options.Linger] is over. It does not wait for
// that, and [Options.Lost] is not called. An unknown peer is passed over.
func (t *Turn) Disconnect(peer procedure.Peer) {
	if p := t.peers[peer]; p != nil {
		t.options.Logger.Info("peer disconnected", "peer", peer)
		t.detach(p)
	}
}

func (t *Turn) detach(p *peer) {
	t.collect()
	delete(t.peers, p.name)
	close(p.detached)
	t.workers.Go(func() { p.linger(t.options.Linger, t.options.Logger) })
	t.node.PeerLost(time.Now(), p.name)
}

// Send queues a copy of one of the host's own PDUs, behind all that the node has
// sent so far. It goes on the stream of ue, which need not have been added to the
// node yet; nil is for a message that concerns no UE. The error of a peer that is
// not connected wraps [node.ErrUnknownPeer].
func (t *Turn) Send(to procedure.Peer, ue *procedure.UE, pdu []byte) error {
	p := t.peers[to]
	switch {
	case p == nil:
		return fmt.Errorf("%w %q", node.ErrUnknownPeer, to)
	case len(pdu) == 0:
		return errors.New("no PDU to send")
	}
	t.collect()
	p.push(bytes.Clone(pdu), p.streams.of(ue, ue != nil), t.options.MaxQueued)
	return nil
}

func (t *Turn) receive(in input) {
	switch p := in.from; {
	case t.peers[p.name] != p: // it has been disconnected meanwhile
	case in.err != nil:
		t.lose(p, in.err)
	default:
		t.meter.update(func(s *Stats) { s.Received++ })
		if err := t.node.Receive(time.Now(), p.name, in.pdu); err != nil {
			t.events = append(t.events, &procedure.Fault{Peer: p.name, Err: err})
		}
	}
}

func (t *Turn) lose(p *peer, err error) {
	t.options.Logger.Warn("peer lost", "peer", p.name, "error", err)
	t.meter.update(func(s *Stats) { s.PeersLost++ })
	t.detach(p)
	t.publish()
	if t.options.Lost != nil {
		t.options.Lost(t, p.name, err)
	}
}

// collect empties the node's queue. Messages go to their peers at once, so that
// they keep their place among the host's.
func (t *Turn) collect() {
	for e := range t.node.Effects() {
		send, ok := e.(*procedure.Send)
		if !ok {
			t.events = append(t.events, e)
			continue
		}
		t.log(send)
		if p := t.peers[send.Peer]; p != nil {
			p.push(send.PDU, p.streams.of(send.UE, concernsUE(send)), t.options.MaxQueued)
		} else {
			t.meter.update(func(s *Stats) { s.Dropped++ })
		}
	}
}

// settle handles the effects of an input, and those of the handler's own calls.
func (t *Turn) settle() {
	t.collect()
	t.publish()
	for i := 0; i < len(t.events); i++ { // the list grows meanwhile
		e := t.events[i]
		t.log(e)
		t.meter.update(func(s *Stats) { s.count(e) })
		if t.options.Handle != nil {
			t.options.Handle(t, e)
		}
		t.collect()
		t.publish()
	}
	clear(t.events)
	t.events = t.events[:0]
}

// publish comes before each handler, so that the counters never lag behind what the host knows.
func (t *Turn) publish() {
	usage := t.node.Usage()
	t.meter.update(func(s *Stats) { s.Peers, s.Usage = len(t.peers), usage })
}

// log gives the logger only an effect's text, since its fields lead to keys.
func (t *Turn) log(e procedure.Effect) {
	level := slog.LevelDebug
	if _, fault := e.(*procedure.Fault); fault {
		level = slog.LevelWarn
	}
	if ctx := context.Background(); t.options.Logger.Enabled(ctx, level) {
		t.options.Logger.Log(ctx, level, e.String(), "ue", e.Subject().String())
	}
}

func (t *Turn) shutDown() {
	t.stopped = true
	for _, peer := range slices.Sorted(maps.Keys(t.peers)) {
		t.Disconnect(peer)
		t.settle()
	}
	t.workers.Wait()
}
