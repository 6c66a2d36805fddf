package node_test

import (
	"fmt"
	"net/netip"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/s1ap"
)

// TestReplay plays each role of two real S1 handovers against the recorded
// messages of the other two. Ours must be the recorded PDUs, octet for octet,
// but for the two fields in replayFreeChoices.
func TestReplay(t *testing.T) {
	handovers := replayHandovers(t)
	require.Len(t, handovers, 2)
	for _, h := range handovers {
		t.Run(fmt.Sprintf("frames %d to %d", h.frames[0].Frame, h.frames[len(h.frames)-1].Frame), func(t *testing.T) {
			t.Run("source", h.playSource)
			t.Run("MME", h.playMME)
			t.Run("target", h.playTarget)
		})
	}
}

// replayFreeChoices returns our PDU with the recorded node's choice in each field
// that the role is free in, after checking what we chose instead.
func replayFreeChoices(t *testing.T, h *replayHandover, pdu []byte) []byte {
	m, err := s1ap.Decode(pdu)
	require.NoError(t, err)
	switch m := m.(type) {
	case *s1ap.HandoverRequired:
		var c s1ap.SourceeNBToTargeteNBTransparentContainer
		require.NoError(t, c.UnmarshalBinary(m.SourceToTargetTransparentContainer))

		// The HO Cause of a visited cell is optional. Ours repeats the message's.
		visit := c.UEHistoryInformation[0].EUTRANCell
		assert.Equal(t, &h.required.Cause, visit.HOCause)
		visit.HOCause = h.toTarget.UEHistoryInformation[0].EUTRANCell.HOCause

		m.SourceToTargetTransparentContainer, err = c.MarshalBinary()
		require.NoError(t, err)
	case *s1ap.HandoverRequest:
		// The NH comes from KASME, which never crosses S1. Ours is the next hop of a stand-in.
		assert.Equal(t, h.chain().Next().NH, m.SecurityContext.NextHopParameter)
		m.SecurityContext.NextHopParameter = h.request.SecurityContext.NextHopParameter
	default:
		return pdu
	}
	pdu, err = s1ap.Encode(m)
	require.NoError(t, err)
	return pdu
}

func (h *replayHandover) playSource(t *testing.T) {
	enb, ue := h.enb(t, h.initial.EUTRANCGI, h.initial.TAI), h.ue(t, h.mme)
	require.NoError(t, enb.Add(ue))
	target := h.required.TargetID.TargeteNBID
	id, known := target.GlobalENBID.Value()
	require.True(t, known)

	effects := h.play(t, enb, h.source, func(f replayFrame, _ []procedure.Effect) error {
		switch f.message {
		case h.required:
			return enb.Handover(f.Time, ue, procedure.Handover{
				Target: procedure.Neighbour{Node: id, Cell: h.toTarget.TargetCellID.Value(), TAC: target.SelectedTAI.TAC},
				RRC:    h.toTarget.RRCContainer,
			})
		case h.status:
			return enb.TransferStatus(f.Time, ue, h.pdcpStatus())
		}
		return nil
	})

	assert.Equal(t, []string{"prepared", "source completed: successful-handover", "released: successful-handover"}, replayTexts(effects))
	prepared := replayOnly[*procedure.Prepared](t, effects)
	assert.Equal(t, procedure.Reply{RRC: h.toSource.RRCContainer}, prepared.Reply)
	assert.Zero(t, enb.Usage())
}

func (h *replayHandover) playMME(t *testing.T) {
	mme, err := node.NewMME(procedure.Config{NewID: func(procedure.IDKind) uint64 { return uint64(h.request.MMEUES1APID) }})
	require.NoError(t, err)
	for peer, cell := range map[procedure.Peer]s1ap.EUTRANCGI{h.source: h.initial.EUTRANCGI, h.target: h.notify.EUTRANCGI} {
		require.NoError(t, mme.Connect(node.Link{Peer: peer, Protocol: ie.S1AP, Nodes: []ie.NodeID{cell.Value().Node(ie.ENB, replayIDBits)}}))
	}
	ue := h.ue(t, h.source)
	ue.Security.Chain = h.chain()
	require.NoError(t, mme.Add(ue))

	// Without forwarding, the MME needs nothing of its host.
	effects := h.play(t, mme, h.mme, func(replayFrame, []procedure.Effect) error { return nil })

	assert.Equal(t, []string{"prepared", "core completed: successful-handover"}, replayTexts(effects))
	h.assertMoved(t, mme, ue, h.target)
}

