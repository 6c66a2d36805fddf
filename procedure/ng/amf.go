package ng

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
)

// NewCore returns the AMF's side of every handover and path switch of one
// connected UE. Give it a nil ue for one that a [procedure.RelocationRequest] brings.
//
// The host gets a [procedure.SessionRequest] for each SMF that must be asked, a
// [procedure.HandOff] for each message to another core node, and
// [procedure.Ended] for each attempt. Each new connection has a new CoreID.
func NewCore(env *procedure.Env, ue *procedure.UE, router procedure.Router) procedure.Core {
	a := new(amf)
	a.Init(amfDialect{}, env, ue, router)
	return a
}

type amfDialect struct{ wire.NG }

func (amfDialect) ReadRequired(_ *machine.Base, message ie.Message, r *procedure.RelocationRequest) (procedure.Cause, bool) {
	m := message.(*ngap.HandoverRequired)
	r.Cause, r.Container, r.DirectPath = procedure.CauseFromNGAP(m.Cause), m.SourceToTargetTransparentContainer, m.DirectForwardingPathAvailability != nil
	r.Sessions = wire.Each(m.PDUSessionResourceListHORqd, func(item *ngap.PDUSessionResourceItemHORqd) procedure.SessionItem {
		return sessionItem(item.PDUSessionID, item.HandoverRequiredTransfer)
	})
	var known bool
	if r.Target, r.Area, known = readTarget(m.TargetID); !known {
		return procedure.CauseUnknownTarget, false
	}
	return procedure.CauseSemanticError, m.HandoverType == handoverType(r.Target.Type == ie.ENB, ngap.HandoverTypeFiveGSToEPS)
}

func handoverType(interSystem bool, which ngap.HandoverType) ngap.HandoverType {
	if interSystem {
		return which
	}
	return ngap.HandoverTypeIntra5GS
}

func readTarget(id ngap.TargetID) (node ie.NodeID, area ie.TAI, ok bool) {
	epsArea := func(a ngap.EPSTAI) ie.TAI { return ie.TAI{PLMN: a.PLMNIdentity, TAC: a.EPSTAC} }
	switch {
	case id.TargetRANNodeID != nil:
		node, ok = id.TargetRANNodeID.GlobalRANNodeID.Value()
		return node, id.TargetRANNodeID.SelectedTAI.Value(), ok
	case id.TargeteNBID != nil:
		node, ok = ngap.GlobalRANNodeID{GlobalNgENBID: &id.TargeteNBID.GlobalENBID}.Value()
		node.Type = ie.ENB
		return node, epsArea(id.TargeteNBID.SelectedEPSTAI), ok
	case id.TargetHomeENBID != nil:
		home := id.TargetHomeENBID
		return ie.NodeID{PLMN: home.PLMNidentity, Type: ie.ENB, Bits: homeENBBits, ID: uint32(home.HomeENBID)}, epsArea(home.SelectedEPSTAI), true
	}
	return node, area, false
}

// sessionItem takes a transfer as bytes. One that cannot be encoded, which only
// a message built by hand can have, reaches its SMF empty.
func sessionItem[T ngap.Transfer](id ngap.PDUSessionID, transfer ngap.Containing[T]) procedure.SessionItem {
	item := procedure.SessionItem{Session: uint8(id)}
	item.Transfer, _ = transfer.MarshalBinary()
	return item
}

func securityContext(chain keys.Chain) ngap.SecurityContext {
	return ngap.SecurityContext{NextHopChainingCount: ngap.NextHopChainingCount(chain.NCC), NextHopNH: chain.NH}
}

func expectedActivity(s *procedure.Session) *ngap.ExpectedUEActivityBehaviour {
	if s == nil || s.Details == nil {
		return nil
	}
	return s.Details.ExpectedActivity
}

