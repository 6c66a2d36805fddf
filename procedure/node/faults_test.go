package node_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/xnap"
)

// These tests are the situations in which other stacks have failed.

func (r route) courier() wire.Courier {
	if r.core() == tn.MME {
		return wire.S1{}
	}
	return wire.NG{}
}

// envelope returns what the last message of that name said.
func (r route) envelope(t *testing.T, n *tn.Net, name string) (tn.Flight, wire.Envelope) {
	t.Helper()
	all := n.Flights(name)
	require.NotEmpty(t, all, "no %s among %v", name, n.Names())
	return all[len(all)-1], r.courier().Open(all[len(all)-1].Message)
}

func (r route) untilTheTargetHasAnswered(n *tn.Net) {
	if r.name != overXn.name {
		n.Step("HandoverRequired")
	}
	n.Step("HandoverRequest")
}

func TestALateReplyToAFailedAttemptLeavesTheNextAlone(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n, ue := r.started(t)
		r.untilTheTargetHasAnswered(n)
		late := n.Take("HandoverRequestAcknowledge")
		n.Wait(2 * time.Second)
		n.Run()
		require.Len(t, n.Outcomes(r.from), 1)
		assert.Zero(t, n.Node(r.to).Usage())

		n.Start(r.from, ue, r.handover(r.to))
		r.untilTheTargetHasAnswered(n)
		n.Deliver(late)
		assert.Empty(t, tn.Events[*procedure.Prepared](n, r.from))
		n.Run()
		n.Arrive(r.to)
		n.Run()
		assert.Equal(t, procedure.Completed, n.Outcomes(r.from)[1])
		assert.Equal(t, r.moved(), n.Holders())
	})
}

// orders runs the test for every order in which the messages can be delivered.
func orders(t *testing.T, setUp func() *tn.Net, check func(*tn.Net)) {
	t.Helper()
	var explore func(choices []int)
	runs := 0
	explore = func(choices []int) {
		n := setUp()
		for _, choice := range choices {
			n.Deliver(n.TakeAt(choice))
		}
		open := len(n.InFlight())
		for choice := range open {
			explore(append(slices.Clip(choices), choice))
		}
		if open == 0 {
			runs++
			check(n)
		}
	}
	explore(nil)
	require.Greater(t, runs, 1)
}

func TestACancelThatCrossesTheArrivalLeavesOneServingNode(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		orders(t, func() *tn.Net {
			n, ue := r.started(t)
			n.Run()
			n.Arrive(r.to)
			require.NoError(t, n.RAN[r.from].Cancel(n.Now, ue, procedure.CauseHandoverCancelled))
			return n
		}, func(n *tn.Net) {
			assert.Len(t, n.Outcomes(r.from), 1, n.Names())
			assert.Len(t, n.Outcomes(r.to), 1, n.Names())
			assert.Len(t, n.Outcomes(r.core()), 1, n.Names())
			assert.Contains(t, [][]procedure.Peer{r.stayed(), r.moved()}, n.Holders(), n.Names())
		})
	})
}

func TestACancelThatCrossesTheAcknowledgeLeavesTheUEAtTheSource(t *testing.T) {
	each(t, slices.Concat(protocols, []route{otherAMF}), func(t *testing.T, r route) {
		orders(t, func() *tn.Net {
			n, ue := r.started(t)
			n.Step(n.InFlight()[0].Name)
			require.NoError(t, n.RAN[r.from].Cancel(n.Now, ue, procedure.CauseHandoverCancelled))
			return n
		}, func(n *tn.Net) {
			assert.Equal(t, r.stayed(), n.Holders(), n.Names())
			assert.Equal(t, outcomes(procedure.Cancelled), n.Outcomes(r.from), n.Names())
			assert.Empty(t, tn.Events[*procedure.Prepared](n, r.from))
		})
	})
}