func (h *replayHandover) playTarget(t *testing.T) {
	enb := h.enb(t, h.notify.EUTRANCGI, h.notify.TAI)

	effects := h.play(t, enb, h.target, func(f replayFrame, effects []procedure.Effect) error {
		plan := replayOnly[*procedure.Plan](t, effects)
		if f.message == h.notify {
			return enb.Arrived(f.Time, plan.UE)
		}
		plan.UE.RANID, plan.RRC = uint32(h.acknowledge.ENBUES1APID), h.toSource.RRCContainer
		for _, tunnel := range plan.Tunnels() { // also a forwarding tunnel, which would then show in our PDU
			*tunnel = h.targetTunnel()
		}
		return enb.Accept(f.Time, plan)
	})

	assert.Equal(t, []string{"plan for " + h.notify.EUTRANCGI.Value().String(), "final status received", "target completed: successful-handover"}, replayTexts(effects))
	assert.Equal(t, h.pdcpStatus(), replayOnly[*procedure.StatusReceived](t, effects).Status)
	plan := replayOnly[*procedure.Plan](t, effects)
	assert.EqualValues(t, h.toTarget.RRCContainer, plan.SourceRRC)
	assert.Equal(t, keys.KeNBStar(h.request.SecurityContext.NextHopParameter, plan.Cell.PCI, plan.Cell.ARFCN), plan.UE.Security.Key)
	assert.EqualValues(t, h.request.SecurityContext.NextHopChainingCount, plan.UE.Security.NCC)
	h.assertMoved(t, enb, plan.UE, h.mme)
}

// assertMoved checks that a node holds just the UE, as it was before but at the target.
func (h *replayHandover) assertMoved(t *testing.T, n node.Node, ue *procedure.UE, peer procedure.Peer) {
	want := h.ue(t, peer)
	want.Sessions[0].Downlink = h.targetTunnel()
	assert.Equal(t, procedure.Connection{Peer: peer, CoreID: uint64(h.notify.MMEUES1APID), RANID: uint32(h.notify.ENBUES1APID)}, ue.Connection)
	assert.Equal(t, h.notify.EUTRANCGI.Value(), ue.Cell)
	assert.Equal(t, want.AMBR, ue.AMBR)
	require.Len(t, ue.Sessions, 1)
	assert.Equal(t, want.Sessions[0].Tunnels, ue.Sessions[0].Tunnels)
	assert.Equal(t, want.Sessions[0].Flows, ue.Sessions[0].Flows)
	assert.Equal(t, node.Usage{Contexts: 1, Identifiers: 2}, n.Usage())
}

// play goes through the frames at their recorded times, as the node called self.
// Where that is to speak and has nothing to say, host may give it an input. It
// returns the effects other than the messages.
func (h *replayHandover) play(t *testing.T, n node.Node, self procedure.Peer, host func(replayFrame, []procedure.Effect) error) (effects []procedure.Effect) {
	var sent []*procedure.Send
	take := func() {
		for e := range n.Effects() {
			if send, ok := e.(*procedure.Send); ok {
				sent = append(sent, send)
			} else {
				effects = append(effects, e)
			}
		}
	}
	for _, f := range h.frames {
		n.Advance(f.Time)
		take()
		switch self {
		case replayPeer(f.To):
			require.Empty(t, sent, "sent before frame %d", f.Frame)
			require.NoError(t, n.Receive(f.Time, replayPeer(f.From), f.PDU), "frame %d", f.Frame)
		case replayPeer(f.From):
			if len(sent) == 0 {
				require.NoError(t, host(f, effects), "frame %d", f.Frame)
				take()
			}
			require.NotEmpty(t, sent, "no %s for frame %d, after %s", f.message.MessageName(), f.Frame, effects)
			assert.Equal(t, replayPeer(f.To), sent[0].Peer, "frame %d", f.Frame)
			assert.Equal(t, f.PDU, replayFreeChoices(t, h, sent[0].PDU), "frame %d: %s", f.Frame, sent[0])
			sent = sent[1:]
		}
	}
	take()
	assert.Empty(t, sent, "sent after the last frame")
	return effects
}

