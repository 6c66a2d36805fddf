package ng

import (
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

func tunnels(downlink, uplink *ngap.UPTransportLayerInformation) procedure.Tunnels {
	return procedure.Tunnels{Downlink: downlink.Value(), Uplink: uplink.Value()}
}

func readForwarding(session uint8, t *ngap.HandoverCommandTransfer) procedure.Forwarding {
	f := procedure.Forwarding{
		Session: session, Tunnels: tunnels(t.DLForwardingUPTNLInformation, t.ULForwardingUPTNLInformation),
		Flows: wire.FlowsIn(t.QosFlowToBeForwardedList, func(i *ngap.QosFlowToBeForwardedItem) ngap.QosFlowIdentifier { return i.QosFlowIdentifier }),
		DRBs: wire.Each(t.DataForwardingResponseDRBList, func(i *ngap.DataForwardingResponseDRBItem) procedure.BearerForwarding {
			return procedure.BearerForwarding{ID: wire.Small(i.DRBID), Tunnels: tunnels(i.DLForwardingUPTNLInformation, i.ULForwardingUPTNLInformation)}
		}),
		ERABs: readERABs(t.DataForwardingResponseERABList),
		Splits: wire.Each(t.AdditionalDLForwardingUPTNLInformation, func(i *ngap.QosFlowPerTNLInformationItem) procedure.SplitForwarding {
			return procedure.SplitForwarding{Flows: associated(i.QosFlowPerTNLInformation.AssociatedQosFlowList),
				Tunnels: tunnels(&i.QosFlowPerTNLInformation.UPTransportLayerInformation, nil)}
		}),
	}
	for i, item := range t.AdditionalULForwardingUPTNLInformation {
		if i == len(f.Splits) {
			f.Splits = append(f.Splits, procedure.SplitForwarding{})
		}
		f.Splits[i].Uplink = item.NGUUPTNLInformation.Value()
	}
	return f
}

func associated(list ngap.AssociatedQosFlowList) procedure.FlowSet {
	return wire.FlowsIn(list, func(i *ngap.AssociatedQosFlowItem) ngap.QosFlowIdentifier { return i.QosFlowIdentifier })
}

func readERABs(list ngap.DataForwardingResponseERABList) []procedure.BearerForwarding {
	return wire.Each(list, func(i *ngap.DataForwardingResponseERABListItem) procedure.BearerForwarding {
		return procedure.BearerForwarding{ID: wire.Small(i.ERABID), Tunnels: tunnels(&i.DLForwardingUPTNLInformation, nil)}
	})
}

func writeERABs(erabs []procedure.BearerForwarding) (list ngap.DataForwardingResponseERABList) {
	for _, b := range erabs {
		if tunnel := wire.Tunnel(b.Downlink); tunnel != nil {
			list = append(list, ngap.DataForwardingResponseERABListItem{ERABID: ngap.ERABID(b.ID), DLForwardingUPTNLInformation: *tunnel})
		}
	}
	return list
}

func writeDRBs(drbs []procedure.BearerForwarding) ngap.DataForwardingResponseDRBList {
	return wire.Each(wire.Open(drbs), func(b *procedure.BearerForwarding) ngap.DataForwardingResponseDRBItem {
		return ngap.DataForwardingResponseDRBItem{DRBID: ngap.DRBID(b.ID),
			DLForwardingUPTNLInformation: wire.Tunnel(b.Downlink), ULForwardingUPTNLInformation: wire.Tunnel(b.Uplink)}
	})
}

func forwardedFlows(flows procedure.FlowSet) ngap.QosFlowToBeForwardedList {
	return wire.EachFlow(flows, func(id uint8) ngap.QosFlowToBeForwardedItem {
		return ngap.QosFlowToBeForwardedItem{QosFlowIdentifier: ngap.QosFlowIdentifier(id)}
	})
}

func perTunnel(tunnel ngap.UPTransportLayerInformation, flows procedure.FlowSet) ngap.QosFlowPerTNLInformationItem {
	return ngap.QosFlowPerTNLInformationItem{QosFlowPerTNLInformation: ngap.QosFlowPerTNLInformation{
		UPTransportLayerInformation: tunnel, AssociatedQosFlowList: wire.AssociatedFlows(&procedure.DRB{Flows: flows})}}
}
