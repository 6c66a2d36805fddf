package ng_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/ng"
)

const (
	everyTransition = ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport
	onceConnected   = ngap.RRCInactiveTransitionReportRequestSingleRRCConnectedStateReport
)

// states lets the UE change its RRC state four times. It returns, for the time
// before and for each change, I or C for the state reported or - for none.
func states(t *testing.T, env *procedure.Env, ue *procedure.UE, before []*ngap.RRCInactiveTransitionReport) (text string) {
	note := func(reports []*ngap.RRCInactiveTransitionReport) {
		if len(reports) == 0 {
			text += "-"
		}
		for _, m := range reports {
			text += map[ngap.RRCState]string{ngap.RRCStateInactive: "I", ngap.RRCStateConnected: "C"}[m.RRCState]
			assert.Equal(t, ngap.AMFUENGAPID(ue.CoreID), m.AMFUENGAPID)
			assert.Equal(t, ngap.RANUENGAPID(ue.RANID), m.RANUENGAPID)
			assert.Equal(t, ue.Cell, m.UserLocationInformation.UserLocationInformationNR.NRCGI.Value())
		}
	}
	note(before)
	for range 4 {
		if ue.Suspension == nil {
			ue.Suspension = new(procedure.Suspension)
		} else {
			ue.Suspension = nil
		}
		ng.ReportState(env, tn.Start, ue)
		note(among[*ngap.RRCInactiveTransitionReport](slices.Collect(env.Effects())))
	}
	return text
}

func askingFor(report ngap.RRCInactiveTransitionReportRequest) func(*procedure.UE) {
	return func(ue *procedure.UE) { ue.FiveGS.InactiveReport = &report }
}

func TestRRCStateIsReportedAsAHandoverRequestAsks(t *testing.T) {
	for want, request := range map[string]func(*procedure.UE){"-----": nil, "-ICIC": askingFor(everyTransition), "C----": askingFor(onceConnected)} {
		n := trial{ue: request}.prepared(t)
		ue, _ := n.complete()
		var reports []*ngap.RRCInactiveTransitionReport
		for _, e := range tn.Events[*procedure.Unhandled](n.Net, tn.AMF) {
			reports = append(reports, e.Message.(*ngap.RRCInactiveTransitionReport))
		}
		assert.Equal(t, want, states(t, newEnv(t, tn.Config(tn.B)), ue, reports))
	}
}

func TestRRCStateIsReportedAsAPathSwitchAsks(t *testing.T) {
	inactive := func(ue *procedure.UE) { ue.Suspension = new(procedure.Suspension) }
	for want, c := range map[string]switching{
		"CICIC": {amf: askingFor(everyTransition)},
		"ICICI": {amf: askingFor(everyTransition), ran: inactive},
		"C----": {amf: askingFor(onceConnected)},
		"IC---": {amf: askingFor(onceConnected), ran: inactive},
		"-ICIC": {ran: askingFor(everyTransition)},
		"-----": {ran: askingFor(everyTransition), amf: askingFor(ngap.RRCInactiveTransitionReportRequestCancelReport)},
	} {
		s := c.run(t)
		assert.Equal(t, want, states(t, s.env, s.ue, among[*ngap.RRCInactiveTransitionReport](s.ran)))
	}
}
