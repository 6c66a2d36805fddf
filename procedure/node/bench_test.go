package node_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
)

// must is require.NoError without its cost.
func must(tb testing.TB, err error) {
	if err != nil {
		tb.Fatal(err)
	}
}

// targetJob returns the target's whole job for the typical request, bytes in to
// bytes out, and then the removal of the context.
func targetJob(tb testing.TB) func() {
	typical := fixture.Named(tb, ie.NGAP, "typical")
	config, err := procedure.ParseConfig("typical", typical.Node)
	require.NoError(tb, err)
	target, err := node.NewRAN(config)
	require.NoError(tb, err)
	require.NoError(tb, target.Connect(node.Link{Peer: testnet.AMF, Protocol: ie.NGAP}))
	return func() {
		must(tb, target.Receive(testnet.Start, testnet.AMF, typical.Request))
		var reply *procedure.Send
		for effect := range target.AutoAccept(testnet.Start) {
			if send, ok := effect.(*procedure.Send); ok {
				reply = send
			}
		}
		if reply.Message.Header().Kind != ie.Successful {
			tb.Fatal(reply)
		}
		must(tb, target.Remove(testnet.Start, reply.UE, procedure.CauseUnknownID))
	}
}

func BenchmarkTarget(b *testing.B) {
	job := targetJob(b)
	b.ReportAllocs()
	for b.Loop() {
		job()
	}
}

// trio is two gNBs and an AMF, with hosts that answer at once.
type trio struct {
	tb    testing.TB
	gnbs  [2]*node.RAN
	cells [2]procedure.Neighbour
	amf   *node.Core
	smf   ng.SMF
	rrc   []byte
	// model is the context that the typical request gives.
	model    *procedure.UE
	status   procedure.Status
	prepared []*procedure.UE // at a target, in order
	pdus     int
}

var trioNames = [2]procedure.Peer{testnet.A, testnet.B}

func newTrio(tb testing.TB) *trio {
	typical := fixture.Named(tb, ie.NGAP, "typical")
	t := &trio{tb: tb, status: testnet.Status(procedure.StageFinal, 1)}
	var err error
	t.amf, err = node.NewAMF(procedure.Config{})
	require.NoError(tb, err)
	for i, name := range trioNames {
		config := testnet.Config(name)
		config.Cells[0].Slices = nil
		t.gnbs[i], err = node.NewRAN(config)
		require.NoError(tb, err)
		t.cells[i] = testnet.Cell(name)
		require.NoError(tb, t.gnbs[i].Connect(node.Link{Peer: testnet.AMF, Protocol: ie.NGAP}))
		require.NoError(tb, t.amf.Connect(node.Link{Peer: name, Protocol: ie.NGAP, Nodes: []ie.NodeID{t.cells[i].Node}}))
	}
	var request ngap.HandoverRequest
	require.NoError(tb, request.UnmarshalBinary(typical.Request))
	env, err := procedure.NewEnv(*t.gnbs[0].Config())
	require.NoError(tb, err)
	t.model = ng.StartTarget(env, testnet.Start, testnet.AMF, &request).UE()
	for effect := range env.Effects() {
		t.rrc = effect.(*procedure.Plan).SourceRRC
	}
	return t
}

func (t *trio) attach(id uint32) *procedure.UE {
	atRAN, atCore := t.model.Clone(), t.model.Clone()
	atRAN.Connection = procedure.Connection{Peer: testnet.AMF, CoreID: 1<<32 + uint64(id), RANID: id}
	atCore.Connection = procedure.Connection{Peer: testnet.A, CoreID: atRAN.CoreID, RANID: id}
	atCore.Security.Chain = keys.Chain{Root: ie.Key{byte(id)}}
	must(t.tb, t.gnbs[0].Add(atRAN))
	must(t.tb, t.amf.Add(atCore))
	return atRAN
}

