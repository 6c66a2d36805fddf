package xn

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/translate"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

func tunnel(t ie.Tunnel) *xnap.UPTransportLayerInformation {
	if t.IsZero() {
		return nil
	}
	return new(xnap.NewUPTransportLayerInformation(t))
}

func tunnels(downlink, uplink *xnap.UPTransportLayerInformation) procedure.Tunnels {
	return procedure.Tunnels{Downlink: downlink.Value(), Uplink: uplink.Value()}
}

func forwardingInfo(t procedure.Tunnels, flows procedure.FlowSet) xnap.DataForwardingInfoFromTargetNGRANnode {
	return xnap.DataForwardingInfoFromTargetNGRANnode{
		PduSessionLevelDLDataForwardingInfo: tunnel(t.Downlink), PduSessionLevelULDataForwardingInfo: tunnel(t.Uplink),
		QosFlowsAcceptedForDataForwardingList: wire.EachFlow(flows, func(id uint8) xnap.QoSFLowsAcceptedToBeForwardedItem {
			return xnap.QoSFLowsAcceptedToBeForwardedItem{QosFlowIdentifier: xnap.QoSFlowIdentifier(id)}
		}),
	}
}

// writeForwarding returns nil if nothing is forwarded. XnAP has no tunnel without a flow.
func writeForwarding(f *procedure.Forwarding) (main *xnap.DataForwardingInfoFromTargetNGRANnode, splits xnap.SecondarydataForwardingInfoFromTargetList) {
	if !wire.HasTunnel(f) {
		return nil, nil
	}
	if drbs := wire.Open(f.DRBs); f.Flows != 0 && (f.Tunnels != procedure.Tunnels{} || len(drbs) > 0) {
		main = new(forwardingInfo(f.Tunnels, f.Flows))
		main.DataForwardingResponseDRBItemList = wire.Each(drbs, func(b *procedure.BearerForwarding) xnap.DataForwardingResponseDRBItem {
			return xnap.DataForwardingResponseDRBItem{DRBID: xnap.DRBID(b.ID), DlForwardingUPTNL: tunnel(b.Downlink), UlForwardingUPTNL: tunnel(b.Uplink)}
		})
	}
	return main, wire.Each(f.Splits, func(s *procedure.SplitForwarding) xnap.SecondarydataForwardingInfoFromTargetItem {
		return xnap.SecondarydataForwardingInfoFromTargetItem{SecondarydataForwardingInfoFromTarget: forwardingInfo(s.Tunnels, s.Flows)}
	})
}

func readSplit(r *procedure.Reply, info *xnap.DataForwardingInfoFromTargetNGRANnode) procedure.SplitForwarding {
	r.DirectPath = r.DirectPath || info.DirectForwardingPathAvailability != nil
	return procedure.SplitForwarding{
		Tunnels: tunnels(info.PduSessionLevelDLDataForwardingInfo, info.PduSessionLevelULDataForwardingInfo),
		Flows: wire.FlowsIn(info.QosFlowsAcceptedForDataForwardingList,
			func(i *xnap.QoSFLowsAcceptedToBeForwardedItem) xnap.QoSFlowIdentifier { return i.QosFlowIdentifier }),
	}
}

// readForwarding adds a session's forwarding to r, if it has any.
func readForwarding(r *procedure.Reply, session xnap.PDUSessionID, main *xnap.DataForwardingInfoFromTargetNGRANnode, splits xnap.SecondarydataForwardingInfoFromTargetList) {
	f := procedure.Forwarding{Session: uint8(session), Splits: wire.Each(splits, func(i *xnap.SecondarydataForwardingInfoFromTargetItem) procedure.SplitForwarding {
		return readSplit(r, &i.SecondarydataForwardingInfoFromTarget)
	})}
	if main != nil {
		whole := readSplit(r, main)
		f.Tunnels, f.Flows = whole.Tunnels, whole.Flows
		f.DRBs = wire.Each(main.DataForwardingResponseDRBItemList, func(i *xnap.DataForwardingResponseDRBItem) procedure.BearerForwarding {
			return procedure.BearerForwarding{ID: wire.Small(i.DRBID), Tunnels: tunnels(i.DlForwardingUPTNL, i.UlForwardingUPTNL)}
		})
	}
	if wire.HasTunnel(&f) {
		r.Forwarding = append(r.Forwarding, f)
	}
}