// replayIDBits is that of a home eNB, whose one cell has the node's identity.
const replayIDBits = 28

func (h *replayHandover) enb(t *testing.T, cell s1ap.EUTRANCGI, area s1ap.TAI) *node.RAN {
	enb, err := node.NewRAN(procedure.Config{Type: ie.ENB, IDBits: replayIDBits,
		Cells: []procedure.Cell{{ID: cell.Value().Cell, TAC: area.TAC, PLMNs: []ie.PLMN{cell.PLMNidentity}}}})
	require.NoError(t, err)
	require.NoError(t, enb.Connect(node.Link{Peer: h.mme, Protocol: ie.S1AP}))
	return enb
}

// ue returns the context as the messages before the handover left it.
func (h *replayHandover) ue(t *testing.T, peer procedure.Peer) *procedure.UE {
	require.Len(t, h.setup.ERABToBeSetupListCtxtSUReq, 1)
	erab, answer := h.setup.ERABToBeSetupListCtxtSUReq[0], h.response.ERABSetupListCtxtSURes[0]
	ambr, arp := h.setup.UEaggregateMaximumBitrate, erab.ERABlevelQoSParameters.AllocationRetentionPriority
	return &procedure.UE{
		Connection: procedure.Connection{Peer: peer, CoreID: uint64(h.setup.MMEUES1APID), RANID: uint32(h.setup.ENBUES1APID)},
		Cell:       h.initial.EUTRANCGI.Value(),
		Since:      h.entered.Time,
		AMBR:       procedure.BitRates{Downlink: uint64(ambr.UEaggregateMaximumBitRateDL), Uplink: uint64(ambr.UEaggregateMaximumBitRateUL)},
		Security: procedure.Security{Capabilities: ie.Capabilities{
			EUTRACiphering: ie.AlgorithmsFrom(h.setup.UESecurityCapabilities.EncryptionAlgorithms),
			EUTRAIntegrity: ie.AlgorithmsFrom(h.setup.UESecurityCapabilities.IntegrityProtectionAlgorithms),
		}},
		Sessions: []procedure.Session{{
			ID: uint8(erab.ERABID),
			Tunnels: procedure.Tunnels{
				Uplink:   ie.Tunnel{Address: erab.TransportLayerAddress, TEID: erab.GTPTEID},
				Downlink: ie.Tunnel{Address: answer.TransportLayerAddress, TEID: answer.GTPTEID},
			},
			Flows: []procedure.Flow{{FiveQI: uint16(erab.ERABlevelQoSParameters.QCI), ARP: procedure.ARP{
				Priority:    uint8(arp.PriorityLevel),
				MayPreempt:  arp.PreEmptionCapability == s1ap.PreEmptionCapabilityMayTriggerPreEmption,
				Preemptable: arp.PreEmptionVulnerability == s1ap.PreEmptionVulnerabilityPreEmptable,
			}}},
		}},
	}
}

// chain returns the MME's keys, with zeros for KASME. An MME derives a first NH,
// which it never sends, along with the initial KeNB (TS 33.401 7.2.8.1).
func (h *replayHandover) chain() keys.Chain {
	return keys.Chain{System: keys.EPS, NH: h.setup.SecurityKey}.Next()
}

func (h *replayHandover) targetTunnel() ie.Tunnel {
	admitted := h.acknowledge.ERABAdmittedList[0]
	return ie.Tunnel{Address: admitted.TransportLayerAddress, TEID: admitted.GTPTEID}
}

