package live_test

import (
	"errors"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/xnap"
)

func TestASlowPeerStallsNoOtherAndIsLostWhenItsQueueIsFull(t *testing.T) {
	const limit = 1000
	onBench(t, live.Options{MaxQueued: limit}, func(t *testing.T, b *bench) {
		b.handover(b.ue, tn.OverXn(tn.B))
		b.send(tn.B, make([]byte, limit-b.Stats().Queued))
		assert.Equal(t, limit, b.Stats().Queued)

		for range 3 { // the limit is on what waits, and for each peer
			b.send(tn.AMF, make([]byte, limit))
			assert.Len(t, b.amf.drain(), 1)
		}
		b.amf.in <- updateAcknowledge
		assert.Equal(t, []string{"unhandled RANConfigurationUpdateAcknowledge from AMF"}, b.told())
		assert.False(t, b.xn.isClosed())

		b.send(tn.B, []byte{0})
		assert.Equal(t, loss{tn.B, live.ErrSlowPeer}, <-b.lost)
		assert.Equal(t, []string{"source aborted: transport-unavailable"}, b.told())
		assert.True(t, b.xn.isClosed())
		stats := b.Stats()
		assert.Equal(t, live.Stats{Received: 1, Sent: 3, Dropped: 3, PeersLost: 1, Aborted: 1, Peers: 1, Usage: stats.Usage}, stats)

		b.handover(b.ue, tn.To(tn.B))
		assert.Equal(t, []string{"HandoverRequired"}, b.amf.names(t))
	})
}

func TestNothingFollowsAPDUThatDidNotFit(t *testing.T) {
	onBench(t, live.Options{MaxQueued: 10}, func(t *testing.T, b *bench) {
		b.do(func(turn *live.Turn) error {
			err := errors.Join(turn.Send(tn.B, nil, make([]byte, 11)), turn.Send(tn.B, nil, []byte{0}))
			assert.Empty(t, b.xn.drain())
			return err
		})
		assert.Equal(t, loss{tn.B, live.ErrSlowPeer}, <-b.lost)
	})
}

func TestAFailedConnectionLosesThePeer(t *testing.T) {
	for want, fail := range map[error]func(*fake){
		io.EOF:           func(f *fake) { close(f.in) },
		io.ErrClosedPipe: func(f *fake) { f.refuse <- io.ErrClosedPipe },
	} {
		onBench(t, live.Options{}, func(t *testing.T, b *bench) {
			b.handover(b.ue, tn.To(tn.B))
			fail(b.amf)
			assert.Equal(t, loss{tn.AMF, want}, <-b.lost)
			assert.Equal(t, []string{"source aborted: transport-unavailable", "released: transport-unavailable"}, b.told())
			assert.True(t, b.amf.isClosed())
			assert.Empty(t, b.lost)
			assert.Equal(t, live.Stats{Dropped: 1, PeersLost: 1, Aborted: 1, Peers: 1}, b.Stats())
			require.ErrorIs(t, b.Do(t.Context(), func(t *live.Turn) error { return t.Send(tn.AMF, nil, update) }), node.ErrUnknownPeer)
		})
	}
}

// slowToClose is a socket that lingers.
type slowToClose struct{ *fake }

func (s slowToClose) Close() error {
	time.Sleep(time.Hour)
	return s.fake.Close()
}

func TestClosingStallsNothing(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		conn := slowToClose{newFake(ie.XnAP)}
		b.connect(node.Link{Peer: tn.C, Protocol: ie.XnAP}, conn)
		close(conn.in)
		assert.Equal(t, loss{tn.C, io.EOF}, <-b.lost)
		b.send(tn.AMF, update)
		assert.Len(t, b.amf.drain(), 1)
		assert.False(t, conn.isClosed())
		b.stop()
		assert.True(t, conn.isClosed())
	})
}

func TestANewConnectionReplacesTheOld(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		again := newFake(ie.XnAP)
		b.do(func(t *live.Turn) error {
			return errors.Join(b.gnb.Handover(time.Now(), b.ue, tn.OverXn(tn.B)), t.Connect(xnLink, again))
		})
		b.xn.in <- encode(&xnap.ErrorIndication{})
		assert.Equal(t, []string{"source aborted: transport-unavailable"}, b.told())
		assert.Equal(t, []string{"HandoverRequest"}, b.xn.names(t))
		assert.True(t, b.xn.isClosed())
		assert.Empty(t, again.drain())

		b.handover(b.ue, tn.OverXn(tn.B))
		assert.Equal(t, []string{"HandoverRequest"}, again.names(t))
		assert.Empty(t, b.lost)
	})
}

