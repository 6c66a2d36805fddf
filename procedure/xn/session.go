package xn

import (
	"fmt"
	"slices"

	"github.com/handover/handover/internal/translate"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

// A session crosses by way of NGAP's setup transfer, so that it is read and written in one place.

func carrySession(d wire.Direction, item *xnap.PDUSessionResourcesToBeSetupItem, t *ngap.PDUSessionResourceSetupRequestTransfer) {
	number(d, &item.PduSessionNetworkInstance, &t.NetworkInstance)
	wire.CarryList(d, (*[]byte)(&item.PDUSessionCommonNetworkInstance), (*[]byte)(&t.CommonNetworkInstance))
	wire.CarryList(d, (*[]byte)(&item.RedundantCommonNetworkInstance), (*[]byte)(&t.RedundantCommonNetworkInstance))
	across(d, &item.PduSessionAMBR, &t.PDUSessionAggregateMaximumBitRate, translate.PDUSessionAggregateMaximumBitRateToXn, translate.PDUSessionAggregateMaximumBitRateToNG)
	across(d, &item.SecurityIndication, &t.SecurityIndication, translate.SecurityIndicationToXn, translate.SecurityIndicationToNG)
	across(d, &item.RedundantULNGUTNLatUPF, &t.RedundantULNGUUPTNLInformation, translate.UPTransportLayerInformationToXn, translate.UPTransportLayerInformationToNG)
	across(d, &item.AdditionalULNGUTNLatUPFList, &t.AdditionalULNGUUPTNLInformation, translate.UPTransportLayerInformationListToXn, translate.UPTransportLayerInformationListToNG)
	across(d, &item.AdditionalRedundantULNGUTNLatUPFList, &t.AdditionalRedundantULNGUUPTNLInformation,
		translate.UPTransportLayerInformationListToXn, translate.UPTransportLayerInformationListToNG)
	across(d, &item.RedundantPDUSessionInformation, &t.RedundantPDUSessionInformation, translate.RedundantPDUSessionInformationToXn, translate.RedundantPDUSessionInformationToNG)
}

func carryFlow(d wire.Direction, item *xnap.QoSFlowsToBeSetupItem, f *ngap.QosFlowSetupRequestItem) {
	number(d, &item.ERABID, &f.ERABID)
	across(d, &item.TSCTrafficCharacteristics, &f.TSCTrafficCharacteristics, translate.TSCTrafficCharacteristicsToXn, translate.TSCTrafficCharacteristicsToNG)
	across(d, &item.RedundantQoSFlowIndicator, &f.RedundantQosFlowIndicator, translate.RedundantQosFlowIndicatorToXn, translate.RedundantQosFlowIndicatorToNG)
	across(d, &item.ECNMarkingorCongestionInformationReportingRequest, &f.ECNMarkingorCongestionInformationReportingRequest,
		translate.ECNMarkingorCongestionInformationReportingRequestToXn, translate.ECNMarkingorCongestionInformationReportingRequestToNG)
}

func writeSession(item *xnap.PDUSessionResourcesToBeSetupItem, s *procedure.Session, d *wire.Departure) error {
	t := wire.WriteSetup(s)
	*item = xnap.PDUSessionResourcesToBeSetupItem{
		PduSessionId: xnap.PDUSessionID(s.ID), SNSSAI: xnap.NewSNSSAI(s.Slice), PduSessionType: xnap.PDUSessionType(s.Type),
		ULNGUTNLatUPF: xnap.NewUPTransportLayerInformation(s.Uplink), SourceDLNGUTNLInformation: tunnel(s.Downlink),
		QosFlowsToBeSetupList: make(xnap.QoSFlowsToBeSetupList, len(s.Flows)), DataforwardinginfofromSource: writeProposal(s, d),
		MBSSessionAssociatedInformation: translate.MBSSessionSetupRequestListToXn(t.MBSSessionSetupRequestList),
	}
	carrySession(wire.Write, item, t)
	for i := range t.QosFlowSetupRequestList {
		from, to := &t.QosFlowSetupRequestList[i], &item.QosFlowsToBeSetupList[i]
		var ok bool
		if to.QosFlowLevelQoSParameters, ok = translate.FlowQoSToXn(&from.QosFlowLevelQosParameters); !ok {
			return fmt.Errorf("session %d flow %d has a QoS that XnAP cannot carry", s.ID, from.QosFlowIdentifier)
		}
		to.QFI = xnap.QoSFlowIdentifier(from.QosFlowIdentifier)
		carryFlow(wire.Write, to, from)
	}
	return nil
}

func readSession(item *xnap.PDUSessionResourcesToBeSetupItem, mbs xnap.MBSSessionInformationList, s *procedure.Session, p *procedure.Plan) bool {
	s.ID, s.Slice = uint8(item.PduSessionId), item.SNSSAI.Value()
	t := ngap.PDUSessionResourceSetupRequestTransfer{
		ULNGUUPTNLInformation: ngap.NewUPTransportLayerInformation(item.ULNGUTNLatUPF.Value()), PDUSessionType: ngap.PDUSessionType(item.PduSessionType),
		QosFlowSetupRequestList:    make(ngap.QosFlowSetupRequestList, len(item.QosFlowsToBeSetupList)),
		MBSSessionSetupRequestList: translate.JoinedMBSSessionsToNG(item.MBSSessionAssociatedInformation, mbs),
	}
	carrySession(wire.Read, item, &t)
	whole := true
	for i := range item.QosFlowsToBeSetupList {
		from, to := &item.QosFlowsToBeSetupList[i], &t.QosFlowSetupRequestList[i]
		qos, ok := translate.FlowQoSToNG(&from.QosFlowLevelQoSParameters)
		to.QosFlowIdentifier, to.QosFlowLevelQosParameters, whole = ngap.QosFlowIdentifier(from.QFI), qos, whole && ok
		carryFlow(wire.Read, from, to)
	}
	whole = wire.ReadSetup(s, &t) && whole
	if info := item.DataforwardinginfofromSource; info != nil {
		readProposal(info, s, p)
	}
	return whole
}

// writeProposal lists a flow that is proposed either way, since XnAP cannot propose the uplink alone.
func writeProposal(s *procedure.Session, d *wire.Departure) *xnap.DataforwardingandOffloadingInfofromSource {
	proposal := wire.Propose(s, d.DAPS)
	if proposal.Downlink|proposal.Uplink == 0 {
		return nil
	}
	return &xnap.DataforwardingandOffloadingInfofromSource{
		QosFlowsToBeForwarded: wire.EachFlow(proposal.Downlink|proposal.Uplink, func(id uint8) xnap.QoSFLowsToBeForwardedItem {
			return xnap.QoSFLowsToBeForwardedItem{QosFlowIdentifier: xnap.QoSFlowIdentifier(id),
				ULForwardingProposal: wire.Flag[xnap.ULForwardingProposal](proposal.Uplink.Has(id)), SourceDLForwardingIPAddress: d.ForwardingAddress(true)}
		}),
		SourceDRBtoQoSFlowMapping: wire.Each(proposal.DRBs, func(drb *procedure.DRB) xnap.DRBToQoSFlowMappingItem {
			item := xnap.DRBToQoSFlowMappingItem{DRBID: xnap.DRBID(drb.ID), QosFlowsList: flowsOf(drb)}
			if slices.Contains(d.DAPS, drb.ID) {
				item.DAPSRequestInfo = new(xnap.DAPSRequestInfo)
			}
			return item
		}),
	}
}

func flowsOf(drb *procedure.DRB) xnap.QoSFlowsList {
	return wire.EachFlow(drb.Flows, func(id uint8) xnap.QoSFlowItem {
		return xnap.QoSFlowItem{QFI: xnap.QoSFlowIdentifier(id), QosFlowMappingIndication: wire.WriteMapping[xnap.QoSFlowMappingIndication](drb, id)}
	})
}

func readProposal(info *xnap.DataforwardingandOffloadingInfofromSource, s *procedure.Session, p *procedure.Plan) {
	for _, item := range info.QosFlowsToBeForwarded {
		if f := s.Flow(wire.Small(item.QosFlowIdentifier)); f != nil {
			f.ForwardDownlink, f.ForwardUplink = item.DLDataforwarding == xnap.DLForwardingDLForwardingProposed, item.ULForwardingProposal != nil
			f.ForwardedFrom, f.ForwardedFromNode = item.SourceDLForwardingIPAddress, item.SourceNodeDLForwardingIPAddress
		}
	}
	for _, item := range info.SourceDRBtoQoSFlowMapping {
		drb := procedure.DRB{ID: wire.Small(item.DRBID)}
		for _, flow := range item.QosFlowsList {
			wire.ReadMapping(&drb, flow.QFI, flow.QosFlowMappingIndication)
		}
		wire.AddDRB(p, s, drb, item.DAPSRequestInfo != nil)
	}
}