func TestAPathSwitchOvertakesAnNGHandover(t *testing.T) {
	orders(t, func() *tn.Net {
		n := tn.New(t)
		ue, _ := n.Attach(tn.A, 1)
		candidate := tn.OverXn(tn.B)
		candidate.Conditional = true
		n.Start(tn.A, ue, candidate)
		n.Run()
		n.Start(tn.A, ue, tn.To(tn.C))
		n.Step("HandoverRequired", "HandoverRequest")
		n.Arrive(tn.B)
		n.Step("HandoverSuccess")
		require.NoError(t, n.RAN[tn.A].TransferStatus(n.Now, ue, tn.Status(procedure.StageFinal, 1)))
		n.Step("SNStatusTransfer", "HandoverRequestAcknowledge", "PathSwitchRequest")
		return n
	}, func(n *tn.Net) {
		assert.Equal(t, outcomes(procedure.Cancelled, procedure.Completed), n.Outcomes(tn.AMF))
		assert.Equal(t, []procedure.Peer{tn.B, tn.AMF}, n.Holders(), n.Names())
	})
}

func TestATargetThatWithdrawsIsReleasedByItsOwnIdentifiers(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n, _ := r.started(t)
		n.Run()
		atTarget := tn.Last[*procedure.Plan](n, r.to).UE
		require.NoError(t, n.RAN[r.to].Refuse(n.Now, atTarget, procedure.CauseNoRadioResources))
		n.Run()
		flight, command := r.envelope(t, n, "UEContextReleaseCommand")
		assert.Equal(t, r.to, flight.To)
		assert.Equal(t, wire.IDsOf(atTarget.Connection), command.IDs)
		assert.Zero(t, n.Node(r.to).Usage())
	})
}

func TestAfterTheNotifyOnlyTheSourceIsReleasedOnce(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n, ue := r.started(t)
		n.Run()
		n.Arrive(r.to)
		notify := n.Take("HandoverNotify")
		n.Deliver(notify)
		n.Deliver(notify)
		assert.Equal(t, r.moved(), n.Holders())
		assert.Len(t, n.Flights("UEContextReleaseCommand"), 1)
		flight, command := r.envelope(t, n, "UEContextReleaseCommand")
		assert.Equal(t, r.from, flight.To)
		assert.Equal(t, wire.IDsOf(ue.Connection), command.IDs)
		assert.Equal(t, procedure.CauseSuccessfulHandover, command.Cause)
	})
}

func TestNodesWithEqualNumbersAreUnknownTargets(t *testing.T) {
	changes := map[string]func(*procedure.Neighbour){
		"number": func(target *procedure.Neighbour) { target.Node.ID += 100 },
		"PLMN":   func(target *procedure.Neighbour) { target.Node.PLMN = ie.MustParsePLMN("001-001") },
		"length": func(target *procedure.Neighbour) { target.Node.Bits++ },
		"type": func(target *procedure.Neighbour) {
			target.Node.Type, target.Node.Bits, target.Cell.RAT = ie.NgENB, 20, ie.EUTRA
		},
	}
	each(t, throughCore, func(t *testing.T, r route) {
		for name, change := range changes {
			n := tn.New(t)
			ue, _ := n.Attach(r.from, 1)
			h := r.handover(r.to)
			change(&h.Target)
			n.Start(r.from, ue, h)
			n.Run()
			assert.Equal(t, []string{"HandoverRequired", "HandoverPreparationFailure"}, n.Names(), name)
			assert.Equal(t, procedure.CauseUnknownTarget, tn.Last[*procedure.Ended](n, r.from).Cause, name)
			assert.Equal(t, r.stayed(), n.Holders(), name)
		}
	})
}

func TestTwoUEsPrepareAtOnce(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n, _ := r.started(t)
		second, _ := n.Attach(r.from, 2)
		n.Start(r.from, second, r.handover(r.to))
		n.Slow[r.to] = true
		n.Run()
		plans := tn.Events[*procedure.Plan](n, r.to)
		require.Len(t, plans, 2)
		for _, plan := range slices.Backward(plans) {
			n.RAN[r.to].Admission().Fill(plan)
			require.NoError(t, n.RAN[r.to].Accept(n.Now, plan))
			n.Run()
			require.NoError(t, n.RAN[r.to].Arrived(n.Now, plan.UE))
		}
		assert.Equal(t, []procedure.Peer{r.to, r.to, r.core(), r.core()}, n.Holders())
		assert.Equal(t, outcomes(procedure.Completed, procedure.Completed), n.Outcomes(r.from))
	})
}