// settle carries PDUs until there are none.
func (t *trio) settle() {
	for before := -1; before != t.pdus; {
		before = t.pdus
		for i, gnb := range t.gnbs {
			for effect := range gnb.AutoAccept(testnet.Start) {
				switch e := effect.(type) {
				case *procedure.Send:
					t.pdus++
					must(t.tb, t.amf.Receive(testnet.Start, trioNames[i], e.PDU))
				case *procedure.Plan:
					t.prepared = append(t.prepared, e.UE)
				case *procedure.Prepared:
					must(t.tb, gnb.TransferStatus(testnet.Start, e.UE, t.status))
				}
			}
		}
		for effect := range t.amf.AutoAnswer(testnet.Start, &t.smf) {
			if e, ok := effect.(*procedure.Send); ok {
				t.pdus++
				must(t.tb, t.gnbs[e.Peer[0]-'A'].Receive(testnet.Start, testnet.AMF, e.PDU))
			}
		}
	}
}

func (t *trio) prepare(from int, ue *procedure.UE) {
	must(t.tb, t.gnbs[from].Handover(testnet.Start, ue, procedure.Handover{Target: t.cells[1-from], RRC: t.rrc, DirectPath: true}))
	t.settle()
}

func (t *trio) complete(from int, ue *procedure.UE) {
	must(t.tb, t.gnbs[1-from].Arrived(testnet.Start, ue))
	t.settle()
}

// handoverJob returns one whole NG handover of the typical UE, there or back.
func handoverJob(tb testing.TB) func() {
	t := newTrio(tb)
	ue, from := t.attach(0), 0
	return func() {
		ue.History, t.prepared, t.pdus = nil, t.prepared[:0], 0
		t.prepare(from, ue)
		ue = t.prepared[0]
		t.complete(from, ue)
		if from = 1 - from; t.pdus != 9 {
			tb.Fatalf("%d PDUs", t.pdus)
		}
	}
}

func BenchmarkHandover(b *testing.B) {
	job := handoverJob(b)
	b.ReportAllocs()
	for b.Loop() {
		job()
	}
}

// crowd prepares a handover for each of many UEs, so that all are under way at once.
func crowd(tb testing.TB, ues int) *trio {
	t := newTrio(tb)
	for id := range uint32(ues) {
		t.prepare(0, t.attach(id))
	}
	return t
}

// bytesPerUE returns what the source, the AMF and the target hold for each UE of
// a crowd. The UEs have come by handover, so that they share nothing.
func bytesPerUE(tb testing.TB, ues int) (source, core, target float64) {
	t := crowd(tb, ues)
	arrived := t.prepared
	t.prepared = nil
	for _, ue := range arrived {
		t.complete(0, ue)
		t.prepare(1, ue)
	}
	t.prepared = nil
	freedBy := func(drop func()) float64 {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&before)
		drop()
		runtime.GC()
		runtime.ReadMemStats(&after)
		return float64(int64(before.HeapAlloc-after.HeapAlloc)) / float64(ues)
	}
	return freedBy(func() { t.gnbs[1] = nil }), freedBy(func() { t.amf = nil }), freedBy(func() { t.gnbs[0] = nil })
}

func BenchmarkCrowd(b *testing.B) {
	for _, ues := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(ues), func(b *testing.B) {
			for b.Loop() {
				t := crowd(b, ues)
				for _, ue := range t.prepared {
					t.complete(0, ue)
				}
			}
			source, core, target := bytesPerUE(b, ues)
			b.ReportMetric(source, "source-B/UE")
			b.ReportMetric(core, "core-B/UE")
			b.ReportMetric(target, "target-B/UE")
		})
	}
}

func TestAUEInHandoverTakesUnder4KB(t *testing.T) {
	source, core, target := bytesPerUE(t, 2000)
	for _, held := range []float64{source, core, target} {
		assert.Greater(t, held, 1000.0)
		assert.Less(t, held, 4096.0)
	}
}
