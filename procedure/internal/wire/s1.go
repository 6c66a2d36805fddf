package wire

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/s1ap"
)

// S1 is the [Courier] of S1AP.
type S1 struct{}

// Protocol returns S1AP.
func (S1) Protocol() ie.Protocol { return ie.S1AP }

func s1Envelope(kind Kind, x *ie.Extra, core s1ap.MMEUES1APID, ran s1ap.ENBUES1APID) Envelope {
	return Envelope{Kind: kind, IDs: IDs{uint64(core), uint32(ran), !x.Lacks(s1ap.IDMMEUES1APID), !x.Lacks(s1ap.IDENBUES1APID)}}
}

// Open returns the envelope of m, which may be nil.
func (S1) Open(m ie.Message) (e Envelope) {
	switch m := m.(type) {
	case *s1ap.HandoverRequired:
		e = s1Envelope(Required, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.HandoverCommand:
		e = s1Envelope(Command, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.HandoverPreparationFailure:
		e = s1Envelope(PreparationFailure, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
		e.Cause = procedure.CauseFromS1AP(m.Cause)
	case *s1ap.HandoverRequest:
		e = s1Envelope(Request, m.Extra, m.MMEUES1APID, 0)
		e.HasRAN = false
	case *s1ap.HandoverRequestAcknowledge:
		e = s1Envelope(Acknowledge, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.HandoverFailure:
		e = s1Envelope(Failure, m.Extra, m.MMEUES1APID, 0)
		e.HasRAN, e.Cause = false, procedure.CauseFromS1AP(m.Cause)
	case *s1ap.HandoverNotify:
		e = s1Envelope(Notify, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
		e.NotifySource = m.NotifySourceeNB != nil
		if !m.Extra.Lacks(s1ap.IDEUTRANCGI) {
			e.Cell = m.EUTRANCGI.Value()
		}
	case *s1ap.HandoverSuccess:
		e = s1Envelope(Success, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.HandoverCancel:
		e = s1Envelope(Cancel, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
		e.Cause = procedure.CauseFromS1AP(m.Cause)
	case *s1ap.HandoverCancelAcknowledge:
		e = s1Envelope(CancelAcknowledge, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.ENBStatusTransfer:
		e = s1Envelope(UplinkStatus, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.MMEStatusTransfer:
		e = s1Envelope(DownlinkStatus, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.ENBEarlyStatusTransfer:
		e = s1Envelope(UplinkEarlyStatus, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.MMEEarlyStatusTransfer:
		e = s1Envelope(DownlinkEarlyStatus, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.UEContextReleaseRequest:
		e = s1Envelope(ReleaseRequest, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
		e.Cause = procedure.CauseFromS1AP(m.Cause)
	case *s1ap.UEContextReleaseCommand:
		if pair, core := m.UES1APIDs.UES1APIDPair, m.UES1APIDs.MMEUES1APID; pair != nil {
			e.IDs = IDs{uint64(pair.MMEUES1APID), uint32(pair.ENBUES1APID), true, true}
		} else {
			e.IDs = IDs{Core: uint64(orZero(core)), HasCore: core != nil}
		}
		e.Kind, e.Cause = ReleaseCommand, procedure.CauseFromS1AP(m.Cause)
	case *s1ap.UEContextReleaseComplete:
		e = s1Envelope(ReleaseComplete, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
		e.Informs = m.UserLocationInformation != nil || m.InformationOnRecommendedCellsAndENBsForPaging != nil ||
			m.CellIdentifierAndCELevelForCECapableUEs != nil || m.SecondaryRATDataUsageReportList != nil
	case *s1ap.ERABSetupRequest:
		e = s1Envelope(SessionProcedure, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.ERABModifyRequest:
		e = s1Envelope(SessionProcedure, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.ERABReleaseCommand:
		e = s1Envelope(SessionProcedure, m.Extra, m.MMEUES1APID, m.ENBUES1APID)
	case *s1ap.ErrorIndication:
		e.IDs = IDs{uint64(orZero(m.MMEUES1APID)), uint32(orZero(m.ENBUES1APID)), m.MMEUES1APID != nil, m.ENBUES1APID != nil}
		e.Kind, e.Cause = ErrorIndication, procedure.CauseFromS1AP(orZero(m.Cause))
	}
	return e
}

// Seal returns the message of a simple envelope.
func (S1) Seal(e Envelope) ie.Message {
	core, ran := s1ap.MMEUES1APID(e.Core), s1ap.ENBUES1APID(e.RAN)
	switch e.Kind {
	case PreparationFailure:
		return &s1ap.HandoverPreparationFailure{MMEUES1APID: core, ENBUES1APID: ran, Cause: e.Cause.S1AP(), CriticalityDiagnostics: e.S1AP()}
	case Failure:
		return &s1ap.HandoverFailure{MMEUES1APID: core, Cause: e.Cause.S1AP(), CriticalityDiagnostics: e.S1AP()}
	case Notify:
		return &s1ap.HandoverNotify{MMEUES1APID: core, ENBUES1APID: ran, EUTRANCGI: s1ap.NewEUTRANCGI(e.Cell),
			TAI: s1ap.TAI{PLMNidentity: e.Cell.PLMN, TAC: e.TAC}, NotifySourceeNB: Flag[s1ap.NotifySourceeNB](e.NotifySource)}
	case Success:
		return &s1ap.HandoverSuccess{MMEUES1APID: core, ENBUES1APID: ran}
	case Cancel:
		return &s1ap.HandoverCancel{MMEUES1APID: core, ENBUES1APID: ran, Cause: e.Cause.S1AP()}
	case CancelAcknowledge:
		return &s1ap.HandoverCancelAcknowledge{MMEUES1APID: core, ENBUES1APID: ran, CriticalityDiagnostics: e.S1AP()}
	case ReleaseRequest:
		return &s1ap.UEContextReleaseRequest{MMEUES1APID: core, ENBUES1APID: ran, Cause: e.Cause.S1AP()}
	case ReleaseCommand:
		return &s1ap.UEContextReleaseCommand{Cause: e.Cause.S1AP(), UES1APIDs: s1ap.UES1APIDs{
			UES1APIDPair: when(e.HasRAN, s1ap.UES1APIDPair{MMEUES1APID: core, ENBUES1APID: ran}), MMEUES1APID: when(!e.HasRAN, core)}}
	case ReleaseComplete:
		return &s1ap.UEContextReleaseComplete{MMEUES1APID: core, ENBUES1APID: ran, CriticalityDiagnostics: e.S1AP()}
	}
	return &s1ap.ErrorIndication{MMEUES1APID: when(e.HasCore, core), ENBUES1APID: when(e.HasRAN, ran),
		Cause: new(e.Cause.S1AP()), CriticalityDiagnostics: e.S1AP()}
}

// Failure implements [Speaker].
func (s1 S1) Failure(request ie.Message, r Report) ie.Message { return failure(s1, request, r) }

// ErrorIndication implements [Speaker].
func (s1 S1) ErrorIndication(about ie.Message, r Report) ie.Message {
	return s1.Seal(Envelope{Kind: ErrorIndication, IDs: s1.Open(about).IDs, Report: r})
}

// IsErrorIndication implements [Speaker].
func (S1) IsErrorIndication(h ie.Header) bool {
	return h.Procedure == new(s1ap.ErrorIndication).Header().Procedure
}

// Answered implements [Speaker].
func (s1 S1) Answered(m ie.Message) bool { return s1.Open(m).Kind.answered() }
