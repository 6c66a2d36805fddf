package node_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

func TestAContextCanBeRemovedInAnyState(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		for _, p := range slices.Compact([]procedure.Peer{r.from, r.core(), tn.CoreOf(r.to), r.to}) {
			for steps, more := 0, true; more; steps++ {
				var n *tn.Net
				n, more = r.script(t, steps)
				n.Empty(p)
				assert.Zero(t, n.Node(p).Usage(), "%s after %d steps", p, steps)
				n.Holders()
				assert.Len(t, n.Outcomes(r.from), 1, "%s after %d steps", p, steps)
				released := tn.Events[*procedure.Released](n, r.from)
				assert.Len(t, released, 1, "%s after %d steps", p, steps)
			}
		}
	})
}

func TestAddRefusesWhatCannotBeRouted(t *testing.T) {
	n := tn.New(t)
	ue, atCore := n.Attach(tn.A, 1)
	require.ErrorIs(t, n.RAN[tn.A].Add(ue), node.ErrInUse)
	require.ErrorIs(t, n.Core[tn.AMF].Add(atCore), node.ErrInUse)
	require.ErrorIs(t, n.RAN[tn.A].Add(tn.UE(tn.A, 1)), node.ErrInUse)
	require.ErrorIs(t, n.Core[tn.AMF].Add(atCore.Clone()), node.ErrInUse)
	require.ErrorIs(t, n.RAN[tn.A].Add(tn.UE(tn.E, 2)), node.ErrUnknownPeer)
	require.ErrorIs(t, n.Core[tn.AMF].Add(tn.UE(tn.A, 2)), node.ErrUnknownPeer)
	require.ErrorContains(t, n.RAN[tn.E].Add(tn.UE(tn.E, 1<<24)), "do not fit s1ap")
	require.Error(t, n.RAN[tn.A].Add(nil))
	require.Error(t, n.Core[tn.AMF].Add(nil))
	require.ErrorIs(t, n.RAN[tn.A].Receive(n.Now, tn.MME, []byte{0}), node.ErrUnknownPeer)
	require.Error(t, n.RAN[tn.A].Connect(node.Link{Peer: tn.MME, Protocol: ie.S1AP}))
	assert.Equal(t, []procedure.Peer{tn.A, tn.AMF}, n.Holders())
}

func TestUpdateMovesIdentifiersAndReservations(t *testing.T) {
	n := tn.New(t)
	ue, atCore := n.Attach(tn.A, 1)
	other, _ := n.Attach(tn.A, 2, func(ue *procedure.UE) { ue.Sessions = ue.Sessions[:1] })
	assert.Equal(t, uint64(128_000), n.RAN[tn.A].Usage().Reserved.Downlink)
	ue.RANID = other.RANID
	require.ErrorIs(t, n.RAN[tn.A].Update(ue), node.ErrInUse)
	ue.RANID, atCore.RANID, ue.Sessions = 9, 9, ue.Sessions[:1]
	require.NoError(t, n.RAN[tn.A].Update(ue))
	require.NoError(t, n.Core[tn.AMF].Update(atCore))
	assert.Nil(t, n.RAN[tn.A].UE(1))
	assert.Same(t, ue, n.RAN[tn.A].UE(9))
	assert.Zero(t, n.RAN[tn.A].Usage().Reserved)
	assert.Len(t, n.Move(tn.A, tn.B, ue, tn.To(tn.B)).Sessions, 1)
}

func TestNewIDsPassOverThoseInUse(t *testing.T) {
	n := tn.New(t)
	n.Attach(tn.A, 1, func(ue *procedure.UE) { ue.CoreID = 1 })
	ran, err := n.RAN[tn.A].NewID()
	require.NoError(t, err)
	core, err := n.Core[tn.AMF].NewID()
	require.NoError(t, err)
	assert.Equal(t, []uint64{2, 2}, []uint64{uint64(ran), core})
}