func (h *replayHandover) pdcpStatus() (status procedure.Status) {
	const snBits = 12
	count := func(c s1ap.COUNTvalue) procedure.Count {
		return procedure.Count{Value: uint32(c.HFN)<<snBits | uint32(c.PDCPSN), SNBits: snBits}
	}
	for _, b := range h.status.ENBStatusTransferTransparentContainer.BearersSubjectToStatusTransferList {
		status.Bearers = append(status.Bearers, procedure.BearerStatus{ID: uint8(b.ERABID), Uplink: count(b.ULCOUNTvalue), Downlink: count(b.DLCOUNTvalue)})
	}
	return status
}

type replayFrame struct {
	capture.Message
	message ie.Message
}

// replayHandover is one recorded handover, and the connection that it started from.
type replayHandover struct {
	frames              []replayFrame // from HANDOVER REQUIRED to UE CONTEXT RELEASE COMPLETE
	source, mme, target procedure.Peer

	entered  replayFrame // that of initial
	initial  *s1ap.InitialUEMessage
	setup    *s1ap.InitialContextSetupRequest
	response *s1ap.InitialContextSetupResponse

	required    *s1ap.HandoverRequired
	toTarget    s1ap.SourceeNBToTargeteNBTransparentContainer
	request     *s1ap.HandoverRequest
	acknowledge *s1ap.HandoverRequestAcknowledge
	toSource    s1ap.TargeteNBToSourceeNBTransparentContainer
	status      *s1ap.ENBStatusTransfer
	notify      *s1ap.HandoverNotify
}

func replayHandovers(t *testing.T) (handovers []*replayHandover) {
	file, err := os.Open(fixture.Shared(t, "real/s1-handover.pcap"))
	require.NoError(t, err)
	defer func() { assert.NoError(t, file.Close()) }()
	h := new(replayHandover)
	for recorded, err := range capture.Messages(file) {
		require.NoError(t, err)
		f := replayFrame{Message: recorded}
		f.message, err = s1ap.Decode(f.PDU)
		require.NoError(t, err)
		h.note(t, f)
		if h.required == nil {
			continue
		}
		h.frames = append(h.frames, f)
		if _, last := f.message.(*s1ap.UEContextReleaseComplete); last {
			require.Len(t, h.frames, 9)
			handovers, h = append(handovers, h), new(replayHandover)
		}
	}
	return handovers
}

func (h *replayHandover) note(t *testing.T, f replayFrame) {
	switch m := f.message.(type) {
	case *s1ap.InitialUEMessage:
		h.initial, h.entered = m, f
	case *s1ap.InitialContextSetupRequest:
		h.setup = m
	case *s1ap.InitialContextSetupResponse:
		h.response = m
	case *s1ap.HandoverRequired:
		h.required, h.source, h.mme = m, replayPeer(f.From), replayPeer(f.To)
		require.NoError(t, h.toTarget.UnmarshalBinary(m.SourceToTargetTransparentContainer))
	case *s1ap.HandoverRequest:
		h.request, h.target = m, replayPeer(f.To)
	case *s1ap.HandoverRequestAcknowledge:
		h.acknowledge = m
		require.NoError(t, h.toSource.UnmarshalBinary(m.TargetToSourceTransparentContainer))
	case *s1ap.ENBStatusTransfer:
		h.status = m
	case *s1ap.HandoverNotify:
		h.notify = m
	}
}

func replayPeer(endpoint netip.AddrPort) procedure.Peer { return procedure.Peer(endpoint.String()) }

func replayTexts(effects []procedure.Effect) (texts []string) {
	for _, e := range effects {
		texts = append(texts, e.String())
	}
	return texts
}

// replayOnly returns the one effect of type E.
func replayOnly[E procedure.Effect](t *testing.T, effects []procedure.Effect) E {
	found := slices.DeleteFunc(slices.Clone(effects), func(e procedure.Effect) bool {
		_, ok := e.(E)
		return !ok
	})
	require.Len(t, found, 1)
	return found[0].(E)
}
