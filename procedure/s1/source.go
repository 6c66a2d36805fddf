package s1

import (
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/timers"
)

// StartSource begins Handover Preparation (8.4.1): it sends HANDOVER REQUIRED to
// the UE's MME and starts TS1RELOCprep. A target that is not an eNB makes it a
// handover to 5GS.
//
// The host then gets [procedure.Prepared], for DAPS [procedure.Executed], then
// [procedure.Ended] and, unless the UE stays, [procedure.Released]. The machine
// also takes the MME's E-RAB procedures; see [procedure.Interruption].
func StartSource(env *procedure.Env, now time.Time, ue *procedure.UE, h procedure.Handover) (procedure.Source, error) {
	return relocation.StartSource(source{}, env, now, ue, h)
}

type source struct{ wire.S1 }

func (source) Timers() (prep, overall timers.Name) { return timers.S1RelocPrep, timers.S1RelocOverall }

func handoverType(interSystem bool, which s1ap.HandoverType) s1ap.HandoverType {
	if interSystem {
		return which
	}
	return s1ap.HandoverTypeIntraLTE
}

func (source) Required(d *wire.Departure) (ie.Message, error) {
	container, err := d.Container()
	m := &s1ap.HandoverRequired{
		MMEUES1APID: s1ap.MMEUES1APID(d.UE.CoreID), ENBUES1APID: s1ap.ENBUES1APID(d.UE.RANID),
		HandoverType: handoverType(d.InterSystem(), s1ap.HandoverTypeEPSTo5GS), Cause: d.Cause.S1AP(), SourceToTargetTransparentContainer: container,
		DirectForwardingPathAvailability: wire.Flag[s1ap.DirectForwardingPathAvailability](d.DirectPath),
	}
	if target := d.Target; d.ToEPS() {
		m.TargetID.TargeteNBID = &s1ap.TargeteNBID{GlobalENBID: s1ap.NewGlobalENBID(target.Node), SelectedTAI: s1ap.TAI{PLMNidentity: target.Cell.PLMN, TAC: target.TAC}}
	} else {
		m.TargetID.TargetgNgRanNodeID = &s1ap.TargetNgRanNodeID{
			GlobalRANNODEID: s1ap.NewGlobalRANNODEID(target.Node), SelectedTAI: s1ap.FiveGSTAI{PLMNidentity: target.Cell.PLMN, FiveGSTAC: target.TAC}}
	}
	m.CSGId, m.CellAccessMode = writeCSG(d.Target.CSG)
	return m, err
}

func writeCSG(group *procedure.CSG) (*s1ap.CSGId, *s1ap.CellAccessMode) {
	if group == nil {
		return nil, nil
	}
	return new(s1ap.CSGId(group.ID)), wire.Flag[s1ap.CellAccessMode](group.Mode == procedure.CSGHybrid)
}

func (source) ReadCommand(message ie.Message, toEPS bool, p *procedure.Prepared) error {
	m := message.(*s1ap.HandoverCommand)
	if m.HandoverType != handoverType(!toEPS, s1ap.HandoverTypeEPSTo5GS) {
		return fmt.Errorf("a command of type %s does not fit the handover", m.HandoverType)
	}
	for _, item := range m.ERABSubjecttoDataForwardingList {
		f := readForwarding(item)
		if f == nil {
			return fmt.Errorf("E-RAB %d is listed without a forwarding tunnel (TS 36.413 8.4.1.4)", item.ERABID)
		}
		p.Forwarding = append(p.Forwarding, *f)
	}
	p.NAS, p.Lost = m.NASSecurityParametersfromEUTRAN, wire.Each(m.ERABtoReleaseListHOCmd, func(item *s1ap.ERABItem) procedure.Loss {
		return procedure.Loss{Session: wire.Small(item.ERABID), Cause: procedure.CauseFromS1AP(item.Cause)}
	})
	return wire.ReadReply(m.TargetToSourceTransparentContainer, toEPS, &p.Reply)
}

// ReadFailure has nothing to read: S1AP has no failure container.
func (source) ReadFailure(machine.Admission, []byte) {}

func (source) RefuseSessions(message ie.Message, cause procedure.Cause) ie.Message {
	switch m := message.(type) {
	case *s1ap.ERABSetupRequest:
		return &s1ap.ERABSetupResponse{MMEUES1APID: m.MMEUES1APID, ENBUES1APID: m.ENBUES1APID,
			ERABFailedToSetupListBearerSURes: wire.Each(m.ERABToBeSetupListBearerSUReq, func(item *s1ap.ERABToBeSetupItemBearerSUReq) s1ap.ERABItem {
				return s1ap.ERABItem{ERABID: item.ERABID, Cause: cause.S1AP()}
			})}
	case *s1ap.ERABModifyRequest:
		return &s1ap.ERABModifyResponse{MMEUES1APID: m.MMEUES1APID, ENBUES1APID: m.ENBUES1APID,
			ERABFailedToModifyList: wire.Each(m.ERABToBeModifiedListBearerModReq, func(item *s1ap.ERABToBeModifiedItemBearerModReq) s1ap.ERABItem {
				return s1ap.ERABItem{ERABID: item.ERABID, Cause: cause.S1AP()}
			})}
	}
	return nil
}
