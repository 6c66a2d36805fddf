package wire

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/s1ap"
)

// Departure is all that a source builds its first message from.
type Departure struct {
	procedure.Handover
	Config *procedure.Config
	UE     *procedure.UE
	Now    time.Time
}

// ToEPS reports whether the target is an eNB.
func (d *Departure) ToEPS() bool { return d.Target.Node.Type == ie.ENB }

// InterSystem reports whether source and target have different core networks.
func (d *Departure) InterSystem() bool { return d.ToEPS() != (d.Config.Type == ie.ENB) }

// Key returns the key for the target cell of an Xn handover or a retrieval. A
// suspended UE derives by the NCC that it was given then.
func (d *Departure) Key() (key ie.Key, ncc uint8) {
	node, security := ie.GNB, d.UE.Security
	if d.Target.Cell.RAT == ie.EUTRA {
		node = ie.NgENB
	}
	if s := d.UE.Suspension; s != nil && s.NCC == security.NCC {
		security.NextHop.Unused = false
	}
	return security.KeyFor(node, d.Target.PCI, d.Target.ARFCN)
}

// TakeKey makes that key the one in use, at a node that keeps the context.
func (d *Departure) TakeKey() {
	s := &d.UE.Security
	s.Key, s.NCC = d.Key()
	s.NextHop.Unused = s.NextHop.Unused && s.NextHop.NCC != s.NCC
}

// History returns the UE's history, up to now.
func (d *Departure) History() []procedure.Visit { return Leaving(d.Config, d.UE, d.Now, d.Cause) }

// ForwardingAddress returns the address for the target's ACL, if data will come straight from here.
func (d *Departure) ForwardingAddress(proposed bool) *ie.TransportAddress {
	if proposed && d.DirectPath && d.Config.UserPlane.Len() > 0 {
		return &d.Config.UserPlane
	}
	return nil
}

// erab is an E-RAB as a source container has it.
type erab struct {
	id            uint8
	forward, daps bool
}

// erabs returns an eNB's E-RABs, or those that an NG-RAN node's flows map to.
func (d *Departure) erabs() (all []erab) {
	for i := range d.UE.Sessions {
		s := &d.UE.Sessions[i]
		for _, f := range s.Flows {
			if d.Config.Type == ie.ENB {
				f.ERAB, f.HasERAB = s.ID, true
			}
			if j := slices.IndexFunc(all, func(e erab) bool { return e.id == f.ERAB }); f.HasERAB && j >= 0 {
				all[j].forward = all[j].forward || f.ForwardDownlink
			} else if f.HasERAB {
				daps := slices.Contains(d.DAPS, f.ERAB)
				all = append(all, erab{id: f.ERAB, forward: f.ForwardDownlink || daps, daps: daps})
			}
		}
	}
	return all
}

// Container returns the source's container, in the form of the target's system.
func (d *Departure) Container() ([]byte, error) {
	if !d.ToEPS() {
		return d.forNGRAN().MarshalBinary()
	}
	c := d.forENB()
	if wanted := c.IntersystemMeasurementConfiguration; wanted != nil && !HasThreshold(wanted) {
		return nil, ErrNoThreshold
	}
	return c.MarshalBinary()
}

// ErrNoThreshold is the fault that [HasThreshold] finds.
var ErrNoThreshold = errors.New("the inter-system measurement configuration has no threshold")

// HasThreshold reports whether a measurement configuration is valid (TS 36.413 8.4.2.2).
func HasThreshold(c *s1ap.IntersystemMeasurementConfiguration) bool {
	return c.RSRP != nil || c.RSRQ != nil || c.SINR != nil
}

func (d *Departure) forNGRAN() *ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer {
	c := orZero(d.Optional.NG)
	c.RRCContainer, c.TargetCellID, c.UEHistoryInformation = d.RRC, ngap.NewNGRANCGI(d.Target.Cell), WriteHistory(d.History())
	if d.InterSystem() {
		c.ERABInformationList = Each(d.erabs(), func(e *erab) ngap.ERABInformationItem {
			return ngap.ERABInformationItem{ERABID: ngap.ERABID(e.id), DLForwarding: Flag[ngap.DLForwarding](e.forward), SourceTNLAddrInfo: d.ForwardingAddress(e.forward)}
		})
		c.IndexToRFSP = Number[ngap.IndexToRFSP](d.UE.EPS.SubscriberProfile)
		return &c
	}
	c.PDUSessionResourceInformationList = Each(d.UE.Sessions, d.sessionInformation)
	CarryNGContainer(Write, &c, &d.UE.FiveGS)
	return &c
}

// CarryNGContainer copies the parts of a context that travel in NG's container.
func CarryNGContainer(d Direction, c *ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer, ue *procedure.FiveGS) {
	Carry(d, &c.IndexToRFSP, &ue.IndexToRFSP)
	Carry(d, &c.UEHistoryInformationFromTheUE, &ue.HistoryFromUE)
	Carry(d, &c.QMCConfigInfo, &ue.QoE)
	CarryList(d, &c.MBSActiveSessionInformationSourcetoTargetList, &ue.ActiveMBS)
}