func TestTheHostChoosesItsOwnIdentifiers(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		largest := uint64(1)<<40 - 1
		if r.core() == tn.MME {
			largest = 1<<32 - 1
		}
		n := tn.New(t, tn.With(r.core(), func(c *procedure.Config) { c.NewID = func(procedure.IDKind) uint64 { return largest } }))
		ue, _ := n.Attach(r.from, 1)
		n.Attach(r.to, 70)
		n.Slow[r.to] = true
		n.Start(r.from, ue, r.handover(r.to))
		n.Run()
		plan := tn.Last[*procedure.Plan](n, r.to)
		require.ErrorContains(t, n.RAN[r.to].Accept(n.Now, plan), "no RRC container")
		n.RAN[r.to].Admission().Fill(plan)
		plan.UE.RANID = 70
		require.ErrorIs(t, n.RAN[r.to].Accept(n.Now, plan), node.ErrInUse)
		plan.UE.RANID = 71
		require.NoError(t, n.RAN[r.to].Accept(n.Now, plan))
		require.ErrorIs(t, n.RAN[r.to].Accept(n.Now, plan), procedure.ErrState)
		n.Run()
		n.Arrive(r.to)
		n.Run()
		assert.Equal(t, procedure.Connection{Peer: r.to, CoreID: largest, RANID: 71}, n.Core[r.core()].UE(largest).Connection)
	})
}

func TestTooManyPendingPreparationsAreRefusedWithOverload(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		limited := []procedure.Peer{r.to, r.core(), tn.CoreOf(r.to)}
		if r.name == overXn.name {
			limited = limited[:1]
		}
		for _, p := range limited {
			n := tn.New(t, tn.With(p, func(c *procedure.Config) { c.MaxPending = 2 }))
			var last *procedure.UE
			for id := range uint32(3) {
				last, _ = n.Attach(r.from, id)
				n.Start(r.from, last, r.handover(r.to))
				n.Run()
			}
			assert.Len(t, tn.Events[*procedure.Prepared](n, r.from), 2, p)
			assert.Equal(t, procedure.CauseOverload, tn.Last[*procedure.Ended](n, r.from).Cause, p)
			assert.Equal(t, 2, n.Node(p).Usage().Pending, p)

			n.Arrive(r.to)
			n.Run()
			n.Move(r.from, r.to, last, r.handover(r.to))
			assert.Equal(t, procedure.Completed, tn.Last[*procedure.Ended](n, r.from).Outcome, p)
		}
	})
}

func TestCapacityIsSharedAmongUEsAndComesBack(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n := tn.New(t, tn.With(r.to, func(c *procedure.Config) { c.GBRCapacity = new(uint64(200_000)) }))
		lost := func(id uint32) []procedure.Loss {
			ue, _ := n.Attach(r.from, id)
			n.Start(r.from, ue, r.handover(r.to))
			n.Run()
			return tn.Last[*procedure.Prepared](n, r.from).Lost
		}
		assert.Empty(t, lost(1))
		assert.Len(t, lost(2), 1)
		require.NoError(t, n.RAN[r.from].Cancel(n.Now, n.RAN[r.from].UE(1), procedure.CauseUnspecified))
		n.Run()
		assert.Empty(t, lost(3))
	})
}

func TestASecondHandoverMustWaitForTheFirst(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n, ue := r.started(t)
		require.ErrorIs(t, n.RAN[r.from].Handover(n.Now, ue, tn.To(r.to)), procedure.ErrState)
		require.ErrorIs(t, n.RAN[r.from].TransferStatus(n.Now, ue, tn.Status(procedure.StageFinal, r.bearer)), procedure.ErrState)
		n.Run()
		require.ErrorIs(t, n.RAN[r.to].Handover(n.Now, tn.Last[*procedure.Plan](n, r.to).UE, r.handover(r.from)), procedure.ErrState)
		n.Arrive(r.to)
		n.Run()
		require.ErrorIs(t, n.RAN[r.from].Handover(n.Now, ue, r.handover(r.to)), node.ErrUnknownUE)
	})
}

func TestEveryMessageTwiceChangesNothing(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		n, _ := r.started(t)
		twice := func() {
			for len(n.InFlight()) > 0 {
				f := n.TakeAt(0)
				n.Deliver(f)
				n.Deliver(f)
			}
		}
		twice()
		n.Arrive(r.to)
		twice()
		assert.Len(t, tn.Events[*procedure.Plan](n, r.to), 1)
		assert.Len(t, tn.Events[*procedure.Prepared](n, r.from), 1)
		assert.Equal(t, r.moved(), n.Holders())
		assert.Equal(t, outcomes(procedure.Completed), n.Outcomes(tn.CoreOf(r.to)))
	})
}

