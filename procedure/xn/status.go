package xn

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

func writeCount(c procedure.Count) (choice xnap.DLCountChoice) {
	if c.SNBits == 12 {
		choice.Count12bits = new(xnap.COUNTPDCPSN12)
		wire.Split(c, &choice.Count12bits.PDCPSN12, &choice.Count12bits.HFNPDCPSN12)
	} else {
		choice.Count18bits = new(xnap.COUNTPDCPSN18)
		wire.Split(c, &choice.Count18bits.PDCPSN18, &choice.Count18bits.HFNPDCPSN18)
	}
	return choice
}

func readCount(choice xnap.DLCountChoice) (c procedure.Count) {
	if short, long := choice.Count12bits, choice.Count18bits; short != nil {
		return wire.Join(short.PDCPSN12, short.HFNPDCPSN12, 12)
	} else if long != nil {
		return wire.Join(long.PDCPSN18, long.HFNPDCPSN18, 18)
	}
	return c
}

func writeDirection(c procedure.Count, received *ie.BitString) xnap.DRBBStatusTransferChoice {
	count := writeCount(c)
	if count.Count12bits != nil {
		return xnap.DRBBStatusTransferChoice{PDCPSN12bits: &xnap.DRBBStatusTransfer12bitsSN{COUNTValue: *count.Count12bits, ReceiveStatusofPDCPSDU: received}}
	}
	return xnap.DRBBStatusTransferChoice{PDCPSN18bits: &xnap.DRBBStatusTransfer18bitsSN{COUNTValue: *count.Count18bits, ReceiveStatusofPDCPSDU: received}}
}

func readDirection(choice xnap.DRBBStatusTransferChoice) (c procedure.Count, received *ie.BitString) {
	if short, long := choice.PDCPSN12bits, choice.PDCPSN18bits; short != nil {
		return readCount(xnap.DLCountChoice{Count12bits: &short.COUNTValue}), short.ReceiveStatusofPDCPSDU
	} else if long != nil {
		return readCount(xnap.DLCountChoice{Count18bits: &long.COUNTValue}), long.ReceiveStatusofPDCPSDU
	}
	return c, nil
}

func writeEarly[Item xnap.DRBsSubjectToEarlyStatusTransferItem | xnap.DRBsSubjectToDLDiscardingItem](b *procedure.BearerStatus) Item {
	return Item(xnap.DRBsSubjectToDLDiscardingItem{DrbID: xnap.DRBID(b.ID), DlCount: writeCount(b.Downlink)})
}

func readEarly[Item xnap.DRBsSubjectToEarlyStatusTransferItem | xnap.DRBsSubjectToDLDiscardingItem](item *Item) procedure.BearerStatus {
	i := xnap.DRBsSubjectToDLDiscardingItem(*item)
	return procedure.BearerStatus{ID: wire.Small(i.DrbID), Downlink: readCount(i.DlCount)}
}

func writeStatus(source, target xnap.NGRANnodeUEXnAPID, s procedure.Status) ie.Message {
	if s.Stage == procedure.StageFinal {
		return &xnap.SNStatusTransfer{SourceNGRANnodeUEXnAPID: source, TargetNGRANnodeUEXnAPID: target,
			DRBsSubjectToStatusTransferList: wire.Each(s.Bearers, func(b *procedure.BearerStatus) xnap.DRBsSubjectToStatusTransferItem {
				return xnap.DRBsSubjectToStatusTransferItem{DrbID: xnap.DRBID(b.ID), PdcpStatusTransferUL: writeDirection(b.Uplink, b.Received),
					PdcpStatusTransferDL: writeDirection(b.Downlink, nil), OldQoSFlowMapULendmarkerexpected: flowsOf(&procedure.DRB{Flows: b.EndMarkers})}
			})}
	}
	m := &xnap.EarlyStatusTransfer{SourceNGRANnodeUEXnAPID: source, TargetNGRANnodeUEXnAPID: target}
	if s.Stage == procedure.StageFirstDownlink {
		m.ProcedureStage.FirstDLCount = &xnap.FirstDLCount{DRBsSubjectToEarlyStatusTransfer: wire.Each(s.Bearers, writeEarly[xnap.DRBsSubjectToEarlyStatusTransferItem])}
	} else {
		m.ProcedureStage.DLDiscarding = &xnap.DLDiscarding{DRBsSubjectToDLDiscarding: wire.Each(s.Bearers, writeEarly[xnap.DRBsSubjectToDLDiscardingItem])}
	}
	return m
}

func readStatus(m *xnap.SNStatusTransfer) procedure.Status {
	return procedure.Status{Bearers: wire.Each(m.DRBsSubjectToStatusTransferList, func(item *xnap.DRBsSubjectToStatusTransferItem) procedure.BearerStatus {
		b := procedure.BearerStatus{ID: wire.Small(item.DrbID),
			EndMarkers: wire.FlowsIn(item.OldQoSFlowMapULendmarkerexpected, func(i *xnap.QoSFlowItem) xnap.QoSFlowIdentifier { return i.QFI })}
		b.Uplink, b.Received = readDirection(item.PdcpStatusTransferUL)
		b.Downlink, _ = readDirection(item.PdcpStatusTransferDL)
		return b
	})}
}

func readEarlyStatus(m *xnap.EarlyStatusTransfer) (s procedure.Status) {
	if first, discard := m.ProcedureStage.FirstDLCount, m.ProcedureStage.DLDiscarding; first != nil {
		s.Stage, s.Bearers = procedure.StageFirstDownlink, wire.Each(first.DRBsSubjectToEarlyStatusTransfer, readEarly)
	} else if discard != nil {
		s.Stage, s.Bearers = procedure.StageDiscard, wire.Each(discard.DRBsSubjectToDLDiscarding, readEarly)
	}
	return s
}