func (d *Departure) sessionInformation(s *procedure.Session) ngap.PDUSessionResourceInformationItem {
	proposal := Propose(s, d.DAPS)
	return ngap.PDUSessionResourceInformationItem{
		PDUSessionID: ngap.PDUSessionID(s.ID),
		QosFlowInformationList: Each(s.Flows, func(f *procedure.Flow) ngap.QosFlowInformationItem {
			downlink := proposal.Downlink.Has(f.ID)
			return ngap.QosFlowInformationItem{QosFlowIdentifier: ngap.QosFlowIdentifier(f.ID), DLForwarding: Flag[ngap.DLForwarding](downlink),
				ULForwarding: Flag[ngap.ULForwarding](f.ForwardUplink), SourceTNLAddrInfo: d.ForwardingAddress(downlink)}
		}),
		DRBsToQosFlowsMappingList: Each(proposal.DRBs, func(drb *procedure.DRB) ngap.DRBsToQosFlowsMappingItem {
			return ngap.DRBsToQosFlowsMappingItem{DRBID: ngap.DRBID(drb.ID), AssociatedQosFlowList: AssociatedFlows(drb),
				DAPSRequestInfo: when(slices.Contains(d.DAPS, drb.ID), ngap.DAPSRequestInfo{})}
		}),
	}
}

// AssociatedFlows returns the flows of a DRB in NGAP's form.
func AssociatedFlows(drb *procedure.DRB) ngap.AssociatedQosFlowList {
	return EachFlow(drb.Flows, func(id uint8) ngap.AssociatedQosFlowItem {
		return ngap.AssociatedQosFlowItem{QosFlowIdentifier: ngap.QosFlowIdentifier(id),
			QosFlowMappingIndication: WriteMapping[ngap.AssociatedQosFlowItemQosFlowMappingIndication](drb, id)}
	})
}

func (d *Departure) forENB() *s1ap.SourceeNBToTargeteNBTransparentContainer {
	c := orZero(d.Optional.S1)
	c.RRCContainer, c.TargetCellID, c.UEHistoryInformation = d.RRC, s1ap.NewEUTRANCGI(d.Target.Cell), writeS1History(d.History())
	c.ERABInformationList = Each(d.erabs(), func(e *erab) s1ap.ERABInformationListItem {
		return s1ap.ERABInformationListItem{ERABID: s1ap.ERABID(e.id), DLForwarding: Flag[s1ap.DLForwarding](e.forward),
			DAPSRequestInfo: when(e.daps, s1ap.DAPSRequestInfo{}), SourceTransportLayerAddress: d.ForwardingAddress(e.forward)}
	})
	if !d.InterSystem() {
		if !slices.ContainsFunc(c.ERABInformationList, func(e s1ap.ERABInformationListItem) bool { return e.DLForwarding != nil }) {
			c.ERABInformationList = nil // it would say nothing
		}
		CarryS1Container(Write, &c, &d.UE.EPS)
		return &c
	}
	c.SubscriberProfileIDforRFP = Number[s1ap.SubscriberProfileIDforRFP](d.UE.FiveGS.IndexToRFSP)
	if cell := d.Config.Cell(d.UE.Cell.Cell); cell != nil && c.IntersystemMeasurementConfiguration != nil && c.SourceNodeID == nil {
		c.SourceNodeID = &s1ap.SourceNodeID{SourceNgRanNodeID: &s1ap.SourceNgRanNodeID{ // where the report goes
			GlobalRANNODEID: s1ap.NewGlobalRANNODEID(d.UE.Cell.Node(d.Config.Type, int(d.Config.IDBits))),
			SelectedTAI:     s1ap.FiveGSTAI{PLMNidentity: d.UE.Cell.PLMN, FiveGSTAC: cell.TAC},
		}}
	}
	return &c
}

// CarryS1Container copies the parts of a context that travel in S1's container.
func CarryS1Container(d Direction, c *s1ap.SourceeNBToTargeteNBTransparentContainer, ue *procedure.EPS) {
	Carry(d, &c.SubscriberProfileIDforRFP, &ue.SubscriberProfile)
	Carry(d, &c.AdditionalRRMPriorityIndex, &ue.RRMPolicy)
	CarryList(d, &c.UEHistoryInformationFromTheUE, &ue.HistoryFromUE)
}

// ReadReply reads the target's container, in the form of the target's system.
func ReadReply(container []byte, fromENB bool, r *procedure.Reply) (err error) {
	if fromENB {
		var c s1ap.TargeteNBToSourceeNBTransparentContainer
		err = c.UnmarshalBinary(container)
		r.RRC, r.DirectPath = c.RRCContainer, c.DirectForwardingPathAvailability != nil
		r.DAPS = Each(c.DAPSResponseInfoList, func(d *s1ap.DAPSResponseInfoItem) procedure.DAPSAnswer {
			return procedure.DAPSAnswer{Bearer: Small(d.ERABID), Accepted: d.DAPSResponseInfo.Dapsresponseindicator == s1ap.DAPSResponseInfoDapsresponseindicatorDAPSHOAccepted}
		})
	} else {
		var c ngap.TargetNGRANNodeToSourceNGRANNodeTransparentContainer
		err = c.UnmarshalBinary(container)
		r.RRC, r.DirectPath = c.RRCContainer, c.DirectForwardingPathAvailability != nil
		r.MBS, r.Support = c.MBSActiveSessionInformationTargettoSourceList, c.NGAPIESupportInformationResponseList
		r.DAPS = Each(c.DAPSResponseInfoList, func(d *ngap.DAPSResponseInfoItem) procedure.DAPSAnswer {
			return procedure.DAPSAnswer{Bearer: Small(d.DRBID), Accepted: d.DAPSResponseInfo.Dapsresponseindicator == ngap.DAPSResponseInfoDapsresponseindicatorDAPSHOAccepted}
		})
	}
	if err != nil {
		return fmt.Errorf("the target's container: %w", err)
	}
	return nil
}
