package ng

import (
	"encoding"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

// SMF is a ready-made gateway for an AMF in a test or a simulator. It answers
// from the sessions in the AMF's context, and programs no UPF. The zero value works.
type SMF struct {
	// Address is that of the UPF's tunnels for indirect forwarding. Without it,
	// data is forwarded directly or not at all.
	Address ie.TransportAddress
	teid    ie.TEID
}

// Answer returns the answer to a request. A transfer that it cannot read refuses the session.
func (smf *SMF) Answer(r *procedure.SessionRequest) procedure.SessionAnswer {
	s := r.UE.Session(r.Session)
	if s == nil {
		return procedure.SessionAnswer{Refused: true, Cause: procedure.CauseUnknownSession}
	}
	var answer procedure.SessionAnswer
	var transfer encoding.BinaryMarshaler
	var err error
	switch r.Step {
	case procedure.StepPrepare:
		setup := *s
		setup.DirectPath, setup.NoForwarding = r.DirectPath, s.NoForwarding || !r.DirectPath && smf.Address.Len() == 0
		transfer = wire.WriteSetup(&setup)
	case procedure.StepAdmitted:
		var t ngap.HandoverRequestAcknowledgeTransfer
		if err = t.UnmarshalBinary(r.Transfer); r.InterSystem {
			answer = smf.fromEPS(r, s, &t)
		} else {
			transfer = smf.command(r, &t)
		}
	case procedure.StepRefused:
		var t ngap.HandoverResourceAllocationUnsuccessfulTransfer
		err = t.UnmarshalBinary(r.Transfer)
		answer = procedure.SessionAnswer{Refused: true, Cause: procedure.CauseFromNGAP(t.Cause)}
	case procedure.StepForward:
		if t := smf.toEPS(r, s); t != nil {
			transfer = t
		}
	case procedure.StepSwitch:
		var t ngap.PathSwitchRequestTransfer
		if err = t.UnmarshalBinary(r.Transfer); err == nil {
			s.Downlink, transfer = t.DLNGUUPTNLInformation.Value(), new(ngap.PathSwitchRequestAcknowledgeTransfer)
		}
	}
	if err == nil && transfer != nil {
		answer.Transfer, err = transfer.MarshalBinary()
	}
	if err != nil {
		return procedure.SessionAnswer{Refused: true, Cause: procedure.CauseTransferSyntaxError}
	}
	return answer
}

// via returns the tunnel by which the source reaches one of the target's: that, the UPF's or none.
func (smf *SMF) via(r *procedure.SessionRequest, target ie.Tunnel) ie.Tunnel {
	return wire.Via(r.DirectPath, target, smf.Address, &smf.teid)
}

func accepted(list ngap.QosFlowListWithDataForwarding) (flows procedure.FlowSet) {
	for _, item := range list {
		if item.DataForwardingAccepted != nil {
			flows |= procedure.FlowsOf(wire.Small(item.QosFlowIdentifier))
		}
	}
	return flows
}

func (smf *SMF) command(r *procedure.SessionRequest, t *ngap.HandoverRequestAcknowledgeTransfer) *ngap.HandoverCommandTransfer {
	via := func(target *ngap.UPTransportLayerInformation) *ngap.UPTransportLayerInformation {
		if r.DirectPath {
			return target
		}
		return wire.Tunnel(smf.via(r, target.Value()))
	}
	c := &ngap.HandoverCommandTransfer{
		DLForwardingUPTNLInformation: via(t.DLForwardingUPTNLInformation), ULForwardingUPTNLInformation: via(t.ULForwardingUPTNLInformation),
		QosFlowFailedToSetupList: t.QosFlowFailedToSetupList,
	}
	if c.DLForwardingUPTNLInformation != nil {
		c.QosFlowToBeForwardedList = forwardedFlows(accepted(t.QosFlowSetupResponseList))
	}
	for _, drb := range t.DataForwardingResponseDRBList {
		drb.DLForwardingUPTNLInformation, drb.ULForwardingUPTNLInformation = via(drb.DLForwardingUPTNLInformation), via(drb.ULForwardingUPTNLInformation)
		if drb.DLForwardingUPTNLInformation != nil || drb.ULForwardingUPTNLInformation != nil {
			c.DataForwardingResponseDRBList = append(c.DataForwardingResponseDRBList, drb)
		}
	}
	for _, split := range t.AdditionalDLUPTNLInformationForHOList {
		if tunnel, flows := via(split.AdditionalDLForwardingUPTNLInformation), accepted(split.AdditionalQosFlowSetupResponseList); tunnel != nil && flows != 0 {
			c.AdditionalDLForwardingUPTNLInformation = append(c.AdditionalDLForwardingUPTNLInformation, perTunnel(*tunnel, flows))
		}
	}
	for _, split := range t.AdditionalULForwardingUPTNLInformation {
		c.AdditionalULForwardingUPTNLInformation = wire.AppendTunnel(c.AdditionalULForwardingUPTNLInformation, via(&split.NGUUPTNLInformation).Value(), nil)
	}
	return c
}

// fromEPS gives the source eNB a tunnel for each E-RAB whose flows are forwarded.
func (smf *SMF) fromEPS(r *procedure.SessionRequest, s *procedure.Session, t *ngap.HandoverRequestAcknowledgeTransfer) procedure.SessionAnswer {
	f := &procedure.Forwarding{Session: s.ID, Flows: accepted(t.QosFlowSetupResponseList), ERABs: readERABs(t.DataForwardingResponseERABList)}
	admitted := wire.FlowsIn(t.QosFlowSetupResponseList, func(i *ngap.QosFlowItemWithDataForwarding) ngap.QosFlowIdentifier { return i.QosFlowIdentifier })
	answer := procedure.SessionAnswer{Forwarding: f}
	for _, flow := range s.Flows {
		if !slices.ContainsFunc(s.Flows, func(other procedure.Flow) bool { return other.ERAB == flow.ERAB && admitted.Has(other.ID) }) {
			answer.LostERABs = append(answer.LostERABs, flow.ERAB)
		} else if f.Flows.Has(flow.ID) && !slices.ContainsFunc(f.ERABs, func(b procedure.BearerForwarding) bool { return b.ID == flow.ERAB }) {
			f.ERABs = append(f.ERABs, procedure.BearerForwarding{ID: flow.ERAB, Tunnels: procedure.Tunnels{Downlink: smf.via(r, t.DLForwardingUPTNLInformation.Value())}})
		}
	}
	return answer
}

// toEPS gives the source the eNB's tunnels, or one of the UPF's for the session. It returns nil if there are none.
func (smf *SMF) toEPS(r *procedure.SessionRequest, s *procedure.Session) *ngap.HandoverCommandTransfer {
	c := &ngap.HandoverCommandTransfer{QosFlowToBeForwardedList: forwardedFlows(r.Forwarding.Flows)}
	if r.DirectPath {
		c.DataForwardingResponseERABList = writeERABs(r.Forwarding.ERABs)
	} else if c.DLForwardingUPTNLInformation = wire.Tunnel(smf.via(r, r.Forwarding.ERABs[0].Downlink)); c.DLForwardingUPTNLInformation == nil {
		return nil
	}
	for _, flow := range s.Flows {
		if flow.HasERAB && slices.Contains(r.LostERABs, flow.ERAB) {
			c.QosFlowFailedToSetupList = append(c.QosFlowFailedToSetupList,
				ngap.QosFlowWithCauseItem{QosFlowIdentifier: ngap.QosFlowIdentifier(flow.ID), Cause: procedure.CauseFailureInTarget.NGAP()})
		}
	}
	return c
}
