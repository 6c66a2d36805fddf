package wire

import (
	"math"
	"slices"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
)

// The largest identifiers in the root of their types.
const (
	MostQFI  = 63
	MostERAB = 15
)

// ReadFlow returns the flow of an item, which it keeps as its details if it has any.
func ReadFlow(item *ngap.QosFlowSetupRequestItem) procedure.Flow {
	qos := &item.QosFlowLevelQosParameters
	arp := &qos.AllocationAndRetentionPriority
	f := procedure.Flow{
		ID: Small(item.QosFlowIdentifier),
		ARP: procedure.ARP{
			Priority:    uint8(arp.PriorityLevelARP),
			MayPreempt:  arp.PreEmptionCapability == ngap.PreEmptionCapabilityMayTriggerPreEmption,
			Preemptable: arp.PreEmptionVulnerability == ngap.PreEmptionVulnerabilityPreEmptable,
		},
	}
	if item.ERABID != nil && *item.ERABID <= MostERAB {
		f.ERAB, f.HasERAB = uint8(*item.ERABID), true
	}
	if c := qos.QosCharacteristics; c.NonDynamic5QI != nil {
		f.FiveQI = uint16(min(c.NonDynamic5QI.FiveQI, math.MaxUint16))
	} else if c.Dynamic5QI != nil {
		f.FiveQI = uint16(min(orZero(c.Dynamic5QI.FiveQI), math.MaxUint16))
	}
	if gbr := qos.GBRQosInformation; gbr != nil {
		f.GBR = &procedure.GBR{
			Guaranteed: Rates(gbr.GuaranteedFlowBitRateDL, gbr.GuaranteedFlowBitRateUL),
			Maximum:    Rates(gbr.MaximumFlowBitRateDL, gbr.MaximumFlowBitRateUL),
			Notify:     gbr.NotificationControl != nil, Alternatives: readAlternatives(gbr.AlternativeQoSParaSetList),
		}
	}
	if !plain(item) {
		f.Details = item
	}
	return f
}

// plain reports whether a flow's own fields say all that the item does.
func plain(item *ngap.QosFlowSetupRequestItem) bool {
	qos, standard := item.QosFlowLevelQosParameters, item.QosFlowLevelQosParameters.QosCharacteristics.NonDynamic5QI
	if gbr := qos.GBRQosInformation; gbr != nil && (gbr.MaximumPacketLossRateDL != nil || gbr.MaximumPacketLossRateUL != nil ||
		gbr.AlternativeQoSParaSetList != nil || gbr.MonitoringRequestonAvailableBitrate != nil || gbr.Extra != nil) {
		return false
	}
	held := ngap.QosFlowSetupRequestItem{QosFlowIdentifier: item.QosFlowIdentifier, ERABID: item.ERABID}
	held.QosFlowLevelQosParameters = ngap.QosFlowLevelQosParameters{QosCharacteristics: ngap.QosCharacteristics{NonDynamic5QI: standard},
		AllocationAndRetentionPriority: qos.AllocationAndRetentionPriority, GBRQosInformation: qos.GBRQosInformation}
	return standard != nil && *standard == ngap.NonDynamic5QIDescriptor{FiveQI: standard.FiveQI} && *item == held
}

// Rates returns a pair of bit rates.
func Rates[Rate ~uint64](downlink, uplink Rate) procedure.BitRates {
	return procedure.BitRates{Downlink: uint64(downlink), Uplink: uint64(uplink)}
}

func readAlternatives(list ngap.AlternativeQoSParaSetList) []procedure.Alternative {
	return Each(list, func(set *ngap.AlternativeQoSParaSetItem) procedure.Alternative {
		return procedure.Alternative{Index: Small(set.AlternativeQoSParaSetIndex),
			Guaranteed: Rates(orZero(set.GuaranteedFlowBitRateDL), orZero(set.GuaranteedFlowBitRateUL))}
	})
}