func (amfDialect) Request(id uint64, ue *procedure.UE, r *procedure.RelocationRequest, sessions []procedure.SessionItem) ie.Message {
	m := &ngap.HandoverRequest{
		AMFUENGAPID: ngap.AMFUENGAPID(id), HandoverType: handoverType(r.From == keys.EPS, ngap.HandoverTypeEPSTo5GS), Cause: r.Cause.NGAP(),
		UEAggregateMaximumBitRate: ngap.UEAggregateMaximumBitRate{
			UEAggregateMaximumBitRateDL: ngap.BitRate(ue.AMBR.Downlink), UEAggregateMaximumBitRateUL: ngap.BitRate(ue.AMBR.Uplink)},
		UESecurityCapabilities: ngap.NewUESecurityCapabilities(ue.Security.Capabilities), SecurityContext: securityContext(ue.Security.Chain),
		NewSecurityContextInd: wire.Flag[ngap.NewSecurityContextInd](r.NewContext), GUAMI: ngap.NewGUAMI(ue.FiveGS.GUAMI),
		SourceToTargetTransparentContainer: r.Container, PDUSessionResourceSetupListHOReq: make(ngap.PDUSessionResourceSetupListHOReq, 0, len(sessions)),
	}
	if len(r.NAS) > 0 {
		m.NASC = r.NAS
	}
	carryRequest(wire.Write, m, &ue.FiveGS)
	m.AllowedNSSAI, m.MobilityRestrictionList = allowedSlices(ue), wire.ServedIn(ue.FiveGS.Restrictions, r.Area.PLMN)
	for _, item := range sessions {
		if s := ue.Session(item.Session); s != nil && !item.Refused {
			m.PDUSessionResourceSetupListHOReq = append(m.PDUSessionResourceSetupListHOReq, ngap.PDUSessionResourceSetupItemHOReq{
				PDUSessionID: ngap.PDUSessionID(s.ID), SNSSAI: ngap.NewSNSSAI(s.Slice), PduSessionExpectedUEActivityBehaviour: expectedActivity(s),
				HandoverRequestTransfer: ngap.Containing[ngap.PDUSessionResourceSetupRequestTransfer]{Bytes: item.Transfer},
			})
		}
	}
	return m
}

func (amfDialect) ReadAcknowledge(message ie.Message) relocation.Acknowledge {
	m := message.(*ngap.HandoverRequestAcknowledge)
	sessions := wire.Each(m.PDUSessionResourceAdmittedList, func(item *ngap.PDUSessionResourceAdmittedItem) procedure.SessionItem {
		return sessionItem(item.PDUSessionID, item.HandoverRequestAcknowledgeTransfer)
	})
	for _, failed := range m.PDUSessionResourceFailedToSetupListHOAck {
		item := sessionItem(failed.PDUSessionID, failed.HandoverResourceAllocationUnsuccessfulTransfer)
		item.Refused = true
		sessions = append(sessions, item)
	}
	return relocation.Acknowledge{Container: m.TargetToSourceTransparentContainer, Sessions: sessions}
}

func (amfDialect) Command(ids wire.IDs, c relocation.Command) ie.Message {
	m := &ngap.HandoverCommand{
		AMFUENGAPID: ngap.AMFUENGAPID(ids.Core), RANUENGAPID: ngap.RANUENGAPID(ids.RAN), HandoverType: handoverType(c.InterSystem, ngap.HandoverTypeFiveGSToEPS),
		NASSecurityParametersFromNGRAN: c.NAS, TargetToSourceTransparentContainer: c.Container, CriticalityDiagnostics: c.Report.NGAP(),
	}
	for _, item := range c.Sessions {
		id := ngap.PDUSessionID(item.Session)
		if item.Refused {
			m.PDUSessionResourceToReleaseListHOCmd = append(m.PDUSessionResourceToReleaseListHOCmd, ngap.PDUSessionResourceToReleaseItemHOCmd{
				PDUSessionID: id, HandoverPreparationUnsuccessfulTransfer: givenOr(item, &ngap.HandoverPreparationUnsuccessfulTransfer{Cause: item.Cause.NGAP()})})
		} else if len(item.Transfer) > 0 {
			m.PDUSessionResourceHandoverList = append(m.PDUSessionResourceHandoverList, ngap.PDUSessionResourceHandoverItem{
				PDUSessionID: id, HandoverCommandTransfer: ngap.Containing[ngap.HandoverCommandTransfer]{Bytes: item.Transfer}})
		}
	}
	return m
}

// givenOr returns the SMF's transfer or, if it gave none, the AMF's own.
func givenOr[T ngap.Transfer](item procedure.SessionItem, own *T) ngap.Containing[T] {
	if len(item.Transfer) > 0 {
		return ngap.Containing[T]{Bytes: item.Transfer}
	}
	return ngap.Contain(own)
}
