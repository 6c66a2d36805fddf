package ng

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

func (target) Acknowledge(p *procedure.Plan, r wire.Report) (ie.Message, error) {
	container, err := (&ngap.TargetNGRANNodeToSourceNGRANNodeTransparentContainer{
		RRCContainer: p.RRC, DirectForwardingPathAvailability: wire.Flag[ngap.DirectForwardingPathAvailability](p.DirectPath),
		MBSActiveSessionInformationTargettoSourceList: p.MBS, NGAPIESupportInformationResponseList: p.Support,
		DAPSResponseInfoList: wire.Each(p.DAPS, func(d *procedure.DAPSAnswer) ngap.DAPSResponseInfoItem {
			return ngap.DAPSResponseInfoItem{DRBID: ngap.DRBID(d.Bearer),
				DAPSResponseInfo: ngap.DAPSResponseInfo{Dapsresponseindicator: wire.Either[ngap.DAPSResponseInfoDapsresponseindicator](d.Accepted)}}
		}),
	}).MarshalBinary()
	m := &ngap.HandoverRequestAcknowledge{
		AMFUENGAPID: ngap.AMFUENGAPID(p.UE.CoreID), RANUENGAPID: ngap.RANUENGAPID(p.UE.RANID),
		TargetToSourceTransparentContainer: container, CriticalityDiagnostics: r.NGAP(),
		RedCapIndication: wire.Flag[ngap.RedCapIndication](p.RedCap), ERedCapIndication: wire.Flag[ngap.ERedCapIndication](p.ERedCap),
		PDUSessionResourceAdmittedList: wire.Each(p.UE.Sessions, func(s *procedure.Session) ngap.PDUSessionResourceAdmittedItem {
			return ngap.PDUSessionResourceAdmittedItem{PDUSessionID: ngap.PDUSessionID(s.ID), HandoverRequestAcknowledgeTransfer: ngap.Contain(admitted(p, s))}
		}),
		PDUSessionResourceFailedToSetupListHOAck: wire.LostSessions(p.Lost, func(session uint8, cause procedure.Cause) ngap.PDUSessionResourceFailedToSetupItemHOAck {
			return ngap.PDUSessionResourceFailedToSetupItemHOAck{PDUSessionID: ngap.PDUSessionID(session),
				HandoverResourceAllocationUnsuccessfulTransfer: ngap.Contain(refused(p, session, cause))}
		}),
	}
	if p.InterSystem && len(p.Cell.CAGs) > 0 {
		m.NPNAccessInformation = &ngap.NPNAccessInformation{PNINPNAccessInformation: cagsOf(p.Cell)}
	}
	return m, err
}

func cagsOf(cell *procedure.Cell) ngap.CellCAGList {
	return wire.Each(cell.CAGs, func(id *uint32) ngap.CAGID { return ngap.CAGID(*id) })
}

func admitted(p *procedure.Plan, s *procedure.Session) *ngap.HandoverRequestAcknowledgeTransfer {
	f := p.ForwardingOf(s.ID)
	forwarded := wire.Accepted(f, s)
	t := &ngap.HandoverRequestAcknowledgeTransfer{
		DLNGUUPTNLInformation: ngap.NewUPTransportLayerInformation(s.Downlink), QosFlowSetupResponseList: setUp(s, ownFlows(s), forwarded),
		QosFlowFailedToSetupList: wire.LostFlows(p.Lost, s.ID, func(flow uint8, cause procedure.Cause) ngap.QosFlowWithCauseItem {
			return ngap.QosFlowWithCauseItem{QosFlowIdentifier: ngap.QosFlowIdentifier(flow), Cause: cause.NGAP()}
		}),
	}
	if s.Policy != nil {
		t.SecurityResult = new(securityResult(s.Protection))
	}
	if s.Redundant != nil {
		t.RedundantDLNGUUPTNLInformation = wire.Tunnel(s.Redundant.Downlink)
	}
	if s.Details != nil {
		t.UsedRSNInformation, t.GlobalRANNodeID, t.MBSSupportIndicator = s.Details.UsedRedundancy, secondaryNode(s), s.Details.MBSSupport
		t.PDUSetbasedHandlingIndicator, t.ECNMarkingorCongestionInformationReportingStatus = s.Details.PDUSetHandling, s.Details.Congestion
	}
	var splits []procedure.SplitForwarding
	if f != nil {
		t.DLForwardingUPTNLInformation, t.ULForwardingUPTNLInformation = wire.Tunnel(f.Downlink), wire.Tunnel(f.Uplink)
		t.DataForwardingResponseDRBList, t.DataForwardingResponseERABList, splits = writeDRBs(f.DRBs), writeERABs(f.ERABs), f.Splits
	}
	for _, split := range splits {
		t.AdditionalULForwardingUPTNLInformation = wire.AppendTunnel(t.AdditionalULForwardingUPTNLInformation, split.Uplink, nil)
	}
	for _, split := range s.Splits {
		if split.Flows == 0 {
			continue
		}
		item := ngap.AdditionalDLUPTNLInformationForHOItem{
			AdditionalDLNGUUPTNLInformation: ngap.NewUPTransportLayerInformation(split.Downlink), AdditionalQosFlowSetupResponseList: setUp(s, split.Flows, forwarded),
			AdditionalRedundantDLNGUUPTNLInformation: wire.Tunnel(split.Redundant.Downlink),
		}
		if i := slices.IndexFunc(splits, func(f procedure.SplitForwarding) bool { return f.Flows&split.Flows != 0 }); i >= 0 {
			item.AdditionalDLForwardingUPTNLInformation = wire.Tunnel(splits[i].Downlink)
		}
		t.AdditionalDLUPTNLInformationForHOList = append(t.AdditionalDLUPTNLInformationForHOList, item)
	}
	return t
}