func TestACancelWithAWrongPairReleasesOnlyThatPeersUEs(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n := tn.New(t)
		first, _ := n.Attach(r.from, 1)
		second, _ := n.Attach(r.from, 2)
		n.Attach(r.from, 3)
		n.Attach(r.to, 2, func(ue *procedure.UE) { ue.CoreID = 7 })
		pair := wire.IDs{Core: first.CoreID, RAN: second.RANID, HasCore: true, HasRAN: true}
		n.Inject(r.from, r.core(), r.courier().Seal(wire.Envelope{Kind: wire.Cancel, IDs: pair}))
		_, indication := r.envelope(t, n, "ErrorIndication")
		assert.Equal(t, pair, indication.IDs)
		assert.Equal(t, procedure.CauseInconsistentID, indication.Cause)
		assert.Equal(t, []procedure.Peer{r.from, r.to, r.core(), r.core()}, n.Holders())
	})
}

func TestAPeerCannotTouchAnotherPeersUE(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		for _, kind := range []wire.Kind{wire.Cancel, wire.Notify, wire.ReleaseRequest, wire.ReleaseComplete, wire.ErrorIndication} {
			n, ue := r.started(t)
			n.Run()
			n.Inject(r.to, r.core(), r.courier().Seal(wire.Envelope{
				Kind: kind, IDs: wire.IDs{Core: ue.CoreID, RAN: 99, HasCore: true, HasRAN: true}, Cell: tn.Cell(r.to).Cell, Report: wire.Report{Cause: procedure.CauseInconsistentID}}))
			n.Run()
			n.Arrive(r.to)
			assert.Equal(t, r.moved(), n.Holders(), kind)
		}
	})
	t.Run("Xn", func(t *testing.T) {
		n, _ := overXn.started(t)
		n.Run()
		ack := tn.Sent[*xnap.HandoverRequestAcknowledge](n)
		n.Inject(tn.C, tn.B, &xnap.HandoverCancel{SourceNGRANnodeUEXnAPID: ack.SourceNGRANnodeUEXnAPID, TargetNGRANnodeUEXnAPID: &ack.TargetNGRANnodeUEXnAPID, Cause: procedure.CauseUnspecified.XnAP()})
		n.Inject(tn.C, tn.A, &xnap.UEContextRelease{SourceNGRANnodeUEXnAPID: ack.SourceNGRANnodeUEXnAPID, TargetNGRANnodeUEXnAPID: ack.TargetNGRANnodeUEXnAPID})
		assert.Empty(t, n.Outcomes(tn.A))
		assert.Empty(t, n.Outcomes(tn.B))
	})
}

func TestARefusedSessionIsListedForRelease(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n, ue := r.started(t)
		refused := ue.Sessions[1].ID
		n.Slow[r.to] = true
		n.Run()
		plan := tn.Last[*procedure.Plan](n, r.to)
		plan.RefuseSession(refused, procedure.CauseNoRadioResources)
		n.RAN[r.to].Admission().Fill(plan)
		require.NoError(t, n.RAN[r.to].Accept(n.Now, plan))
		n.Run()
		assert.Equal(t, []procedure.Loss{{Session: refused, Cause: procedure.CauseNoRadioResources}}, tn.Last[*procedure.Prepared](n, r.from).Lost)
		moved := n.Arrive(r.to)
		n.Run()
		assert.Nil(t, n.Core[r.core()].UE(moved.CoreID).Session(refused))
		lost := tn.Last[*procedure.Ended](n, r.core()).Lost
		require.Len(t, lost, 1)
		assert.Equal(t, refused, lost[0].Session)
		assert.NotNil(t, n.Core[r.core()].UE(moved.CoreID).Session(ue.Sessions[0].ID))
	})
}

// switching returns a network in which the path switch request, after a change, has reached the AMF.
func switching(t *testing.T, change func(*ngap.PathSwitchRequest)) (*tn.Net, *procedure.UE) {
	t.Helper()
	n, _ := overXn.started(t)
	n.Run()
	ue := n.Arrive(tn.B)
	request := n.Take("PathSwitchRequest").Message.(*ngap.PathSwitchRequest)
	change(request)
	n.Inject(tn.B, tn.AMF, request)
	return n, ue
}