func TestOtherMessagesReachTheHostUntouched(t *testing.T) {
	n := tn.New(t)
	ue, _ := n.Attach(tn.A, 1)
	ids := wire.IDsOf(ue.Connection)
	for _, f := range []tn.Flight{
		{From: tn.AMF, To: tn.A, Message: &ngap.DownlinkNASTransport{AMFUENGAPID: 1001, RANUENGAPID: 1, NASPDU: []byte{1}}},
		{From: tn.AMF, To: tn.A, Message: wire.NG{}.Seal(wire.Envelope{Kind: wire.ReleaseCommand, IDs: wire.IDs{Core: 5, HasCore: true}})},
		{From: tn.A, To: tn.AMF, Message: wire.NG{}.Seal(wire.Envelope{Kind: wire.ReleaseRequest, IDs: ids, Report: wire.Report{Cause: procedure.CauseRadioLinkLost}})},
		{From: tn.A, To: tn.AMF, Message: wire.NG{}.Seal(wire.Envelope{Kind: wire.ReleaseComplete, IDs: ids})},
		{From: tn.MME, To: tn.E, Message: &s1ap.OverloadStop{}},
		{From: tn.B, To: tn.A, Message: &xnap.UEContextRelease{SourceNGRANnodeUEXnAPID: 5}},
	} {
		n.Inject(f.From, f.To, f.Message)
		assert.Equal(t, f.Message, tn.Last[*procedure.Unhandled](n, f.To).Message)
	}
	assert.Empty(t, n.Names())
}

func TestAReleaseCommandEndsAServedUE(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n := tn.New(t)
		ue, _ := n.Attach(r.from, 1)
		n.Inject(r.core(), r.from, r.courier().Seal(wire.Envelope{Kind: wire.ReleaseCommand, IDs: wire.IDs{Core: ue.CoreID, HasCore: true}}))
		_, complete := r.envelope(t, n, "UEContextReleaseComplete")
		assert.Equal(t, wire.IDsOf(ue.Connection), complete.IDs)
		assert.Zero(t, n.Node(r.from).Usage())
	})
}

func TestAnXnTargetPicksTheAMFByGUAMI(t *testing.T) {
	sameSet, otherSet := tn.GUAMI, tn.GUAMI
	sameSet.Pointer, otherSet.Set = 9, 9
	for want, guamis := range map[procedure.Peer][2]ie.GUAMI{tn.AMF: {tn.GUAMI, sameSet}, tn.AMF2: {otherSet, sameSet}, "": {otherSet, otherSet}} {
		n, _ := overXn.started(t)
		require.NoError(t, n.RAN[tn.B].Connect(node.Link{Peer: tn.AMF, Protocol: ie.NGAP, GUAMIs: guamis[:1]}))
		require.NoError(t, n.RAN[tn.B].Connect(node.Link{Peer: tn.AMF2, Protocol: ie.NGAP, GUAMIs: guamis[1:]}))
		if n.Run(); want == "" {
			assert.Equal(t, procedure.CauseUnknownGUAMI, tn.Last[*procedure.Ended](n, tn.A).Cause)
		} else {
			assert.Equal(t, want, tn.Last[*procedure.Plan](n, tn.B).UE.Peer)
		}
	}
}

func TestKeysNeverShow(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		n, _ := r.started(t)
		var log bytes.Buffer
		n.Observe = func(e procedure.Effect) {
			fmt.Fprintf(&log, "%v %+v %s", e, e, e)
			if ue := e.Subject(); ue != nil {
				fmt.Fprintf(&log, "%+v %#v", *ue, *ue)
			}
			slog.New(slog.NewJSONHandler(&log, nil)).Info("", "effect", e, "ue", e.Subject())
			slog.New(slog.NewTextHandler(&log, nil)).Info("", "effect", e, "ue", e.Subject())
		}
		n.Run()
		ue := n.Arrive(r.to)
		n.Run()
		for _, key := range []ie.Key{ue.Security.Key, n.Core[tn.CoreOf(r.to)].UE(ue.CoreID).Security.Chain.NH} {
			for _, form := range []string{fmt.Sprintf("%x", key[:8]), fmt.Sprintf("%X", key[:8]), strings.Trim(fmt.Sprintf("%d", key[:8]), "[]"),
				fmt.Sprintf("%#x, %#x, %#x, %#x", key[0], key[1], key[2], key[3]), base64.StdEncoding.EncodeToString(key[:9])} {
				assert.NotContains(t, strings.ToLower(log.String()), strings.ToLower(form))
			}
		}
	})
}
