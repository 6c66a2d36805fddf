package live_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/timers"
)

func TestTimersExpireAtTheirDeadlines(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		var defaults timers.Durations
		b.handover(b.ue, tn.To(tn.B))
		b.handover(b.add(2), tn.OverXn(tn.B)) // starts later and ends earlier
		assert.Equal(t, []string{"HandoverRequired"}, b.amf.names(t))
		assert.Equal(t, []string{"HandoverRequest"}, b.xn.names(t))

		time.Sleep(defaults.Of(timers.XnRelocPrep) - time.Nanosecond)
		assert.Empty(t, b.told())
		time.Sleep(time.Nanosecond)
		assert.Equal(t, []string{"TXnRELOCprep expired", "source timed-out: preparation-expiry"}, b.told())
		assert.Equal(t, []string{"HandoverCancel"}, b.xn.names(t))
		assert.Empty(t, b.amf.names(t))

		time.Sleep(defaults.Of(timers.NGRelocPrep) - defaults.Of(timers.XnRelocPrep))
		assert.Equal(t, []string{"HandoverCancel"}, b.amf.names(t))

		time.Sleep(time.Hour) // for the guard of each cancel
		stats := b.Stats()
		assert.Zero(t, stats.Usage.Timers)
		assert.Equal(t, live.Stats{Sent: 4, TimedOut: 2, TimersExpired: 4, Peers: 2, Usage: stats.Usage}, stats)
	})
}

func TestDoReturnsAfterTheEffects(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		b.handover(b.ue, tn.OverXn(tn.B))
		failure := errors.New("the host's own")
		require.ErrorIs(t, b.Do(t.Context(), func(*live.Turn) error {
			return errors.Join(b.gnb.Cancel(time.Now(), b.ue, procedure.CauseHandoverCancelled), failure)
		}), failure)
		assert.Len(t, b.effects, 1)
		assert.EqualValues(t, 1, b.Stats().Cancelled)
	})
}

func TestStatsAreCurrentInAHandler(t *testing.T) {
	var runner *live.Runner
	var seen []live.Stats
	options := live.Options{
		Handle: func(*live.Turn, procedure.Effect) { seen = append(seen, runner.Stats()) },
		Lost:   func(*live.Turn, procedure.Peer, error) { seen = append(seen, runner.Stats()) },
	}
	onBench(t, options, func(t *testing.T, b *bench) {
		runner = b.Runner
		b.do(func(*live.Turn) error { return b.gnb.Remove(time.Now(), b.ue, procedure.CauseNormalRelease) })
		close(b.xn.in)
		<-b.lost
		assert.Equal(t, []live.Stats{{Peers: 2}, {Peers: 1, PeersLost: 1}}, seen)
	})
}

func TestDoGivesUpWithoutRunning(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		never := func(*live.Turn) error { return errors.New("it ran") }
		release := make(chan error)
		go func() { assert.NoError(t, b.Do(t.Context(), func(*live.Turn) error { return <-release })) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		require.ErrorIs(t, b.Do(ctx, never), context.DeadlineExceeded)
		assert.Equal(t, 2, b.Stats().Peers, "the counters can be read meanwhile")

		close(release)
		synctest.Wait()
		require.ErrorIs(t, b.Do(ctx, never), context.DeadlineExceeded, "also when the runner is free")
		b.stop()
		require.ErrorIs(t, b.Do(t.Context(), never), live.ErrStopped)
	})
}

func TestShutdownEndsHandoversAndWritesWhatWaits(t *testing.T) {
	var reconnect error
	options := live.Options{Handle: func(t *live.Turn, _ procedure.Effect) { reconnect = t.Connect(amfLink, newFake(ie.NGAP)) }}
	onBench(t, options, func(t *testing.T, b *bench) {
		b.handover(b.ue, tn.To(tn.B))
		b.send(tn.AMF, update)
		go b.stop()
		assert.Equal(t, []string{"source aborted: transport-unavailable", "released: transport-unavailable"}, b.told())
		require.ErrorIs(t, reconnect, live.ErrStopped)
		assert.True(t, b.xn.isClosed())
		assert.False(t, b.amf.isClosed())

		b.amf.in <- update // still read, lest the other end wait for this one
		b.amf.in <- update
		assert.Equal(t, []string{"HandoverRequired", "RANConfigurationUpdate"}, b.amf.names(t))
		assert.True(t, b.amf.isClosed())
		b.stop()
		assert.Equal(t, live.Stats{Sent: 2, Aborted: 1}, b.Stats())
		assert.Empty(t, b.lost)
	})
}

func TestShutdownGivesUpOnPeersThatTakeNothing(t *testing.T) {
	const linger = time.Minute
	onBench(t, live.Options{Linger: linger}, func(t *testing.T, b *bench) {
		b.send(tn.AMF, update)
		b.send(tn.B, update)
		go b.stop()
		time.Sleep(linger - time.Nanosecond)
		assert.False(t, b.amf.isClosed() || b.xn.isClosed())
		time.Sleep(time.Nanosecond)
		assert.True(t, b.amf.isClosed() && b.xn.isClosed())
		b.stop()
		assert.Equal(t, live.Stats{Dropped: 2}, b.Stats())
	})
}

func TestARunnerRunsOnce(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		require.ErrorContains(t, b.Run(t.Context()), "started before")
		b.send(tn.AMF, update)
		assert.Len(t, b.amf.drain(), 1)
	})
}

func TestOptions(t *testing.T) {
	amf, err := node.NewAMF(procedure.Config{})
	require.NoError(t, err)
	for _, options := range []live.Options{{MaxQueued: -1}, {Linger: -1}} {
		r := live.New(amf, options)
		require.ErrorContains(t, r.Run(t.Context()), "negative")
		require.ErrorIs(t, r.Do(t.Context(), nil), live.ErrStopped)
	}

	synctest.Test(t, func(t *testing.T) { // no handlers and no logger
		r, gnb := live.New(amf, live.Options{}), newFake(ie.NGAP)
		go func() { assert.NoError(t, r.Run(t.Context())) }()
		require.NoError(t, r.Do(t.Context(), func(t *live.Turn) error { return t.Connect(node.Link{Peer: tn.A, Protocol: ie.NGAP}, gnb) }))
		gnb.in <- update
		synctest.Wait()
		close(gnb.in)
		assert.True(t, gnb.isClosed())
		assert.Equal(t, live.Stats{Received: 1, PeersLost: 1}, r.Stats())
	})
}