func TestARefusedCallChangesNothing(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		conn := newFake(ie.NGAP)
		b.do(func(turn *live.Turn) error {
			turn.Disconnect("nobody")
			for want, err := range map[string]error{
				"the protocol ngap": turn.Connect(node.Link{Peer: tn.AMF, Protocol: ie.S1AP}, conn),
				"a peer's name":     turn.Connect(node.Link{Protocol: ie.NGAP}, conn),
				"needs a protocol":  turn.Connect(node.Link{Peer: tn.AMF}, conn),
				"and a connection":  turn.Connect(amfLink, nil),
				"no PDU":            turn.Send(tn.AMF, nil, nil),
			} {
				assert.ErrorContains(t, err, want)
			}
			return nil
		})
		assert.Empty(t, b.told())
		assert.False(t, conn.isClosed() || b.amf.isClosed())
		assert.Equal(t, 2, b.Stats().Peers)
	})
}

func TestTheHostsPDUsKeepTheirPlace(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		b.do(func(t *live.Turn) error {
			buffer := slices.Clone(update)
			defer clear(buffer)
			defer t.Disconnect(tn.AMF)
			return errors.Join(t.Send(tn.AMF, nil, buffer), b.gnb.Handover(time.Now(), b.ue, tn.To(tn.B)),
				t.Send(tn.AMF, nil, buffer), b.gnb.Cancel(time.Now(), b.ue, procedure.CauseHandoverCancelled))
		})
		assert.Equal(t, []string{"RANConfigurationUpdate", "HandoverRequired", "RANConfigurationUpdate", "HandoverCancel"}, b.amf.names(t))
		assert.True(t, b.amf.isClosed())
	})
}

func TestAnUnreadablePDUIsAFault(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		b.amf.in <- update[:3]
		var syntax *ie.SyntaxError
		require.ErrorAs(t, next[*procedure.Fault](b.host).Err, &syntax)
		assert.Equal(t, []string{"ErrorIndication"}, b.amf.names(t))
		assert.EqualValues(t, 1, b.Stats().Faults)
		assert.False(t, b.amf.isClosed())
	})
}

func TestEachUEKeepsOneStream(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		used := map[uint16]bool{}
		for id := range uint32(200) {
			ue := tn.UE(tn.A, 2+id)
			b.do(func(t *live.Turn) error {
				early := t.Send(tn.AMF, ue, update)
				ue.RANID += 1000
				return errors.Join(early, b.gnb.Add(ue), b.gnb.Handover(time.Now(), ue, tn.To(tn.B)))
			})
			sent := b.amf.drain()
			require.Len(t, sent, 2)
			assert.Equal(t, sent[0].stream, sent[1].stream)
			used[sent[0].stream] = true
		}
		assert.Equal(t, map[uint16]bool{1: true, 2: true, 3: true, 4: true}, used)
	})
}

func TestStreamZeroIsForWhatConcernsNoUE(t *testing.T) {
	onBench(t, live.Options{}, func(t *testing.T, b *bench) {
		answer := func(f *fake, pdu []byte) written {
			f.in <- pdu
			sent := f.drain()
			require.Len(t, sent, 1)
			assert.Equal(t, f.protocol.PPID(), sent[0].ppid)
			return sent[0]
		}
		assert.Zero(t, answer(b.amf, update[:3]).stream)
		assert.Zero(t, answer(b.xn, update[:3]).stream)

		assert.NotZero(t, answer(b.amf, encode(&ngap.HandoverCancelAcknowledge{AMFUENGAPID: 77, RANUENGAPID: 77})).stream)
		elsewhere := tn.New(t)
		ue, _ := elsewhere.Attach(tn.A, 77)
		elsewhere.Start(tn.A, ue, tn.OverXn(tn.B))
		elsewhere.Step("HandoverRequest")
		assert.NotZero(t, answer(b.xn, elsewhere.Take("HandoverRequestAcknowledge").PDU).stream)
	})
}
