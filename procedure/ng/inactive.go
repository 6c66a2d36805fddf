package ng

import (
	"time"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
)

// ReportState sends an RRC INACTIVE TRANSITION REPORT (8.3.5), if the AMF has
// asked for one. Call it after the UE has entered or left RRC_INACTIVE.
func ReportState(env *procedure.Env, now time.Time, ue *procedure.UE) {
	b := machine.Begin(env, now, ue)
	if ue.Suspension == nil || wants(ue, ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport) {
		reportOnRequest(&b, true)
	}
}

func wants(ue *procedure.UE, report ngap.RRCInactiveTransitionReportRequest) bool {
	return ue.FiveGS.InactiveReport != nil && *ue.FiveGS.InactiveReport == report
}

// reportOnRequest answers a request for a single report and, with subsequent, one for every transition.
func reportOnRequest(b *machine.Base, subsequent bool) {
	ue := b.Context
	if wants(ue, ngap.RRCInactiveTransitionReportRequestSingleRRCConnectedStateReport) {
		if ue.Suspension == nil { // else one more follows when the UE connects
			ue.FiveGS.InactiveReport = nil
		}
	} else if !subsequent || !wants(ue, ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport) {
		return
	}
	b.Tell(ue.Peer, &ngap.RRCInactiveTransitionReport{AMFUENGAPID: ngap.AMFUENGAPID(ue.CoreID), RANUENGAPID: ngap.RANUENGAPID(ue.RANID),
		RRCState: wire.Either[ngap.RRCState](ue.Suspension != nil), UserLocationInformation: wire.Location(ue.Cell, b.TAC())})
}