func TestAPathSwitchWithRepeatedOrOnlyUnknownSessionsFails(t *testing.T) {
	for cause, ids := range map[procedure.Cause][]ngap.PDUSessionID{procedure.CauseRepeatedSession: {1, 1}, procedure.CauseUnknownSession: {8, 9}} {
		n, _ := switching(t, func(m *ngap.PathSwitchRequest) {
			m.PDUSessionResourceToBeSwitchedDLList[0].PDUSessionID, m.PDUSessionResourceToBeSwitchedDLList[1].PDUSessionID = ids[0], ids[1]
		})
		var listed []ngap.PDUSessionID
		for _, item := range tn.Sent[*ngap.PathSwitchRequestFailure](n).PDUSessionResourceReleasedListPSFail {
			transfer, err := item.PathSwitchRequestUnsuccessfulTransfer.Get()
			require.NoError(t, err)
			assert.Equal(t, cause, procedure.CauseFromNGAP(transfer.Cause))
			listed = append(listed, item.PDUSessionID)
		}
		assert.Equal(t, slices.Compact(ids), listed)
		assert.Empty(t, n.Holders())
	}
}

func TestAPathSwitchGetsTheStoredCapabilitiesBack(t *testing.T) {
	n, ue := switching(t, func(m *ngap.PathSwitchRequest) {
		m.UESecurityCapabilities = ngap.NewUESecurityCapabilities(ie.Capabilities{})
	})
	stored := tn.UE(tn.A, 1).Security.Capabilities
	assert.Equal(t, stored, tn.Sent[*ngap.PathSwitchRequestAcknowledge](n).UESecurityCapabilities.Value())
	n.Run()
	assert.Equal(t, stored, n.Core[tn.AMF].UE(ue.CoreID).Security.Capabilities)

	n, _ = switching(t, func(*ngap.PathSwitchRequest) {})
	assert.Nil(t, tn.Sent[*ngap.PathSwitchRequestAcknowledge](n).UESecurityCapabilities)
}

func TestAnEmptyPathSwitchTransferKeepsTheUplink(t *testing.T) {
	n, ue := switching(t, func(*ngap.PathSwitchRequest) {})
	ack, moved := n.Take("PathSwitchRequestAcknowledge").Message.(*ngap.PathSwitchRequestAcknowledge), ie.Tunnel{Address: tn.Gateway, TEID: 77}
	ack.PDUSessionResourceSwitchedList[1].PathSwitchRequestAcknowledgeTransfer = ngap.Contain(&ngap.PathSwitchRequestAcknowledgeTransfer{ULNGUUPTNLInformation: wire.Tunnel(moved)})
	n.Inject(tn.AMF, tn.B, ack)
	assert.Equal(t, tn.UE(tn.A, 1).Sessions[0].Uplink, ue.Sessions[0].Uplink)
	assert.Equal(t, moved, ue.Sessions[1].Uplink)
}

// handset derives its keys from what RRC would tell it.
type handset struct {
	chain keys.Chain
	key   ie.Key
}

func (h *handset) follow(ncc uint8, cell procedure.Neighbour) {
	if ncc != h.chain.NCC {
		for ncc != h.chain.NCC {
			h.chain = h.chain.Next()
		}
		h.key = h.chain.NH
	}
	if h.chain.System == keys.EPS {
		h.key = keys.KeNBStar(h.key, cell.PCI, cell.ARFCN)
	} else {
		h.key = keys.KgNBStar(h.key, cell.PCI, cell.ARFCN)
	}
}

func TestKeysAgreeThroughManyHandoversAndFailures(t *testing.T) {
	for name, hops := range map[string]struct {
		nodes    [2]procedure.Peer
		ways     []func(procedure.Peer) procedure.Handover
		failures int
	}{
		"NG and Xn":      {[2]procedure.Peer{tn.A, tn.B}, []func(procedure.Peer) procedure.Handover{tn.To, tn.OverXn, tn.OverXn}, 0},
		"S1":             {[2]procedure.Peer{tn.E, tn.F}, []func(procedure.Peer) procedure.Handover{tn.To}, 0},
		"two AMFs":       {[2]procedure.Peer{tn.A, tn.D}, []func(procedure.Peer) procedure.Handover{tn.To}, 0},
		"after failures": {[2]procedure.Peer{tn.A, tn.B}, []func(procedure.Peer) procedure.Handover{tn.To, tn.OverXn, tn.OverXn}, 7},
	} {
		t.Run(name, func(t *testing.T) {
			n := tn.New(t)
			ue, atCore := n.Attach(hops.nodes[0], 1)
			phone, wrapped := handset{atCore.Security.Chain, ue.Security.Key}, false
			for hop := range 20 {
				from, to, before := hops.nodes[hop%2], hops.nodes[1-hop%2], ue.Security.NCC
				for range hops.failures {
					nowhere := tn.To(to)
					nowhere.Target.Cell.Cell += 7
					n.Start(from, ue, nowhere)
					n.Run()
				}
				ue = n.Move(from, to, ue, hops.ways[hop%len(hops.ways)](to))
				phone.follow(ue.Security.NCC, tn.Cell(to))
				require.Equal(t, phone.key[:], ue.Security.Key[:], "hop %d", hop)
				wrapped = wrapped || ue.Security.NCC < before
			}
			assert.True(t, wrapped)
			assert.Len(t, ue.History, 16)
			assert.Equal(t, []procedure.Peer{hops.nodes[0], tn.CoreOf(hops.nodes[0])}, n.Holders())
		})
	}
}

