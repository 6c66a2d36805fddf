package live_test

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"log/slog"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/timers"
)

// patient keeps a busy machine from failing a test on the real clock.
var patient = timers.Durations{
	NGRelocPrep: time.Minute, NGRelocOverall: time.Minute, XnRelocPrep: time.Minute, XnRelocOverall: time.Minute, Host: time.Minute,
	Allocation: time.Minute, Execution: time.Minute, Arrival: time.Minute, Status: time.Minute, PathSwitch: time.Minute, Release: time.Minute,
}

// network is two gNBs and an AMF, joined by SCTP. The DUs and the SMF answer from other goroutines.
type network struct {
	t     *testing.T
	gnbs  map[procedure.Peer]*node.RAN
	amf   *node.Core
	hosts map[procedure.Peer]*host
	smf   ng.SMF
	later sync.WaitGroup
	// log may be read once the network has stopped.
	log bytes.Buffer
}

func newNetwork(t *testing.T) *network {
	n := &network{t: t, gnbs: map[procedure.Peer]*node.RAN{}, hosts: map[procedure.Peer]*host{}, smf: ng.SMF{Address: tn.Gateway}}
	logger := slog.New(slog.NewJSONHandler(&n.log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	var err error
	n.amf, err = node.NewAMF(procedure.Config{GUAMI: tn.GUAMI, Timers: patient})
	require.NoError(t, err)
	n.hosts[tn.AMF] = start(t, n.amf, live.Options{Logger: logger, Handle: n.atAMF})
	for _, name := range []procedure.Peer{tn.A, tn.B} {
		config := tn.Config(name)
		config.Timers = patient
		n.gnbs[name], err = node.NewRAN(config)
		require.NoError(t, err)
		n.hosts[name] = start(t, n.gnbs[name], live.Options{Logger: logger, Handle: func(_ *live.Turn, e procedure.Effect) { n.atGNB(name, e) }})
	}
	t.Cleanup(n.stop)
	n.join(tn.A, tn.AMF, ie.NGAP)
	n.join(tn.B, tn.AMF, ie.NGAP)
	n.join(tn.A, tn.B, ie.XnAP)
	return n
}

func (n *network) join(gnb, other procedure.Peer, protocol ie.Protocol) {
	client, server := associate(n.t, protocol)
	n.hosts[gnb].connect(node.Link{Peer: other, Protocol: protocol}, client)
	n.hosts[other].connect(node.Link{Peer: gnb, Protocol: protocol, Nodes: []ie.NodeID{tn.Cell(gnb).Node}}, server)
}

func (n *network) stop() {
	for _, h := range n.hosts {
		h.stop()
	}
	n.later.Wait()
}

func (n *network) answerLater(at procedure.Peer, answer func() error) {
	n.later.Go(func() {
		assert.NoError(n.t, n.hosts[at].Do(n.t.Context(), func(*live.Turn) error { return answer() }))
	})
}

func (n *network) atGNB(name procedure.Peer, effect procedure.Effect) {
	switch gnb := n.gnbs[name]; e := effect.(type) {
	case *procedure.Plan:
		n.answerLater(name, func() error {
			gnb.Admission().Fill(e)
			return gnb.Accept(time.Now(), e)
		})
	case *procedure.Prepared:
		n.answerLater(name, func() error { return gnb.TransferStatus(time.Now(), e.UE, tn.Status(procedure.StageFinal, 1)) })
	case *procedure.StatusReceived:
		n.answerLater(name, func() error { return gnb.Arrived(time.Now(), e.UE) })
	}
}

func (n *network) atAMF(t *live.Turn, effect procedure.Effect) {
	switch e := effect.(type) {
	case *procedure.SessionRequest:
		n.answerLater(tn.AMF, func() error { return n.amf.Answer(time.Now(), e, n.smf.Answer(e)) })
	case *procedure.Unhandled:
		if _, ok := e.Message.(*ngap.RANConfigurationUpdate); ok {
			assert.NoError(n.t, t.Send(e.Peer, nil, updateAcknowledge))
		}
	}
}

func (n *network) attach(gnb procedure.Peer, id uint32) {
	atGNB, atAMF := tn.UE(gnb, id), tn.UE(gnb, id)
	atGNB.Security.Chain, atAMF.Peer = keys.Chain{}, gnb
	n.hosts[gnb].do(func(*live.Turn) error { return n.gnbs[gnb].Add(atGNB) })
	n.hosts[tn.AMF].do(func(*live.Turn) error { return n.amf.Add(atAMF) })
}

// moveAll hands all the UEs of a gNB over at once, and waits until every node has seen each complete.
func (n *network) moveAll(from procedure.Peer, h procedure.Handover) {
	var ues []*procedure.UE
	n.hosts[from].do(func(*live.Turn) (err error) {
		ues = n.gnbs[from].UEs()
		for _, ue := range ues {
			err = errors.Join(err, n.gnbs[from].Handover(time.Now(), ue, h))
		}
		return err
	})
	require.NotEmpty(n.t, ues)
	for name, host := range n.hosts {
		for range ues {
			ended := next[*procedure.Ended](host)
			require.Equal(n.t, procedure.Completed, ended.Outcome, "%s: %s", name, ended)
		}
	}
}

// served returns the connections of a gNB's UEs as the AMF must have them, and their keys.
func (n *network) served(gnb procedure.Peer) (connections []procedure.Connection, secrets []ie.Key) {
	n.hosts[gnb].do(func(*live.Turn) error {
		for _, ue := range n.gnbs[gnb].UEs() {
			connections = append(connections, procedure.Connection{Peer: gnb, CoreID: ue.CoreID, RANID: ue.RANID})
			secrets = append(secrets, ue.Security.Key)
		}
		return nil
	})
	return connections, secrets
}

func (n *network) registered() (connections []procedure.Connection, secrets []ie.Key) {
	n.hosts[tn.AMF].do(func(*live.Turn) error {
		for _, ue := range n.amf.UEs() {
			connections, secrets = append(connections, ue.Connection), append(secrets, ue.Security.Chain.NH)
		}
		return nil
	})
	return connections, secrets
}

func TestNGAndXnHandoversOverSCTP(t *testing.T) {
	const ues = 25
	n := newNetwork(t)
	n.hosts[tn.A].send(tn.AMF, update)
	assert.IsType(t, &ngap.RANConfigurationUpdateAcknowledge{}, next[*procedure.Unhandled](n.hosts[tn.A]).Message)
	for id := range uint32(ues) {
		n.attach(tn.A, id)
	}

	long := tn.To(tn.A)
	long.RRC = bytes.Repeat([]byte{0xab}, 5000) // several SCTP packets
	rounds := []struct {
		from, to procedure.Peer
		handover procedure.Handover
	}{{tn.A, tn.B, tn.To(tn.B)}, {tn.B, tn.A, tn.OverXn(tn.A)}, {tn.A, tn.B, tn.OverXn(tn.B)}, {tn.B, tn.A, long}}
	var secrets []ie.Key
	for _, round := range rounds {
		n.moveAll(round.from, round.handover)
		served, nodeKeys := n.served(round.to)
		registered, nextHops := n.registered()
		assert.Len(t, served, ues)
		assert.ElementsMatch(t, served, registered)
		assert.Zero(t, n.hosts[round.from].Stats().Usage)
		secrets = append(append(secrets, nodeKeys...), nextHops...)
	}

	n.stop()
	for name, h := range n.hosts {
		stats := h.Stats()
		assert.Equal(t, live.Stats{Completed: uint64(ues * len(rounds)),
			Sent: stats.Sent, Received: stats.Received, Dropped: stats.Dropped, PeersLost: stats.PeersLost}, stats, name)
	}
	log := n.log.String()
	assert.Contains(t, log, `"msg":"send HandoverRequest to B"`)
	for _, container := range []string{"abababab", "q6urq6ur", "171 171", "171,171"} { // in hex, base64 and decimal
		assert.NotContains(t, log, container)
	}
	for _, key := range secrets {
		assert.NotContains(t, log, hex.EncodeToString(key[:6]))
		assert.NotContains(t, log, base64.StdEncoding.EncodeToString(key[:6]))
	}
}

func TestAnAssociationEndsAndComesBack(t *testing.T) {
	n := newNetwork(t)
	n.attach(tn.A, 1)
	a := n.hosts[tn.A]
	n.hosts[tn.B].do(func(t *live.Turn) error {
		t.Disconnect(tn.A)
		return nil
	})
	assert.Equal(t, tn.B, (<-a.lost).peer)
	require.ErrorIs(t, a.Do(t.Context(), func(*live.Turn) error {
		return n.gnbs[tn.A].Handover(time.Now(), n.gnbs[tn.A].UE(1), tn.OverXn(tn.B))
	}), node.ErrUnknownPeer)

	n.join(tn.A, tn.B, ie.XnAP)
	n.moveAll(tn.A, tn.OverXn(tn.B))

	n.hosts[tn.AMF].stop()
	assert.Equal(t, tn.AMF, (<-n.hosts[tn.B].lost).peer)
	assert.Equal(t, procedure.CauseTransportUnavailable, next[*procedure.Released](n.hosts[tn.B]).Cause)
}
