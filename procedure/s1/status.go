package s1

import (
	"cmp"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
)

// writeCount returns the count in the one form that fits its length.
func writeCount(c procedure.Count) (short *s1ap.COUNTvalue, medium *s1ap.COUNTValueExtended, long *s1ap.COUNTvaluePDCPSNlength18) {
	switch c.SNBits {
	case 12:
		short = new(s1ap.COUNTvalue)
		wire.Split(c, &short.PDCPSN, &short.HFN)
	case 15:
		medium = new(s1ap.COUNTValueExtended)
		wire.Split(c, &medium.PDCPSNExtended, &medium.HFNModified)
	default:
		long = new(s1ap.COUNTvaluePDCPSNlength18)
		wire.Split(c, &long.PDCPSNlength18, &long.HFNforPDCPSNlength18)
	}
	return short, medium, long
}

// readCount takes the longest form: beside it, the mandatory short one means nothing.
func readCount(short *s1ap.COUNTvalue, medium *s1ap.COUNTValueExtended, long *s1ap.COUNTvaluePDCPSNlength18) (c procedure.Count) {
	switch {
	case long != nil:
		return wire.Join(long.PDCPSNlength18, long.HFNforPDCPSNlength18, 18)
	case medium != nil:
		return wire.Join(medium.PDCPSNExtended, medium.HFNModified, 15)
	case short != nil:
		return wire.Join(short.PDCPSN, short.HFN, 12)
	}
	return c
}

func writeBearer(b *procedure.BearerStatus) s1ap.BearersSubjectToStatusTransferItem {
	item := s1ap.BearersSubjectToStatusTransferItem{ERABID: s1ap.ERABID(b.ID)}
	var short *s1ap.COUNTvalue
	if short, item.DLCOUNTValueExtended, item.DLCOUNTValuePDCPSNlength18 = writeCount(b.Downlink); short != nil {
		item.DLCOUNTvalue = *short
	}
	switch short, item.ULCOUNTValueExtended, item.ULCOUNTValuePDCPSNlength18 = writeCount(b.Uplink); {
	case short != nil:
		item.ULCOUNTvalue, item.ReceiveStatusofULPDCPSDUs = *short, b.Received
	case item.ULCOUNTValueExtended != nil:
		item.ReceiveStatusOfULPDCPSDUsExtended = b.Received
	default:
		item.ReceiveStatusOfULPDCPSDUsPDCPSNlength18 = b.Received
	}
	return item
}

func readBearer(item *s1ap.BearersSubjectToStatusTransferItem) procedure.BearerStatus {
	return procedure.BearerStatus{
		ID:       wire.Small(item.ERABID),
		Uplink:   readCount(&item.ULCOUNTvalue, item.ULCOUNTValueExtended, item.ULCOUNTValuePDCPSNlength18),
		Downlink: readCount(&item.DLCOUNTvalue, item.DLCOUNTValueExtended, item.DLCOUNTValuePDCPSNlength18),
		Received: cmp.Or(item.ReceiveStatusOfULPDCPSDUsPDCPSNlength18, item.ReceiveStatusOfULPDCPSDUsExtended, item.ReceiveStatusofULPDCPSDUs),
	}
}

func (source) Status(ids wire.IDs, s procedure.Status) ie.Message {
	core, ran := s1ap.MMEUES1APID(ids.Core), s1ap.ENBUES1APID(ids.RAN)
	if s.Stage == procedure.StageFinal {
		m := &s1ap.ENBStatusTransfer{MMEUES1APID: core, ENBUES1APID: ran}
		m.ENBStatusTransferTransparentContainer.BearersSubjectToStatusTransferList = wire.Each(s.Bearers, writeBearer)
		return m
	}
	m := &s1ap.ENBEarlyStatusTransfer{MMEUES1APID: core, ENBUES1APID: ran}
	c := &m.ENBEarlyStatusTransferTransparentContainer
	for _, b := range s.Bearers { // the first list is mandatory, and is ignored beside the second
		id := s1ap.ERABID(b.ID)
		short, medium, long := writeCount(b.Downlink)
		c.BearersSubjectToEarlyStatusTransferList = append(c.BearersSubjectToEarlyStatusTransferList, s1ap.BearersSubjectToEarlyStatusTransferItem{ERABID: id,
			DLCOUNTPDCPSNlength: s1ap.DLCOUNTPDCPSNlength{DLCOUNTValuePDCPSNlength12: short, DLCOUNTValuePDCPSNlength15: medium, DLCOUNTValuePDCPSNlength18: long}})
		if s.Stage == procedure.StageDiscard {
			c.BearersSubjectToDLDiscardingList = append(c.BearersSubjectToDLDiscardingList, s1ap.BearersSubjectToDLDiscardingItem{ERABID: id,
				DLDiscarding: s1ap.DLDiscarding{DiscardDLCOUNTValuePDCPSNlength12: short, DiscardDLCOUNTValuePDCPSNlength15: medium, DiscardDLCOUNTValuePDCPSNlength18: long}})
		}
	}
	return m
}

func (mme) Relay(message ie.Message, ids wire.IDs) ie.Message {
	core, ran := s1ap.MMEUES1APID(ids.Core), s1ap.ENBUES1APID(ids.RAN)
	if m, final := message.(*s1ap.ENBStatusTransfer); final {
		return &s1ap.MMEStatusTransfer{MMEUES1APID: core, ENBUES1APID: ran, ENBStatusTransferTransparentContainer: m.ENBStatusTransferTransparentContainer}
	}
	return &s1ap.MMEEarlyStatusTransfer{MMEUES1APID: core, ENBUES1APID: ran,
		ENBEarlyStatusTransferTransparentContainer: message.(*s1ap.ENBEarlyStatusTransfer).ENBEarlyStatusTransferTransparentContainer}
}

func (mme) ReadStatus(m ie.Message) procedure.Status { return target{}.ReadStatus(m) }

func (target) ReadStatus(message ie.Message) procedure.Status {
	if m, final := message.(*s1ap.MMEStatusTransfer); final {
		return procedure.Status{Bearers: wire.Each(m.ENBStatusTransferTransparentContainer.BearersSubjectToStatusTransferList, readBearer)}
	}
	c := message.(*s1ap.MMEEarlyStatusTransfer).ENBEarlyStatusTransferTransparentContainer
	if c.BearersSubjectToDLDiscardingList != nil {
		return procedure.Status{Stage: procedure.StageDiscard, Bearers: wire.Each(c.BearersSubjectToDLDiscardingList,
			func(i *s1ap.BearersSubjectToDLDiscardingItem) procedure.BearerStatus {
				d := i.DLDiscarding
				return procedure.BearerStatus{ID: wire.Small(i.ERABID),
					Downlink: readCount(d.DiscardDLCOUNTValuePDCPSNlength12, d.DiscardDLCOUNTValuePDCPSNlength15, d.DiscardDLCOUNTValuePDCPSNlength18)}
			})}
	}
	return procedure.Status{Stage: procedure.StageFirstDownlink, Bearers: wire.Each(c.BearersSubjectToEarlyStatusTransferList,
		func(i *s1ap.BearersSubjectToEarlyStatusTransferItem) procedure.BearerStatus {
			d := i.DLCOUNTPDCPSNlength
			return procedure.BearerStatus{ID: wire.Small(i.ERABID), Downlink: readCount(d.DLCOUNTValuePDCPSNlength12, d.DLCOUNTValuePDCPSNlength15, d.DLCOUNTValuePDCPSNlength18)}
		})}
}
