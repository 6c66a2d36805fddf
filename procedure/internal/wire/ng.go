package wire

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
)

// NG is the [Courier] of NGAP.
type NG struct{}

// Protocol returns NGAP.
func (NG) Protocol() ie.Protocol { return ie.NGAP }

func ngEnvelope(kind Kind, x *ie.Extra, core ngap.AMFUENGAPID, ran ngap.RANUENGAPID) Envelope {
	return Envelope{Kind: kind, IDs: IDs{uint64(core), uint32(ran), !x.Lacks(ngap.IDAMFUENGAPID), !x.Lacks(ngap.IDRANUENGAPID)}}
}

// Open returns the envelope of m, which may be nil.
func (NG) Open(m ie.Message) (e Envelope) {
	switch m := m.(type) {
	case *ngap.HandoverRequired:
		e = ngEnvelope(Required, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.HandoverCommand:
		e = ngEnvelope(Command, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.HandoverPreparationFailure:
		e = ngEnvelope(PreparationFailure, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
		e.Cause, e.Container = procedure.CauseFromNGAP(m.Cause), m.TargettoSourceFailureTransparentContainer
	case *ngap.HandoverRequest:
		e = ngEnvelope(Request, m.Extra, m.AMFUENGAPID, 0)
		e.HasRAN = false
	case *ngap.HandoverRequestAcknowledge:
		e = ngEnvelope(Acknowledge, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.HandoverFailure:
		e = ngEnvelope(Failure, m.Extra, m.AMFUENGAPID, 0)
		e.HasRAN, e.Cause, e.Container = false, procedure.CauseFromNGAP(m.Cause), m.TargettoSourceFailureTransparentContainer
	case *ngap.HandoverNotify:
		e = ngEnvelope(Notify, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
		e.Cell, e.NotifySource = CellAt(m.UserLocationInformation), m.NotifySourceNGRANNode != nil
	case *ngap.HandoverSuccess:
		e = ngEnvelope(Success, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.HandoverCancel:
		e = ngEnvelope(Cancel, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
		e.Cause = procedure.CauseFromNGAP(m.Cause)
	case *ngap.HandoverCancelAcknowledge:
		e = ngEnvelope(CancelAcknowledge, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.UplinkRANStatusTransfer:
		e = ngEnvelope(UplinkStatus, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.DownlinkRANStatusTransfer:
		e = ngEnvelope(DownlinkStatus, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.UplinkRANEarlyStatusTransfer:
		e = ngEnvelope(UplinkEarlyStatus, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.DownlinkRANEarlyStatusTransfer:
		e = ngEnvelope(DownlinkEarlyStatus, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.UEContextReleaseRequest:
		e = ngEnvelope(ReleaseRequest, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
		e.Cause = procedure.CauseFromNGAP(m.Cause)
	case *ngap.UEContextReleaseCommand:
		if pair, core := m.UENGAPIDs.UENGAPIDPair, m.UENGAPIDs.AMFUENGAPID; pair != nil {
			e.IDs = IDs{uint64(pair.AMFUENGAPID), uint32(pair.RANUENGAPID), true, true}
		} else {
			e.IDs = IDs{Core: uint64(orZero(core)), HasCore: core != nil}
		}
		e.Kind, e.Cause = ReleaseCommand, procedure.CauseFromNGAP(m.Cause)
	case *ngap.UEContextReleaseComplete:
		e = ngEnvelope(ReleaseComplete, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
		e.Informs = m.UserLocationInformation != nil || m.InfoOnRecommendedCellsAndRANNodesForPaging != nil || m.PagingAssisDataforCEcapabUE != nil ||
			slices.ContainsFunc(m.PDUSessionResourceListCxtRelCpl, func(i ngap.PDUSessionResourceItemCxtRelCpl) bool {
				return i.PDUSessionResourceReleaseResponseTransfer != nil
			})
	case *ngap.PDUSessionResourceSetupRequest:
		e = ngEnvelope(SessionProcedure, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.PDUSessionResourceModifyRequest:
		e = ngEnvelope(SessionProcedure, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.PDUSessionResourceReleaseCommand:
		e = ngEnvelope(SessionProcedure, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.PathSwitchRequest:
		e = ngEnvelope(PathSwitchRequest, m.Extra, m.SourceAMFUENGAPID, m.RANUENGAPID)
		e.HasCore = !m.Extra.Lacks(ngap.IDSourceAMFUENGAPID)
	case *ngap.PathSwitchRequestAcknowledge:
		e = ngEnvelope(PathSwitchAcknowledge, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.PathSwitchRequestFailure:
		e = ngEnvelope(PathSwitchFailure, m.Extra, m.AMFUENGAPID, m.RANUENGAPID)
	case *ngap.ErrorIndication:
		e.IDs = IDs{uint64(orZero(m.AMFUENGAPID)), uint32(orZero(m.RANUENGAPID)), m.AMFUENGAPID != nil, m.RANUENGAPID != nil}
		e.Kind, e.Cause = ErrorIndication, procedure.CauseFromNGAP(orZero(m.Cause))
	}
	return e
}

// Seal returns the message of a simple envelope.
func (NG) Seal(e Envelope) ie.Message {
	core, ran := ngap.AMFUENGAPID(e.Core), ngap.RANUENGAPID(e.RAN)
	switch e.Kind {
	case PreparationFailure:
		return &ngap.HandoverPreparationFailure{AMFUENGAPID: core, RANUENGAPID: ran, Cause: e.Cause.NGAP(),
			CriticalityDiagnostics: e.NGAP(), TargettoSourceFailureTransparentContainer: e.Container}
	case Failure:
		return &ngap.HandoverFailure{AMFUENGAPID: core, Cause: e.Cause.NGAP(),
			CriticalityDiagnostics: e.NGAP(), TargettoSourceFailureTransparentContainer: e.Container}
	case Notify:
		return &ngap.HandoverNotify{AMFUENGAPID: core, RANUENGAPID: ran, UserLocationInformation: Location(e.Cell, e.TAC),
			NotifySourceNGRANNode: Flag[ngap.NotifySourceNGRANNode](e.NotifySource)}
	case Success:
		return &ngap.HandoverSuccess{AMFUENGAPID: core, RANUENGAPID: ran}
	case Cancel:
		return &ngap.HandoverCancel{AMFUENGAPID: core, RANUENGAPID: ran, Cause: e.Cause.NGAP()}
	case CancelAcknowledge:
		return &ngap.HandoverCancelAcknowledge{AMFUENGAPID: core, RANUENGAPID: ran, CriticalityDiagnostics: e.NGAP()}
	case ReleaseRequest:
		m := &ngap.UEContextReleaseRequest{AMFUENGAPID: core, RANUENGAPID: ran, Cause: e.Cause.NGAP()}
		m.PDUSessionResourceListCxtRelReq = Each(e.Sessions, func(s *procedure.Session) ngap.PDUSessionResourceItemCxtRelReq {
			return ngap.PDUSessionResourceItemCxtRelReq{PDUSessionID: ngap.PDUSessionID(s.ID)}
		})
		return m
	case ReleaseCommand:
		return &ngap.UEContextReleaseCommand{Cause: e.Cause.NGAP(), UENGAPIDs: ngap.UENGAPIDs{
			UENGAPIDPair: when(e.HasRAN, ngap.UENGAPIDPair{AMFUENGAPID: core, RANUENGAPID: ran}), AMFUENGAPID: when(!e.HasRAN, core)}}
	case ReleaseComplete:
		m := &ngap.UEContextReleaseComplete{AMFUENGAPID: core, RANUENGAPID: ran, CriticalityDiagnostics: e.NGAP()}
		m.PDUSessionResourceListCxtRelCpl = Each(e.Sessions, func(s *procedure.Session) ngap.PDUSessionResourceItemCxtRelCpl {
			return ngap.PDUSessionResourceItemCxtRelCpl{PDUSessionID: ngap.PDUSessionID(s.ID)}
		})
		return m
	}
	return &ngap.ErrorIndication{AMFUENGAPID: when(e.HasCore, core), RANUENGAPID: when(e.HasRAN, ran),
		Cause: new(e.Cause.NGAP()), CriticalityDiagnostics: e.NGAP()}
}

// Failure implements [Speaker].
func (ng NG) Failure(request ie.Message, r Report) ie.Message {
	m, isSwitch := request.(*ngap.PathSwitchRequest)
	if !isSwitch {
		return failure(ng, request, r)
	}
	if e := ng.Open(m); !e.HasCore || !e.HasRAN || len(m.PDUSessionResourceToBeSwitchedDLList) == 0 {
		return nil
	}
	reply := &ngap.PathSwitchRequestFailure{AMFUENGAPID: m.SourceAMFUENGAPID, RANUENGAPID: m.RANUENGAPID, CriticalityDiagnostics: r.NGAP()}
	var listed [256]bool
	for _, item := range m.PDUSessionResourceToBeSwitchedDLList {
		if !listed[item.PDUSessionID] {
			listed[item.PDUSessionID] = true
			reply.PDUSessionResourceReleasedListPSFail = append(reply.PDUSessionResourceReleasedListPSFail, ngap.PDUSessionResourceReleasedItemPSFail{
				PDUSessionID: item.PDUSessionID, PathSwitchRequestUnsuccessfulTransfer: ngap.Contain(&ngap.PathSwitchRequestUnsuccessfulTransfer{Cause: r.Cause.NGAP()})})
		}
	}
	return reply
}

// ErrorIndication implements [Speaker].
func (ng NG) ErrorIndication(about ie.Message, r Report) ie.Message {
	return ng.Seal(Envelope{Kind: ErrorIndication, IDs: ng.Open(about).IDs, Report: r})
}

// IsErrorIndication implements [Speaker].
func (NG) IsErrorIndication(h ie.Header) bool {
	return h.Procedure == new(ngap.ErrorIndication).Header().Procedure
}

// Answered implements [Speaker].
func (ng NG) Answered(m ie.Message) bool { return ng.Open(m).Kind.answered() }

// Location returns the user location of a cell.
func Location(cell ie.CGI, tac ie.TAC) ngap.UserLocationInformation {
	area := ngap.TAI{PLMNIdentity: cell.PLMN, TAC: tac}
	if cell.RAT == ie.EUTRA {
		return ngap.UserLocationInformation{UserLocationInformationEUTRA: &ngap.UserLocationInformationEUTRA{
			EUTRACGI: ngap.EUTRACGI{PLMNIdentity: cell.PLMN, EUTRACellIdentity: ngap.EUTRACellIdentity(cell.Cell)}, TAI: area}}
	}
	return ngap.UserLocationInformation{UserLocationInformationNR: &ngap.UserLocationInformationNR{
		NRCGI: ngap.NRCGI{PLMNIdentity: cell.PLMN, NRCellIdentity: ngap.NRCellIdentity(cell.Cell)}, TAI: area}}
}

// CellAt returns the cell of a user location, or the zero value.
func CellAt(l ngap.UserLocationInformation) ie.CGI {
	switch {
	case l.UserLocationInformationNR != nil:
		return l.UserLocationInformationNR.NRCGI.Value()
	case l.UserLocationInformationEUTRA != nil:
		return l.UserLocationInformationEUTRA.EUTRACGI.Value()
	}
	return ie.CGI{}
}
