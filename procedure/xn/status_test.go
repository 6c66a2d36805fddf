package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/xnap"
)

func TestStatusCarriesCountsMissingSDUsAndEndMarkers(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	received := new(ie.Bits(0b101, 3))
	status := procedure.Status{Bearers: []procedure.BearerStatus{{ID: 1, Received: received, EndMarkers: procedure.FlowsOf(6),
		Uplink: procedure.Count{Value: 3<<18 | 9, SNBits: 18}, Downlink: procedure.Count{Value: 1<<32 - 2, SNBits: 12}}}}
	require.NoError(t, w.transfer(status))
	assert.Equal(t, xnap.DRBsSubjectToStatusTransferList{{
		DrbID: 1, OldQoSFlowMapULendmarkerexpected: xnap.QoSFlowsList{{QFI: 6}},
		PdcpStatusTransferUL: xnap.DRBBStatusTransferChoice{PDCPSN18bits: &xnap.DRBBStatusTransfer18bitsSN{
			COUNTValue: xnap.COUNTPDCPSN18{PDCPSN18: 9, HFNPDCPSN18: 3}, ReceiveStatusofPDCPSDU: received}},
		PdcpStatusTransferDL: xnap.DRBBStatusTransferChoice{PDCPSN12bits: &xnap.DRBBStatusTransfer12bitsSN{
			COUNTValue: xnap.COUNTPDCPSN12{PDCPSN12: 4094, HFNPDCPSN12: 1<<20 - 1}}},
	}}, tn.Sent[*xnap.SNStatusTransfer](w.Net).DRBsSubjectToStatusTransferList)

	note := new(xnap.MobilityInformation(5))
	altered(w, func(m *xnap.SNStatusTransfer) { m.MobilityInformation = note })
	assert.Equal(t, []procedure.Status{status}, w.statuses(tn.B))
	assert.Equal(t, note, w.plan().UE.FiveGS.MobilityInformation)
}

func TestStatusNeedsAPreparedHandover(t *testing.T) {
	w := newWorld(t)
	w.Start(tn.A, w.ue, w.to(tn.B))
	require.ErrorIs(t, w.transfer(tn.Status(procedure.StageFinal, 1)), procedure.ErrState)
	w.Run()
	require.NoError(t, w.transfer(tn.Status(procedure.StageFinal, 1)))
	require.NoError(t, w.RAN[tn.A].Cancel(w.Now, w.ue, 0))
	require.ErrorIs(t, w.transfer(tn.Status(procedure.StageFinal, 1)), procedure.ErrEnded)
	w.Step("HandoverCancel", "SNStatusTransfer")
	assert.Empty(t, w.statuses(tn.B))
	assert.Empty(t, w.InFlight())
}

func TestKeptSecondaryNodeMakesTheStatusCoverItsDRBs(t *testing.T) {
	w := newWorld(t)
	h := w.to(tn.B)
	secondary := xnap.GlobalNGRANNodeID{GNB: &xnap.GlobalgNBID{PLMNID: tn.PLMN, GNBID: xnap.GNBIDChoice{GNBID: new(ie.Bits(3, 22))}}}
	reference := &xnap.UEContextRefAtSNHORequest{GlobalNGRANNodeID: secondary, SNNGRANnodeUEXnAPID: 8}
	h.Optional.Xn = &xnap.HandoverRequest{UEContextRefAtSNHORequest: reference}
	w.prepareBy(h, func(p *procedure.Plan) {
		assert.Equal(t, reference, p.Source.Xn.UEContextRefAtSNHORequest)
		p.ContextKept, p.Transferred = true, []uint8{4}
	})
	assert.Equal(t, new(xnap.UEContextKeptIndicatorTrue), w.ack().UEContextKeptIndicator)
	assert.Equal(t, xnap.DRBList{4}, w.ack().DRBsTransferredToMN)
	assert.True(t, w.prepared().ContextKept)
	assert.True(t, w.prepared().DirectPath)
	assert.Equal(t, []uint8{4}, w.prepared().Transferred)

	status := tn.Status(procedure.StageFinal, 1)
	require.ErrorContains(t, w.transfer(status), "lacks DRB 4")
	status.Bearers = append(status.Bearers, tn.Status(procedure.StageFinal, 4).Bearers...)
	require.NoError(t, w.transfer(status))
	w.Run()
	assert.Equal(t, []procedure.Status{status}, w.statuses(tn.B))
}

func TestEarlyStatusNamesItsStage(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.withDAPS(1))
	count := xnap.DLCountChoice{Count12bits: &xnap.COUNTPDCPSN12{PDCPSN12: 70_000 % 4096, HFNPDCPSN12: 70_000 / 4096}}
	require.NoError(t, w.transfer(tn.Status(procedure.StageFirstDownlink, 1)))
	assert.Equal(t, &xnap.FirstDLCount{DRBsSubjectToEarlyStatusTransfer: xnap.DRBsSubjectToEarlyStatusTransferList{{DrbID: 1, DlCount: count}}},
		tn.Sent[*xnap.EarlyStatusTransfer](w.Net).ProcedureStage.FirstDLCount)
	require.NoError(t, w.transfer(tn.Status(procedure.StageDiscard, 1)))
	assert.Equal(t, &xnap.DLDiscarding{DRBsSubjectToDLDiscarding: xnap.DRBsSubjectToDLDiscardingList{{DrbID: 1, DlCount: count}}},
		tn.Sent[*xnap.EarlyStatusTransfer](w.Net).ProcedureStage.DLDiscarding)
}

func TestEarlyStatusOfAPlainHandoverIsIgnored(t *testing.T) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	require.NoError(t, w.transfer(tn.Status(procedure.StageFirstDownlink, 1)))
	w.Step("EarlyStatusTransfer")
	assert.Empty(t, w.statuses(tn.B))
	assert.Empty(t, w.InFlight())
}