func writeReply(p *procedure.Plan) *xnap.HandoverRequestAcknowledge {
	return &xnap.HandoverRequestAcknowledge{
		Target2SourceNGRANnodeTranspContainer: p.RRC, UEContextKeptIndicator: wire.Flag[xnap.UEContextKeptIndicator](p.ContextKept),
		DRBsTransferredToMN:               wire.Each(p.Transferred, func(id *uint8) xnap.DRBID { return xnap.DRBID(*id) }),
		MBSSessionInformationResponseList: translate.MBSActiveSessionInformationTargettoSourceListToXn(p.MBS),
		PDUSetbasedHandlingIndicator:      pduSetHandling(p.UE),
		PDUSessionResourcesAdmittedList: wire.Each(p.UE.Sessions, func(s *procedure.Session) xnap.PDUSessionResourcesAdmittedItem {
			return xnap.PDUSessionResourcesAdmittedItem{PduSessionId: xnap.PDUSessionID(s.ID), PduSessionResourceAdmittedInfo: admitted(p, s)}
		}),
		PDUSessionResourcesNotAdmittedList: wire.LostSessions(p.Lost, func(session uint8, cause procedure.Cause) xnap.PDUSessionResourcesNotAdmittedItem {
			return xnap.PDUSessionResourcesNotAdmittedItem{PduSessionId: xnap.PDUSessionID(session), Cause: new(cause.XnAP())}
		}),
		DAPSResponseInfoList: wire.Each(p.DAPS, func(d *procedure.DAPSAnswer) xnap.DAPSResponseInfoItem {
			return xnap.DAPSResponseInfoItem{DrbID: xnap.DRBID(d.Bearer), DapsResponseIndicator: wire.Either[xnap.DAPSResponseInfoItemDapsResponseIndicator](d.Accepted)}
		}),
	}
}

// pduSetHandling says for the whole UE what the host says of each session.
func pduSetHandling(ue *procedure.UE) *xnap.PDUSetbasedHandlingIndicator {
	return wire.Flag[xnap.PDUSetbasedHandlingIndicator](slices.ContainsFunc(ue.Sessions, func(s procedure.Session) bool {
		return s.Details != nil && s.Details.PDUSetHandling != nil
	}))
}

func admitted(p *procedure.Plan, s *procedure.Session) xnap.PDUSessionResourceAdmittedInfo {
	info := xnap.PDUSessionResourceAdmittedInfo{
		QosFlowsAdmittedList: wire.Each(s.Flows, func(f *procedure.Flow) xnap.QoSFlowsAdmittedItem {
			return xnap.QoSFlowsAdmittedItem{QFI: xnap.QoSFlowIdentifier(f.ID), CurrentQoSParaSetIndex: wire.Alternative[xnap.QoSParaSetIndex](f)}
		}),
		QosFlowsNotAdmittedList: wire.LostFlows(p.Lost, s.ID, func(flow uint8, cause procedure.Cause) xnap.QoSFlowwithCauseItem {
			return xnap.QoSFlowwithCauseItem{QFI: xnap.QoSFlowIdentifier(flow), Cause: new(cause.XnAP())}
		}),
	}
	info.DataForwardingInfoFromTarget, info.SecondarydataForwardingInfoFromTargetList = writeForwarding(p.ForwardingOf(s.ID))
	if main := info.DataForwardingInfoFromTarget; main != nil {
		main.DirectForwardingPathAvailability = wire.Flag[xnap.DirectForwardingPathAvailability](p.DirectPath)
	}
	return info
}