// setUp lists some of a session's flows, in the order of the request.
func setUp(s *procedure.Session, flows, forwarded procedure.FlowSet) ngap.QosFlowListWithDataForwarding {
	list := make(ngap.QosFlowListWithDataForwarding, 0, flows.Len())
	for i := range s.Flows {
		if f := &s.Flows[i]; flows.Has(f.ID) {
			list = append(list, ngap.QosFlowItemWithDataForwarding{QosFlowIdentifier: ngap.QosFlowIdentifier(f.ID),
				DataForwardingAccepted: wire.Flag[ngap.DataForwardingAccepted](forwarded.Has(f.ID)),
				CurrentQoSParaSetIndex: wire.Alternative[ngap.AlternativeQoSParaSetIndex](f)})
		}
	}
	return list
}

// refused also tells the SMF which of its IEs were at fault.
func refused(p *procedure.Plan, session uint8, cause procedure.Cause) *ngap.HandoverResourceAllocationUnsuccessfulTransfer {
	t := &ngap.HandoverResourceAllocationUnsuccessfulTransfer{Cause: cause.NGAP()}
	for _, item := range p.Request.(*ngap.HandoverRequest).PDUSessionResourceSetupListHOReq {
		if uint8(item.PDUSessionID) != session || cause != procedure.CauseSyntaxErrorReject {
			continue
		}
		if request, _ := item.HandoverRequestTransfer.Get(); request.Extra != nil {
			t.CriticalityDiagnostics = wire.Report{Findings: request.Extra.Findings}.NGAP()
		}
	}
	return t
}

func (target) FailureContainer(p *procedure.Plan, cause procedure.Cause) ([]byte, error) {
	c := ngap.TargetNGRANNodeToSourceNGRANNodeFailureTransparentContainer{NGAPIESupportInformationResponseList: p.Support}
	if cause == procedure.CauseNPNAccessDenied && p.Cell != nil && len(p.Cell.CAGs) > 0 {
		c.CellCAGInformation = &ngap.CellCAGInformation{NGRANCGI: ngap.NewNGRANCGI(p.UE.Cell), CellCAGList: cagsOf(p.Cell)}
	}
	if p.InterSystem || c.CellCAGInformation == nil && p.Support == nil {
		return nil, nil
	}
	return c.MarshalBinary()
}

// answerSupport answers the source's question about IEs (8.4.2.2). One counts as
// supported if a request can hold it, since it then reaches the host.
func answerSupport(m *ngap.HandoverRequest, c *ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer) ngap.NGAPIESupportInformationResponseList {
	if c.NGAPIESupportInformationRequestList == nil {
		return nil
	}
	schema := codec.For(ie.NGAP)
	present := append(schema.IEs(m), schema.IEs(c)...)
	return wire.Each(c.NGAPIESupportInformationRequestList, func(item *ngap.NGAPIESupportInformationRequestItem) ngap.NGAPIESupportInformationResponseItem {
		id := item.NGAPProtocolIEId
		return ngap.NGAPIESupportInformationResponseItem{
			NGAPProtocolIEId:           id,
			NGAPProtocolIESupportInfo:  wire.Either[ngap.NGAPIESupportInformationResponseItemNGAPProtocolIESupportInfo](schema.Supports(m, id) || schema.Supports(c, id)),
			NGAPProtocolIEPresenceInfo: wire.Either[ngap.NGAPIESupportInformationResponseItemNGAPProtocolIEPresenceInfo](slices.Contains(present, id)),
		}
	})
}