// WriteFlow returns a flow's details, with its own fields written over them.
func WriteFlow(f *procedure.Flow) ngap.QosFlowSetupRequestItem {
	item := orZero(f.Details)
	item.QosFlowIdentifier, item.ERABID = ngap.QosFlowIdentifier(f.ID), when(f.HasERAB, ngap.ERABID(f.ERAB))
	qos := &item.QosFlowLevelQosParameters
	qos.AllocationAndRetentionPriority = ngap.AllocationAndRetentionPriority{
		PriorityLevelARP:        ngap.PriorityLevelARP(f.ARP.Priority),
		PreEmptionCapability:    Either[ngap.PreEmptionCapability](!f.ARP.MayPreempt),
		PreEmptionVulnerability: Either[ngap.PreEmptionVulnerability](!f.ARP.Preemptable),
	}
	if c := &qos.QosCharacteristics; c.Dynamic5QI == nil && (c.NonDynamic5QI == nil || c.NonDynamic5QI.FiveQI != ngap.FiveQI(f.FiveQI)) {
		standard := orZero(c.NonDynamic5QI)
		standard.FiveQI = ngap.FiveQI(f.FiveQI)
		*c = ngap.QosCharacteristics{NonDynamic5QI: &standard}
	}
	qos.GBRQosInformation = writeGBR(f.GBR, qos.GBRQosInformation)
	return item
}

func writeGBR(gbr *procedure.GBR, details *ngap.GBRQosInformation) *ngap.GBRQosInformation {
	if gbr == nil {
		return nil
	}
	info := orZero(details)
	info.GuaranteedFlowBitRateDL, info.GuaranteedFlowBitRateUL = ngap.BitRate(gbr.Guaranteed.Downlink), ngap.BitRate(gbr.Guaranteed.Uplink)
	info.MaximumFlowBitRateDL, info.MaximumFlowBitRateUL = ngap.BitRate(gbr.Maximum.Downlink), ngap.BitRate(gbr.Maximum.Uplink)
	info.NotificationControl = Flag[ngap.NotificationControl](gbr.Notify)
	known := info.AlternativeQoSParaSetList
	info.AlternativeQoSParaSetList = Each(gbr.Alternatives, func(a *procedure.Alternative) ngap.AlternativeQoSParaSetItem {
		set := ngap.AlternativeQoSParaSetItem{AlternativeQoSParaSetIndex: ngap.AlternativeQoSParaSetIndex(a.Index)}
		if i := slices.IndexFunc(known, func(k ngap.AlternativeQoSParaSetItem) bool { return Small(k.AlternativeQoSParaSetIndex) == a.Index }); i >= 0 {
			set = known[i]
		}
		if Rates(orZero(set.GuaranteedFlowBitRateDL), orZero(set.GuaranteedFlowBitRateUL)) != a.Guaranteed {
			set.GuaranteedFlowBitRateDL, set.GuaranteedFlowBitRateUL = new(ngap.BitRate(a.Guaranteed.Downlink)), new(ngap.BitRate(a.Guaranteed.Uplink))
		}
		return set
	})
	return &info
}

// Alternative returns the index of the alternative QoS set in force, if one is.
func Alternative[Index ~uint64](f *procedure.Flow) *Index {
	return when(f.Alternative != 0, Index(f.Alternative))
}

// UpdateFlow applies what an SMF has changed of a flow at a path switch, to a copy of its details.
func UpdateFlow(f *procedure.Flow, p ngap.QosFlowParametersItem) {
	item := WriteFlow(f)
	qos := &item.QosFlowLevelQosParameters
	if qos.GBRQosInformation != nil && p.AlternativeQoSParaSetList != nil {
		qos.GBRQosInformation.AlternativeQoSParaSetList = p.AlternativeQoSParaSetList
	}
	if c := &qos.QosCharacteristics; c.Dynamic5QI != nil {
		c.Dynamic5QI = new(*c.Dynamic5QI)
		Carry(Update, &p.CNPacketDelayBudgetDL, &c.Dynamic5QI.CNPacketDelayBudgetDL)
		Carry(Update, &p.CNPacketDelayBudgetUL, &c.Dynamic5QI.CNPacketDelayBudgetUL)
	} else {
		c.NonDynamic5QI = new(*c.NonDynamic5QI)
		Carry(Update, &p.CNPacketDelayBudgetDL, &c.NonDynamic5QI.CNPacketDelayBudgetDL)
		Carry(Update, &p.CNPacketDelayBudgetUL, &c.NonDynamic5QI.CNPacketDelayBudgetUL)
	}
	if tsc := orZero(item.TSCTrafficCharacteristics); tsc.TSCAssistanceInformationDL != nil && p.BurstArrivalTimeDownlink != nil {
		tsc.TSCAssistanceInformationDL = new(*tsc.TSCAssistanceInformationDL)
		tsc.TSCAssistanceInformationDL.BurstArrivalTime, item.TSCTrafficCharacteristics = p.BurstArrivalTimeDownlink, &tsc
	}
	f.Details, f.GBR = &item, ReadFlow(&item).GBR
}