func readCause(c *xnap.Cause) procedure.Cause {
	if c == nil {
		return procedure.CauseUnspecified
	}
	return procedure.CauseFromXnAP(*c)
}

func readReply(m *xnap.HandoverRequestAcknowledge) procedure.Reply {
	r := procedure.Reply{
		RRC: m.Target2SourceNGRANnodeTranspContainer, ContextKept: m.UEContextKeptIndicator != nil,
		Transferred: wire.Each(m.DRBsTransferredToMN, func(id *xnap.DRBID) uint8 { return wire.Small(*id) }),
		MBS:         translate.MBSActiveSessionInformationTargettoSourceListToNG(m.MBSSessionInformationResponseList),
		Lost: wire.Each(m.PDUSessionResourcesNotAdmittedList, func(i *xnap.PDUSessionResourcesNotAdmittedItem) procedure.Loss {
			return procedure.Loss{Session: uint8(i.PduSessionId), Cause: readCause(i.Cause)}
		}),
		DAPS: wire.Each(m.DAPSResponseInfoList, func(i *xnap.DAPSResponseInfoItem) procedure.DAPSAnswer {
			return procedure.DAPSAnswer{Bearer: wire.Small(i.DrbID), Accepted: i.DapsResponseIndicator == xnap.DAPSResponseInfoItemDapsResponseIndicatorDAPSHOAccepted}
		}),
	}
	for _, item := range m.PDUSessionResourcesAdmittedList {
		info := item.PduSessionResourceAdmittedInfo
		readForwarding(&r, item.PduSessionId, info.DataForwardingInfoFromTarget, info.SecondarydataForwardingInfoFromTargetList)
		for _, flow := range info.QosFlowsNotAdmittedList {
			r.Lost = append(r.Lost, procedure.Loss{Session: uint8(item.PduSessionId), Flow: new(wire.Small(flow.QFI)), Cause: readCause(flow.Cause)})
		}
	}
	return r
}

// writeAddresses returns nil if nothing is forwarded.
func writeAddresses(p *procedure.Plan) *xnap.XnUAddressIndication {
	m := &xnap.XnUAddressIndication{MBSSessionInformationResponseList: translate.MBSActiveSessionInformationTargettoSourceListToXn(p.MBS),
		PDUSetbasedHandlingIndicator: pduSetHandling(p.UE)}
	for i := range p.Forwarding {
		if main, splits := writeForwarding(&p.Forwarding[i]); main != nil || splits != nil {
			m.XnUAddressInfoperPDUSessionList = append(m.XnUAddressInfoperPDUSessionList, xnap.XnUAddressInfoperPDUSessionItem{
				PduSessionID: xnap.PDUSessionID(p.Forwarding[i].Session), DataForwardingInfoFromTargetNGRANnode: main, SecondarydataForwardingInfoFromTargetList: splits})
		}
	}
	switch {
	case m.XnUAddressInfoperPDUSessionList != nil:
	case m.MBSSessionInformationResponseList == nil:
		return nil
	default: // the list of sessions is mandatory, and the indicator says to pass over it
		m.XnUAddressInfoperPDUSessionList = xnap.XnUAddressInfoperPDUSessionList{{PduSessionID: xnap.PDUSessionID(p.UE.Sessions[0].ID)}}
		m.MBSDataForwardingIndicator = new(xnap.MBSDataForwardingIndicator)
	}
	return m
}

func readAddresses(m *xnap.XnUAddressIndication) procedure.Reply {
	r := procedure.Reply{MBS: translate.MBSActiveSessionInformationTargettoSourceListToNG(m.MBSSessionInformationResponseList)}
	if m.MBSDataForwardingIndicator != nil {
		return r
	}
	for _, item := range m.XnUAddressInfoperPDUSessionList {
		readForwarding(&r, item.PduSessionID, item.DataForwardingInfoFromTargetNGRANnode, item.SecondarydataForwardingInfoFromTargetList)
	}
	return r
}