func TestTheCommandHasTheTargetsTunnelsTheGatewaysOrNone(t *testing.T) {
	each(t, []route{overNG, overS1, toEPS, to5GS}, func(t *testing.T, r route) {
		addresses := func(direct, indirect bool) (all []ie.TransportAddress) {
			n := tn.New(t)
			if !indirect {
				n.SMF.Address, n.SGW.Address = ie.TransportAddress{}, ie.TransportAddress{}
			}
			ue, _ := n.Attach(r.from, 1)
			h := r.handover(r.to)
			h.DirectPath = direct
			n.Start(r.from, ue, h)
			n.Run()
			for _, f := range tn.Last[*procedure.Prepared](n, r.from).Forwarding {
				for _, b := range slices.Concat(f.DRBs, f.ERABs, []procedure.BearerForwarding{{Tunnels: f.Tunnels}}) {
					if !b.Downlink.IsZero() {
						all = append(all, b.Downlink.Address)
					}
				}
			}
			return slices.Compact(all)
		}
		assert.Equal(t, []ie.TransportAddress{tn.Config(r.to).UserPlane}, addresses(true, true))
		assert.Equal(t, []ie.TransportAddress{tn.Gateway}, addresses(false, true))
		assert.Empty(t, addresses(false, false))
	})
}

func TestAStatusIsRelayedOnceEvenBehindTheNotify(t *testing.T) {
	each(t, []route{overNG, overS1, otherAMF}, func(t *testing.T, r route) {
		for _, late := range []bool{false, true} {
			n, ue := r.started(t)
			n.Run()
			require.NoError(t, n.RAN[r.from].TransferStatus(n.Now, ue, tn.Status(procedure.StageFinal, r.bearer)))
			up := n.TakeAt(0)
			if late {
				n.Arrive(r.to)
				n.Step("HandoverNotify")
			}
			n.Deliver(up)
			n.Deliver(up)
			n.Run()
			down := slices.Concat(n.Flights("DownlinkRANStatusTransfer"), n.Flights("MMEStatusTransfer"))
			require.Len(t, down, 1)
			assert.Equal(t, wire.IDsOf(tn.Last[*procedure.Plan](n, r.to).UE.Connection), r.courier().Open(down[0].Message).IDs)
			assert.Equal(t, tn.Status(procedure.StageFinal, r.bearer), tn.Last[*procedure.StatusReceived](n, r.to).Status)
		}
	})
}

func TestThereAndBackAndToTheSameNode(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n := tn.New(t)
		ue, _ := n.Attach(r.from, 1)
		ue = n.Move(r.from, r.to, ue, r.handover(r.to))
		ue = n.Move(r.to, r.from, ue, r.handover(r.from))
		next := tn.To(r.from)
		next.Target = n.RAN[r.from].Config().Neighbours()[1]
		ue = n.Move(r.from, r.from, ue, next)
		assert.Equal(t, []*procedure.UE{ue}, n.RAN[r.from].UEs())
		assert.Equal(t, next.Target.Cell, n.Core[r.core()].UE(ue.CoreID).Cell)
		assert.Equal(t, slices.Repeat(outcomes(procedure.Completed), 4), n.Outcomes(r.from))
		assert.Equal(t, r.stayed(), n.Holders())
	})
}

