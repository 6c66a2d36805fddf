package live

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
)

// errDrained ends a disconnected peer that has taken all that waited for it.
var errDrained = errors.New("disconnected")

// input is a peer's PDU, or the failure of its connection.
type input struct {
	from *peer
	pdu  []byte
	err  error
}

type output struct {
	pdu    []byte
	stream uint16
}

// peer is one connection. Only its own goroutines read, write and close it, so
// that the runner's never waits for the network.
type peer struct {
	name    procedure.Peer
	conn    Conn
	ppid    uint32
	streams streams
	inbox   chan<- input
	meter   *meter

	// alive ends with the first reason to close the connection.
	alive context.Context
	end   context.CancelCauseFunc
	// detached is closed when the runner has nothing more to give or take.
	detached chan struct{}

	wake   chan struct{}
	mu     sync.Mutex
	queue  []output
	queued int // octets, also of the PDUs that the writer has taken
}

func newPeer(link node.Link, conn Conn, inbox chan<- input, m *meter) *peer {
	p := &peer{name: link.Peer, conn: conn, ppid: link.Protocol.PPID(), streams: streams(conn.Streams()), inbox: inbox, meter: m,
		detached: make(chan struct{}), wake: make(chan struct{}, 1)}
	p.alive, p.end = context.WithCancelCause(context.Background())
	return p
}

// read goes on after the peer is detached, so that two ends which disconnect at
// once do not wait for each other.
func (p *peer) read() {
	for p.alive.Err() == nil {
		if pdu, err := p.conn.ReadPDU(); err != nil {
			p.end(err)
		} else {
			p.report(input{from: p, pdu: bytes.Clone(pdu)})
		}
	}
}

func (p *peer) report(in input) {
	select {
	case p.inbox <- in:
	case <-p.detached:
	}
}

// watch reports before it closes, since closing may take long.
func (p *peer) watch() {
	<-p.alive.Done()
	p.report(input{from: p, err: context.Cause(p.alive)})
	_ = p.conn.Close() // nothing is left to do about an error
}

// linger limits how long a detached peer takes to drain.
func (p *peer) linger(limit time.Duration, logger *slog.Logger) {
	select {
	case <-p.alive.Done():
	case <-time.After(limit):
		logger.Warn("peer closed with PDUs unwritten", "peer", p.name)
		p.end(ErrSlowPeer)
	}
}

// push never waits. A PDU that does not fit ends the peer, since the protocols
// count on a transport that leaves no gaps.
func (p *peer) push(pdu []byte, stream uint16, limit int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(pdu) > limit-p.queued {
		p.end(ErrSlowPeer)
	}
	if p.alive.Err() != nil {
		p.meter.update(func(s *Stats) { s.Dropped++ })
		return
	}
	p.queue, p.queued = append(p.queue, output{pdu, stream}), p.queued+len(pdu)
	p.meter.update(func(s *Stats) { s.Queued += len(pdu) })
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

func (p *peer) write() {
	for p.alive.Err() == nil {
		select {
		case <-p.wake:
			p.flush()
		case <-p.detached:
			p.flush()
			p.end(errDrained)
		case <-p.alive.Done():
		}
	}
	p.flush() // counts what is left as dropped
}

func (p *peer) flush() {
	p.mu.Lock()
	batch := p.queue
	p.queue = nil
	p.mu.Unlock()
	for _, out := range batch {
		written := p.writeOne(out)
		p.mu.Lock()
		p.queued -= len(out.pdu)
		p.mu.Unlock()
		p.meter.update(func(s *Stats) {
			if s.Queued -= len(out.pdu); written {
				s.Sent++
			} else {
				s.Dropped++
			}
		})
	}
}

func (p *peer) writeOne(out output) (written bool) {
	if p.alive.Err() != nil {
		return false
	}
	err := p.conn.WritePDU(out.pdu, out.stream, p.ppid)
	if err != nil {
		p.end(err)
	}
	return err == nil
}
