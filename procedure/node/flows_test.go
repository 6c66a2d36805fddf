package node_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

// route is one way for a UE to move.
type route struct {
	name     string
	from, to procedure.Peer
	handover func(procedure.Peer) procedure.Handover
	bearer   uint8 // that has a status and can do DAPS
}

var (
	overNG      = route{"NG", tn.A, tn.B, tn.To, 1}
	overS1      = route{"S1", tn.E, tn.F, tn.To, 5}
	overXn      = route{"Xn", tn.A, tn.B, tn.OverXn, 1}
	otherAMF    = route{"other AMF", tn.A, tn.D, tn.To, 1}
	toEPS       = route{"5GS to EPS", tn.A, tn.E, tn.To, 0}
	to5GS       = route{"EPS to 5GS", tn.E, tn.A, tn.To, 0}
	throughCore = []route{overNG, overS1}
	protocols   = []route{overNG, overS1, overXn}
	allRoutes   = []route{overNG, overS1, overXn, otherAMF, toEPS, to5GS}
)

func (r route) core() procedure.Peer { return tn.CoreOf(r.from) }

// stayed and moved are the nodes that hold the UE in the end.
func (r route) stayed() []procedure.Peer { return []procedure.Peer{r.from, r.core()} }
func (r route) moved() []procedure.Peer  { return []procedure.Peer{r.to, tn.CoreOf(r.to)} }

func each(t *testing.T, routes []route, test func(*testing.T, route)) {
	t.Helper()
	for _, r := range routes {
		t.Run(r.name, func(t *testing.T) { test(t, r) })
	}
}

// started returns a network in which a UE's handover has just begun.
func (r route) started(t testing.TB) (*tn.Net, *procedure.UE) {
	t.Helper()
	n := tn.New(t)
	ue, _ := n.Attach(r.from, 1)
	n.Start(r.from, ue, r.handover(r.to))
	return n, ue
}

func outcomes(all ...procedure.Outcome) []procedure.Outcome { return all }

func TestEveryRouteMovesTheUE(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		n, _ := r.started(t)
		n.Run()
		assert.NotEmpty(t, tn.Last[*procedure.Prepared](n, r.from).RRC)
		assert.Empty(t, tn.Last[*procedure.Prepared](n, r.from).Lost)
		assert.Len(t, tn.Last[*procedure.Prepared](n, r.from).Forwarding, 1)
		ue := n.Arrive(r.to)
		n.Run()
		assert.Equal(t, tn.Cell(r.to).Cell, ue.Cell)
		atCore := n.Core[tn.CoreOf(r.to)].UE(ue.CoreID)
		require.NotNil(t, atCore)
		assert.Equal(t, procedure.Connection{Peer: r.to, CoreID: ue.CoreID, RANID: ue.RANID}, atCore.Connection)
		assert.Equal(t, ue.Cell, atCore.Cell)
		for _, p := range []procedure.Peer{r.from, r.to, r.core(), tn.CoreOf(r.to)} {
			assert.Equal(t, outcomes(procedure.Completed), n.Outcomes(p), p)
			assert.Zero(t, n.Node(p).Usage().Timers, p)
			assert.Empty(t, tn.Events[*procedure.Fault](n, p))
		}
		assert.Equal(t, r.moved(), n.Holders())
	})
}

func TestDAPSReleasesTheSourceAfterItsLastStatus(t *testing.T) {
	each(t, []route{overNG, overS1, overXn, otherAMF}, func(t *testing.T, r route) {
		n := tn.New(t)
		ue, _ := n.Attach(r.from, 1)
		h := r.handover(r.to)
		h.DAPS = []uint8{r.bearer}
		n.Start(r.from, ue, h)
		n.Run()
		assert.Equal(t, []procedure.DAPSAnswer{{Bearer: r.bearer, Accepted: true}}, tn.Last[*procedure.Prepared](n, r.from).DAPS)
		want := []procedure.Status{tn.Status(procedure.StageFirstDownlink, r.bearer), tn.Status(procedure.StageDiscard, r.bearer), tn.Status(procedure.StageFinal, r.bearer)}
		require.NoError(t, n.RAN[r.from].TransferStatus(n.Now, ue, want[0]))
		require.NoError(t, n.RAN[r.from].TransferStatus(n.Now, ue, want[1]))
		n.Run()
		n.Arrive(r.to)
		n.Run()
		assert.Len(t, tn.Events[*procedure.Executed](n, r.from), 1)
		assert.Empty(t, tn.Events[*procedure.Released](n, r.from))

		require.NoError(t, n.RAN[r.from].TransferStatus(n.Now, ue, want[2]))
		n.Run()
		var got []procedure.Status
		for _, e := range tn.Events[*procedure.StatusReceived](n, r.to) {
			got = append(got, e.Status)
		}
		assert.Equal(t, want, got)
		assert.Equal(t, outcomes(procedure.Completed), n.Outcomes(r.from))
		assert.Equal(t, r.moved(), n.Holders())
	})
}
