package live_test

import (
	"context"
	"log/slog"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/node"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A procedure that is the hosts' business, and concerns no UE.
var (
	update            = encode(&ngap.RANConfigurationUpdate{})
	updateAcknowledge = encode(&ngap.RANConfigurationUpdateAcknowledge{})
)

func encode(m ie.Message) []byte {
	pdu, err := m.AppendBinary(nil)
	if err != nil {
		panic(err)
	}
	return pdu
}

// host is a running runner, and all that its handlers have been told.
type host struct {
	*live.Runner
	t *testing.T
	// stop shuts the runner down and waits for it.
	stop    func()
	effects chan procedure.Effect
	lost    chan loss
}

type loss struct {
	peer procedure.Peer
	err  error
}

// start runs n until the test ends. The handlers in options, if any, come first.
func start(t *testing.T, n node.Node, options live.Options) *host {
	const room = 1 << 12
	h := &host{t: t, effects: make(chan procedure.Effect, room), lost: make(chan loss, room)}
	own := options
	options.Handle = func(turn *live.Turn, e procedure.Effect) {
		if own.Handle != nil {
			own.Handle(turn, e)
		}
		h.effects <- e
	}
	options.Lost = func(turn *live.Turn, peer procedure.Peer, err error) {
		if own.Lost != nil {
			own.Lost(turn, peer, err)
		}
		h.lost <- loss{peer, err}
	}
	if options.Logger == nil {
		options.Logger = slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn}))
	}
	h.Runner = live.New(n, options)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { assert.NoError(t, h.Run(ctx)) })
	h.stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(h.stop)
	return h
}

func (h *host) do(f func(*live.Turn) error) {
	h.t.Helper()
	require.NoError(h.t, h.Do(h.t.Context(), f))
}

func (h *host) connect(link node.Link, conn live.Conn) {
	h.t.Helper()
	h.do(func(t *live.Turn) error { return t.Connect(link, conn) })
}

func (h *host) send(to procedure.Peer, pdu []byte) {
	h.t.Helper()
	h.do(func(t *live.Turn) error { return t.Send(to, nil, pdu) })
}

// next waits for an effect of type E, and passes over those before it.
func next[E procedure.Effect](h *host) E {
	for {
		if e, ok := (<-h.effects).(E); ok {
			return e
		}
	}
}
