// Package live runs a [node.Node] on the real clock and over real connections.
//
// A [Runner] owns its node: one goroutine gives it the peers' PDUs and the time,
// queues what it sends, and hands every other effect to the host. The host may
// touch the node and its UEs only while it has the [Turn]: in its handlers, and
// in a function that any other goroutine passes to [Runner.Do].
//
// The host still opens the connections, and runs the setup procedures over them.
package live

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
)

var (
	// ErrStopped means that the runner has begun to shut down.
	ErrStopped = errors.New("the runner has stopped")
	// ErrSlowPeer means that a peer was given up because it did not take its PDUs.
	ErrSlowPeer = errors.New("the peer does not keep up")
)

// Options are a runner's handlers and limits. A field left zero takes its default.
// The handlers run on the runner's goroutine, one at a time, and must not block.
type Options struct {
	// Handle gets every effect but [procedure.Send], in order.
	Handle func(*Turn, procedure.Effect)
	// Lost says that a peer's connection has failed, and that the node has been
	// told. Handle then gets what follows from that.
	Lost func(t *Turn, peer procedure.Peer, err error)
	// Logger is [slog.Default] by default. It never gets a key or a PDU.
	Logger *slog.Logger
	// MaxQueued is how many octets may wait for one peer: by default 16 MiB. A PDU
	// that does not fit loses the peer, with [ErrSlowPeer].
	MaxQueued int
	// Linger is how long a peer that is being disconnected has to take what waits
	// for it: by default 2 s.
	Linger time.Duration
}

// Runner drives one node. Its methods are safe for concurrent use.
type Runner struct {
	turn     Turn
	calls    chan call
	started  atomic.Bool
	stopping chan struct{}
}

// call is a function on its way from Do to the runner's goroutine.
type call struct {
	run    func(*Turn) error
	result chan error
}

// New returns a runner for n, which from then on must be used only in a [Turn].
func New(n node.Node, options Options) *Runner {
	options.Logger = cmp.Or(options.Logger, slog.Default())
	options.MaxQueued = cmp.Or(options.MaxQueued, 16<<20)
	options.Linger = cmp.Or(options.Linger, 2*time.Second)
	r := &Runner{calls: make(chan call), stopping: make(chan struct{})}
	r.turn = Turn{node: n, options: options, peers: map[procedure.Peer]*peer{}, inbox: make(chan input)}
	r.turn.publish()
	return r
}

// Run drives the node until ctx is done. It then disconnects every peer, which
// ends the handovers under way, and returns nil once all connections are closed
// and all its goroutines are gone. A runner runs once.
func (r *Runner) Run(ctx context.Context) error {
	switch options := r.turn.options; {
	case r.started.Swap(true):
		return errors.New("the runner has been started before")
	case options.MaxQueued < 0 || options.Linger < 0:
		close(r.stopping)
		return errors.New("MaxQueued and Linger must not be negative")
	}
	r.serve(ctx)
	close(r.stopping)
	r.turn.shutDown()
	return nil
}

func (r *Runner) serve(ctx context.Context) {
	t := &r.turn
	t.settle()
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for ctx.Err() == nil {
		if deadline, ok := t.node.Deadline(); ok {
			alarm.Reset(time.Until(deadline))
		} else {
			alarm.Stop()
		}
		select {
		case <-ctx.Done():
		case <-alarm.C:
			t.node.Advance(time.Now())
			t.settle()
		case in := <-t.inbox:
			t.receive(in)
			t.settle()
		case c := <-r.calls:
			err := c.run(t)
			t.settle()
			c.result <- err
		}
	}
}

// Do runs f on the runner's goroutine, and returns f's error once the effects
// have been handled. If ctx is done or the runner stops before f can start, f
// does not run. A handler already has the turn: calling Do there would deadlock.
func (r *Runner) Do(ctx context.Context, f func(*Turn) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	c := call{run: f, result: make(chan error, 1)}
	select {
	case r.calls <- c:
		return <-c.result
	case <-r.stopping:
		return ErrStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Stats returns the counters. It does not wait for the runner's goroutine.
func (r *Runner) Stats() Stats { return r.turn.meter.read() }
