package ng

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

func writeCount(c procedure.Count) (short *ngap.COUNTValueForPDCPSN12, long *ngap.COUNTValueForPDCPSN18) {
	if c.SNBits == 12 {
		short = new(ngap.COUNTValueForPDCPSN12)
		wire.Split(c, &short.PDCPSN12, &short.HFNPDCPSN12)
	} else {
		long = new(ngap.COUNTValueForPDCPSN18)
		wire.Split(c, &long.PDCPSN18, &long.HFNPDCPSN18)
	}
	return short, long
}

func readCount(short *ngap.COUNTValueForPDCPSN12, long *ngap.COUNTValueForPDCPSN18) (c procedure.Count) {
	if short != nil {
		return wire.Join(short.PDCPSN12, short.HFNPDCPSN12, 12)
	}
	if long != nil {
		return wire.Join(long.PDCPSN18, long.HFNPDCPSN18, 18)
	}
	return c
}

func writeDownlink(c procedure.Count) ngap.DRBStatusDL {
	short, long := writeCount(c)
	if short != nil {
		return ngap.DRBStatusDL{DRBStatusDL12: &ngap.DRBStatusDL12{DLCOUNTValue: *short}}
	}
	return ngap.DRBStatusDL{DRBStatusDL18: &ngap.DRBStatusDL18{DLCOUNTValue: *long}}
}

func readDownlink(s ngap.DRBStatusDL) (c procedure.Count) {
	if s.DRBStatusDL12 != nil {
		return readCount(&s.DRBStatusDL12.DLCOUNTValue, nil)
	}
	if s.DRBStatusDL18 != nil {
		return readCount(nil, &s.DRBStatusDL18.DLCOUNTValue)
	}
	return c
}

func writeBearer(b *procedure.BearerStatus) ngap.DRBsSubjectToStatusTransferItem {
	item := ngap.DRBsSubjectToStatusTransferItem{DRBID: ngap.DRBID(b.ID), DRBStatusDL: writeDownlink(b.Downlink),
		OldAssociatedQosFlowListULendmarkerexpected: wire.AssociatedFlows(&procedure.DRB{Flows: b.EndMarkers})}
	if short, long := writeCount(b.Uplink); short != nil {
		item.DRBStatusUL.DRBStatusUL12 = &ngap.DRBStatusUL12{ULCOUNTValue: *short, ReceiveStatusOfULPDCPSDUs: b.Received}
	} else {
		item.DRBStatusUL.DRBStatusUL18 = &ngap.DRBStatusUL18{ULCOUNTValue: *long, ReceiveStatusOfULPDCPSDUs: b.Received}
	}
	return item
}

func readBearer(item *ngap.DRBsSubjectToStatusTransferItem) procedure.BearerStatus {
	b := procedure.BearerStatus{ID: wire.Small(item.DRBID), Downlink: readDownlink(item.DRBStatusDL),
		EndMarkers: associated(item.OldAssociatedQosFlowListULendmarkerexpected)}
	if short, long := item.DRBStatusUL.DRBStatusUL12, item.DRBStatusUL.DRBStatusUL18; short != nil {
		b.Uplink, b.Received = readCount(&short.ULCOUNTValue, nil), short.ReceiveStatusOfULPDCPSDUs
	} else if long != nil {
		b.Uplink, b.Received = readCount(nil, &long.ULCOUNTValue), long.ReceiveStatusOfULPDCPSDUs
	}
	return b
}

func (source) Status(ids wire.IDs, s procedure.Status) ie.Message {
	core, ran := ngap.AMFUENGAPID(ids.Core), ngap.RANUENGAPID(ids.RAN)
	if s.Stage == procedure.StageFinal {
		m := &ngap.UplinkRANStatusTransfer{AMFUENGAPID: core, RANUENGAPID: ran}
		m.RANStatusTransferTransparentContainer.DRBsSubjectToStatusTransferList = wire.Each(s.Bearers, writeBearer)
		return m
	}
	m := &ngap.UplinkRANEarlyStatusTransfer{AMFUENGAPID: core, RANUENGAPID: ran}
	if stage := &m.EarlyStatusTransferTransparentContainer.ProcedureStage; s.Stage == procedure.StageFirstDownlink {
		stage.FirstDLCount = &ngap.FirstDLCount{DRBsSubjectToEarlyStatusTransfer: wire.Each(s.Bearers,
			func(b *procedure.BearerStatus) ngap.DRBsSubjectToEarlyStatusTransferItem {
				return ngap.DRBsSubjectToEarlyStatusTransferItem{DRBID: ngap.DRBID(b.ID), FirstDLCOUNT: writeDownlink(b.Downlink)}
			})}
	} else {
		stage.DLDiscarding = &ngap.DLDiscarding{DRBsSubjectToDLDiscarding: wire.Each(s.Bearers,
			func(b *procedure.BearerStatus) ngap.DRBsSubjectToDLDiscardingItem {
				short, long := writeCount(b.Downlink)
				return ngap.DRBsSubjectToDLDiscardingItem{DrbID: ngap.DRBID(b.ID), DlCount: ngap.DLCountChoice{Count12bits: short, Count18bits: long}}
			})}
	}
	return m
}

func (amfDialect) Relay(message ie.Message, ids wire.IDs) ie.Message {
	core, ran := ngap.AMFUENGAPID(ids.Core), ngap.RANUENGAPID(ids.RAN)
	if m, final := message.(*ngap.UplinkRANStatusTransfer); final {
		return &ngap.DownlinkRANStatusTransfer{AMFUENGAPID: core, RANUENGAPID: ran, RANStatusTransferTransparentContainer: m.RANStatusTransferTransparentContainer}
	}
	return &ngap.DownlinkRANEarlyStatusTransfer{AMFUENGAPID: core, RANUENGAPID: ran,
		EarlyStatusTransferTransparentContainer: message.(*ngap.UplinkRANEarlyStatusTransfer).EarlyStatusTransferTransparentContainer}
}

func (amfDialect) ReadStatus(m ie.Message) procedure.Status { return target{}.ReadStatus(m) }

func (target) ReadStatus(message ie.Message) (s procedure.Status) {
	if m, final := message.(*ngap.DownlinkRANStatusTransfer); final {
		return procedure.Status{Bearers: wire.Each(m.RANStatusTransferTransparentContainer.DRBsSubjectToStatusTransferList, readBearer)}
	}
	switch stage := message.(*ngap.DownlinkRANEarlyStatusTransfer).EarlyStatusTransferTransparentContainer.ProcedureStage; {
	case stage.FirstDLCount != nil:
		s.Stage, s.Bearers = procedure.StageFirstDownlink, wire.Each(stage.FirstDLCount.DRBsSubjectToEarlyStatusTransfer,
			func(i *ngap.DRBsSubjectToEarlyStatusTransferItem) procedure.BearerStatus {
				return procedure.BearerStatus{ID: wire.Small(i.DRBID), Downlink: readDownlink(i.FirstDLCOUNT)}
			})
	case stage.DLDiscarding != nil:
		s.Stage, s.Bearers = procedure.StageDiscard, wire.Each(stage.DLDiscarding.DRBsSubjectToDLDiscarding,
			func(i *ngap.DRBsSubjectToDLDiscardingItem) procedure.BearerStatus {
				return procedure.BearerStatus{ID: wire.Small(i.DrbID), Downlink: readCount(i.DlCount.Count12bits, i.DlCount.Count18bits)}
			})
	}
	return s
}