func TestIdentifiersOfZeroWork(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		n := tn.New(t, func(p procedure.Peer, c *procedure.Config) {
			if p == r.to || p == r.from {
				c.NewID = func(procedure.IDKind) uint64 { return 0 }
			}
			if p == r.to {
				c.Cells[0].ID = 0
			}
		})
		ue, _ := n.Attach(r.from, 0, func(ue *procedure.UE) { ue.CoreID, ue.Sessions[0].ID, ue.Sessions[0].Uplink.TEID = 0, 0, 0 })
		h := r.handover(r.to)
		h.Target = n.RAN[r.to].Config().Neighbours()[0]
		require.Zero(t, h.Target.Node.ID)
		ue = n.Move(r.from, r.to, ue, h)
		assert.Zero(t, ue.RANID)
		assert.NotNil(t, ue.Session(0))
		assert.Equal(t, r.moved(), n.Holders())
	})
}

func TestAUEWithoutSessionsIsNotHandedOver(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		n := tn.New(t)
		ue, _ := n.Attach(r.from, 1, func(ue *procedure.UE) { ue.Sessions = nil })
		require.ErrorIs(t, n.RAN[r.from].Handover(n.Now, ue, r.handover(r.to)), procedure.ErrNoSession)
		assert.Empty(t, n.Names())

		ue.Sessions = tn.UE(r.from, 1).Sessions // the core still knows of none
		n.Start(r.from, ue, r.handover(r.to))
		n.Run()
		if r.name == overXn.name {
			n.Arrive(r.to)
			n.Run()
			assert.Equal(t, outcomes(procedure.Refused), n.Outcomes(r.to))
		} else {
			assert.Equal(t, outcomes(procedure.Refused), n.Outcomes(r.from))
		}
	})
}

// script is a whole handover in single steps: a delivery, or else the UE's arrival.
func (r route) script(t testing.TB, steps int) (n *tn.Net, more bool) {
	t.Helper()
	n, ue := r.started(t)
	arrived := false
	for range steps {
		switch {
		case len(n.InFlight()) > 0:
			n.Deliver(n.TakeAt(0))
		case arrived:
			return n, false
		default:
			if r.bearer != 0 {
				require.NoError(t, n.RAN[r.from].TransferStatus(n.Now, ue, tn.Status(procedure.StageFinal, r.bearer)))
			}
			n.Arrive(r.to)
			arrived = true
		}
	}
	return n, true
}

func TestAPeerLostInAnyStateEndsItsHandovers(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		links := [][2]procedure.Peer{{r.from, r.core()}, {r.to, tn.CoreOf(r.to)}}
		if r.name == overXn.name {
			links = append(links, [2]procedure.Peer{r.from, r.to})
		} else if r.core() != tn.CoreOf(r.to) {
			links = append(links, [2]procedure.Peer{r.core(), tn.CoreOf(r.to)})
		}
		for _, link := range links {
			for steps, more := 0, true; more; steps++ {
				var n *tn.Net
				n, more = r.script(t, steps)
				n.Cut(link[0], link[1])
				holders := n.Holders()
				place := fmt.Sprint(link, steps, n.Names())
				assert.False(t, slices.Contains(holders, r.from) && slices.Contains(holders, r.to), place)
				assert.Len(t, n.Outcomes(r.from), 1, place)
				assert.NotEqual(t, procedure.CauseUnspecified, tn.Last[*procedure.Ended](n, r.from).Cause, place)
				assert.Len(t, n.Outcomes(r.to), len(tn.Events[*procedure.Plan](n, r.to)), place)
			}
		}
	})
}

func TestLongContainersAreRelayedUnchanged(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		for _, size := range []int{16_200, 16_383, 16_384, 70_000} {
			long := make([]byte, size)
			for i := range long {
				long[i] = byte(i % 251)
			}
			n := tn.New(t)
			n.Observe = func(e procedure.Effect) {
				if plan, ok := e.(*procedure.Plan); ok {
					plan.RRC = plan.SourceRRC
				}
			}
			ue, _ := n.Attach(r.from, 1)
			h := r.handover(r.to)
			h.RRC = long
			n.Start(r.from, ue, h)
			n.Run()
			assert.True(t, slices.Equal(long, tn.Last[*procedure.Prepared](n, r.from).RRC), size)
		}
	})
}
