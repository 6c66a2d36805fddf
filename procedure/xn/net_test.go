package xn_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

const crnti = 0x4601

type change = func(*procedure.UE)

// world is the test network with one UE, which starts at A.
type world struct {
	*tn.Net
	t          *testing.T
	ue, atCore *procedure.UE
}

func newWorld(t *testing.T, changes ...change) *world { return in(t, tn.New(t), changes...) }

func in(t *testing.T, n *tn.Net, changes ...change) *world {
	w := &world{Net: n, t: t}
	w.ue, w.atCore = n.Attach(tn.A, 1, append(changes, func(ue *procedure.UE) { ue.CRNTI = crnti })...)
	return w
}

// withTarget returns a world in which B is configured otherwise.
func withTarget(t *testing.T, configure func(*procedure.Config), changes ...change) *world {
	return in(t, tn.New(t, tn.With(tn.B, configure)), changes...)
}

func asNgENB(c *procedure.Config) { c.Type = ie.NgENB }

// withNextHop gives the UE an unused NH of count 3.
func withNextHop(ue *procedure.UE) {
	ue.Security.NextHop = procedure.NextHop{Key: ie.Key{3}, NCC: 3, Unused: true}
}

func (w *world) cell(p procedure.Peer, i int) procedure.Neighbour {
	return w.RAN[p].Config().Neighbours()[i]
}

func (w *world) to(p procedure.Peer) procedure.Handover {
	return procedure.Handover{Target: w.cell(p, 0), Xn: p, RRC: tn.RRC}
}

// prepare starts handovers at A, and delivers all that follows each.
func (w *world) prepare(handovers ...procedure.Handover) {
	w.t.Helper()
	for _, h := range handovers {
		w.Start(tn.A, w.ue, h)
		w.Run()
	}
}

// prepareBy prepares a handover to B whose host changes the plan.
func (w *world) prepareBy(h procedure.Handover, host func(*procedure.Plan)) {
	w.t.Helper()
	w.Slow[tn.B] = true
	w.prepare(h)
	w.accept(host)
}

func (w *world) accept(host func(*procedure.Plan)) {
	w.t.Helper()
	plan := w.plan()
	w.RAN[tn.B].Admission().Fill(plan)
	host(plan)
	require.NoError(w.t, w.RAN[tn.B].Accept(w.Now, plan))
	w.Run()
}

// altered delivers the oldest message of a type, after a change.
func altered[M ie.Message](w *world, alter func(M)) {
	w.t.Helper()
	f := w.Take(tn.Sent[M](w.Net).MessageName())
	alter(f.Message.(M))
	w.Inject(f.From, f.To, f.Message)
}

func (w *world) plan() *procedure.Plan         { return tn.Last[*procedure.Plan](w.Net, tn.B) }
func (w *world) prepared() *procedure.Prepared { return tn.Last[*procedure.Prepared](w.Net, tn.A) }
func (w *world) request() *xnap.HandoverRequest {
	return tn.Sent[*xnap.HandoverRequest](w.Net)
}
func (w *world) ack() *xnap.HandoverRequestAcknowledge {
	return tn.Sent[*xnap.HandoverRequestAcknowledge](w.Net)
}

func (w *world) transfer(status procedure.Status) error {
	return w.RAN[tn.A].TransferStatus(w.Now, w.ue, status)
}

func (w *world) statuses(p procedure.Peer) (all []procedure.Status) {
	for _, e := range tn.Events[*procedure.StatusReceived](w.Net, p) {
		all = append(all, e.Status)
	}
	return all
}

// ended checks the last outcome that a node's host was given.
func (w *world) ended(p procedure.Peer, outcome procedure.Outcome, cause procedure.Cause) {
	w.t.Helper()
	e := tn.Last[*procedure.Ended](w.Net, p)
	assert.Equal(w.t, outcome.String()+" "+cause.String(), e.Outcome.String()+" "+e.Cause.String(), p)
}

func (w *world) outcomes(p procedure.Peer, want ...procedure.Outcome) {
	w.t.Helper()
	assert.Equal(w.t, want, w.Outcomes(p), p)
}

// empty checks that nodes hold nothing now, without waiting for a timer.
func (w *world) empty(peers ...procedure.Peer) {
	w.t.Helper()
	for _, p := range peers {
		assert.Zero(w.t, w.RAN[p].Usage(), p)
	}
}

// endsAt lets everything run out, and checks that only p and the AMF hold the UE.
func (w *world) endsAt(p procedure.Peer) {
	w.t.Helper()
	assert.Equal(w.t, []procedure.Peer{p, tn.AMF}, w.Holders())
}

func duration(name timers.Name) time.Duration { return timers.Durations{}.Of(name) }

// timersOf returns what has happened to a node's timers, if it traces them.
func (w *world) timersOf(p procedure.Peer) (changes []string) {
	for _, e := range tn.Events[*procedure.TimerEvent](w.Net, p) {
		changes = append(changes, e.String())
	}
	return changes
}

func tracing(t *testing.T) *world {
	return in(t, tn.New(t, tn.With(tn.A, func(c *procedure.Config) { c.TraceTimers = true })))
}

func tunnel(teid ie.TEID) ie.Tunnel { return ie.Tunnel{Address: tn.Gateway, TEID: teid} }
