package ng

import (
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

// StartSource begins Handover Preparation (8.4.1): it sends HANDOVER REQUIRED to
// the UE's AMF and starts TNGRELOCprep. A target that is an eNB makes it a
// handover to EPS, of the flows that have a mapped E-RAB.
//
// The host then gets [procedure.Prepared], for DAPS [procedure.Executed], then
// [procedure.Ended] and, unless the UE stays, [procedure.Released]. The machine
// also takes the AMF's PDU session procedures; see [procedure.Interruption].
func StartSource(env *procedure.Env, now time.Time, ue *procedure.UE, h procedure.Handover) (procedure.Source, error) {
	return relocation.StartSource(source{}, env, now, ue, h)
}

type source struct{ wire.NG }

func (source) Timers() (prep, overall timers.Name) { return timers.NGRelocPrep, timers.NGRelocOverall }

func (source) Required(d *wire.Departure) (ie.Message, error) {
	direct := wire.Flag[ngap.DirectForwardingPathAvailability](d.DirectPath)
	m := &ngap.HandoverRequired{
		AMFUENGAPID: ngap.AMFUENGAPID(d.UE.CoreID), RANUENGAPID: ngap.RANUENGAPID(d.UE.RANID),
		Cause: d.Cause.NGAP(), TargetID: targetID(d.Target), DirectForwardingPathAvailability: direct,
	}
	if d.ToEPS() {
		if !slices.ContainsFunc(d.UE.Sessions, func(s procedure.Session) bool { return slices.ContainsFunc(s.Flows, mapped) }) {
			return nil, fmt.Errorf("%w: no flow has a mapped E-RAB", procedure.ErrNoSession)
		}
		m.HandoverType = ngap.HandoverTypeFiveGSToEPS
	}
	transfer := ngap.Contain(&ngap.HandoverRequiredTransfer{DirectForwardingPathAvailability: direct})
	m.PDUSessionResourceListHORqd = wire.Each(d.UE.Sessions, func(s *procedure.Session) ngap.PDUSessionResourceItemHORqd {
		return ngap.PDUSessionResourceItemHORqd{PDUSessionID: ngap.PDUSessionID(s.ID), HandoverRequiredTransfer: transfer}
	})
	var err error
	m.SourceToTargetTransparentContainer, err = d.Container()
	return m, err
}

func mapped(f procedure.Flow) bool { return f.HasERAB }

const homeENBBits = 28

func targetID(target procedure.Neighbour) ngap.TargetID {
	node, area := target.Node, ngap.EPSTAI{PLMNIdentity: target.Cell.PLMN, EPSTAC: target.TAC}
	switch {
	case node.Type != ie.ENB:
		return ngap.TargetID{TargetRANNodeID: &ngap.TargetRANNodeID{
			GlobalRANNodeID: ngap.NewGlobalRANNodeID(node), SelectedTAI: ngap.TAI{PLMNIdentity: target.Cell.PLMN, TAC: target.TAC}}}
	case node.Bits == homeENBBits:
		return ngap.TargetID{TargetHomeENBID: &ngap.TargetHomeENBID{
			PLMNidentity: node.PLMN, HomeENBID: ngap.TargetHomeENBIDHomeENBID(node.ID), SelectedEPSTAI: area}}
	}
	node.Type = ie.NgENB // NGAP names an eNB as it does an ng-eNB
	if id := ngap.NewGlobalRANNodeID(node).GlobalNgENBID; id != nil {
		return ngap.TargetID{TargeteNBID: &ngap.TargeteNBID{GlobalENBID: *id, SelectedEPSTAI: area}}
	}
	return ngap.TargetID{}
}

func (source) ReadCommand(message ie.Message, toEPS bool, p *procedure.Prepared) error {
	m := message.(*ngap.HandoverCommand)
	if toEPS != (m.HandoverType == ngap.HandoverTypeFiveGSToEPS) {
		return fmt.Errorf("a command of type %s does not fit the handover", m.HandoverType)
	}
	if toEPS && m.NASSecurityParametersFromNGRAN == nil {
		return fmt.Errorf("a command of type %s lacks its NAS security parameters", m.HandoverType)
	}
	p.NAS = m.NASSecurityParametersFromNGRAN
	for _, item := range m.PDUSessionResourceToReleaseListHOCmd {
		loss := procedure.Loss{Session: uint8(item.PDUSessionID)}
		if t, err := item.HandoverPreparationUnsuccessfulTransfer.Get(); err == nil {
			loss.Cause = procedure.CauseFromNGAP(t.Cause)
		}
		p.Lost = append(p.Lost, loss)
	}
	for _, item := range m.PDUSessionResourceHandoverList {
		session := uint8(item.PDUSessionID)
		t, err := item.HandoverCommandTransfer.Get()
		if err != nil {
			return fmt.Errorf("session %d: %w", session, err)
		}
		if f := readForwarding(session, t); wire.HasTunnel(&f) {
			p.Forwarding = append(p.Forwarding, f)
		} else if toEPS {
			return fmt.Errorf("session %d is listed without a forwarding tunnel (TS 38.413 8.4.1.4)", session)
		}
		for _, flow := range t.QosFlowFailedToSetupList {
			p.Lost = append(p.Lost, procedure.Loss{Session: session, Flow: new(wire.Small(flow.QosFlowIdentifier)), Cause: procedure.CauseFromNGAP(flow.Cause)})
		}
	}
	if toEPS {
		loseUnmapped(p)
	}
	return wire.ReadReply(m.TargetToSourceTransparentContainer, toEPS, &p.Reply)
}

// loseUnmapped adds the flows that have no E-RAB to become, in the sessions that move.
func loseUnmapped(p *procedure.Prepared) {
	for _, s := range p.UE.Sessions {
		for _, f := range s.Flows {
			told := slices.ContainsFunc(p.Lost, func(l procedure.Loss) bool { return l.Session == s.ID && (l.Flow == nil || *l.Flow == f.ID) })
			if !f.HasERAB && !told {
				p.Lost = append(p.Lost, procedure.Loss{Session: s.ID, Flow: new(f.ID), Cause: procedure.CauseInterSystemHandover})
			}
		}
	}
}

func (source) ReadFailure(a machine.Admission, container []byte) {
	var c ngap.TargetNGRANNodeToSourceNGRANNodeFailureTransparentContainer
	if container == nil || c.UnmarshalBinary(container) != nil || c.CellCAGInformation == nil {
		return
	}
	if cell, ok := c.CellCAGInformation.NGRANCGI.Value(); ok {
		a.Learn(cell, wire.Each(c.CellCAGInformation.CellCAGList, func(id *ngap.CAGID) uint32 { return uint32(*id) }))
	}
}

func (source) RefuseSessions(message ie.Message, cause procedure.Cause) ie.Message {
	switch m := message.(type) {
	case *ngap.PDUSessionResourceSetupRequest:
		transfer := ngap.Contain(&ngap.PDUSessionResourceSetupUnsuccessfulTransfer{Cause: cause.NGAP()})
		return &ngap.PDUSessionResourceSetupResponse{AMFUENGAPID: m.AMFUENGAPID, RANUENGAPID: m.RANUENGAPID,
			PDUSessionResourceFailedToSetupListSURes: wire.Each(m.PDUSessionResourceSetupListSUReq,
				func(item *ngap.PDUSessionResourceSetupItemSUReq) ngap.PDUSessionResourceFailedToSetupItemSURes {
					return ngap.PDUSessionResourceFailedToSetupItemSURes{PDUSessionID: item.PDUSessionID, PDUSessionResourceSetupUnsuccessfulTransfer: transfer}
				})}
	case *ngap.PDUSessionResourceModifyRequest:
		transfer := ngap.Contain(&ngap.PDUSessionResourceModifyUnsuccessfulTransfer{Cause: cause.NGAP()})
		return &ngap.PDUSessionResourceModifyResponse{AMFUENGAPID: m.AMFUENGAPID, RANUENGAPID: m.RANUENGAPID,
			PDUSessionResourceFailedToModifyListModRes: wire.Each(m.PDUSessionResourceModifyListModReq,
				func(item *ngap.PDUSessionResourceModifyItemModReq) ngap.PDUSessionResourceFailedToModifyItemModRes {
					return ngap.PDUSessionResourceFailedToModifyItemModRes{PDUSessionID: item.PDUSessionID, PDUSessionResourceModifyUnsuccessfulTransfer: transfer}
				})}
	}
	return nil
}
