package ng_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/timers"
)

// The tests of this file hold for NG and S1 alike.
var withinASystem = map[string]trial{"NG": {}, "S1": overS1}

func inBoth(t *testing.T, test func(*testing.T, *network)) {
	for name, tr := range withinASystem {
		t.Run(name, func(t *testing.T) { test(t, tr.attach(t)) })
	}
}

// causeOf returns the cause in the one message of that name.
func (n *network) causeOf(name string) procedure.Cause {
	n.t.Helper()
	flights := n.Flights(name)
	require.Len(n.t, flights, 1, "%s among %v", name, n.Names())
	cause := reflect.ValueOf(flights[0].Message).Elem().FieldByName("Cause").Interface()
	if c, ok := cause.(ngap.Cause); ok {
		return procedure.CauseFromNGAP(c)
	}
	return procedure.CauseFromS1AP(cause.(s1ap.Cause))
}

func TestTheCommandEndsThePreparationTimerAndStartsTheOverallOne(t *testing.T) {
	for name, c := range map[string]struct {
		from, to      procedure.Peer
		prep, overall timers.Name
	}{"NG": {tn.A, tn.B, timers.NGRelocPrep, timers.NGRelocOverall}, "S1": {tn.E, tn.F, timers.S1RelocPrep, timers.S1RelocOverall}} {
		t.Run(name, func(t *testing.T) {
			n := tn.New(t, tn.With(c.from, func(c *procedure.Config) { c.TraceTimers = true }))
			ue, _ := n.Attach(c.from, 1)
			n.Move(c.from, c.to, ue, tn.To(c.to))
			assert.Equal(t, []*procedure.TimerEvent{
				{UE: ue, Timer: c.prep, Change: procedure.TimerStarted}, {UE: ue, Timer: c.prep, Change: procedure.TimerStopped},
				{UE: ue, Timer: c.overall, Change: procedure.TimerStarted}, {UE: ue, Timer: c.overall, Change: procedure.TimerStopped},
			}, tn.Events[*procedure.TimerEvent](n, c.from))
		})
	}
}

func TestPreparationExpiryCancelsAndALateCommandIsIgnored(t *testing.T) {
	inBoth(t, func(t *testing.T, n *network) {
		n.Slow[n.to] = false
		require.NoError(t, n.begin())
		n.Step("HandoverRequired", "HandoverRequest", "HandoverRequestAcknowledge")
		n.Wait(5 * time.Second)
		assert.Equal(t, procedure.CausePreparationExpiry, n.causeOf("HandoverCancel"))
		n.Run()
		assert.Empty(t, tn.Events[*procedure.Prepared](n.Net, n.from))
		assert.Equal(t, []procedure.Outcome{procedure.TimedOut}, n.Outcomes(n.from))
	})
}

func TestOverallExpiryAsksForRelease(t *testing.T) {
	inBoth(t, func(t *testing.T, n *network) {
		n.prepare().Wait(10 * time.Second)
		assert.Equal(t, procedure.CauseOverallExpiry, n.causeOf("UEContextReleaseRequest"))
		n.Run()
		assert.Len(t, n.Flights("UEContextReleaseComplete"), 2)
		assert.Empty(t, n.Holders())
	})
}

func TestAUEThatReturnsIsKeptByCancelling(t *testing.T) {
	for name, tr := range map[string]trial{"NG": {}, "S1": overS1, "other AMF": {to: tn.D}, "to EPS": toEPS, "to 5GS": to5GS} {
		t.Run(name, func(t *testing.T) {
			n := tr.prepared(t)
			require.NoError(t, n.RAN[n.from].Cancel(n.Now, n.atSource, procedure.CauseRadioLinkLost))
			n.Run()
			assert.Equal(t, procedure.CauseRadioLinkLost, n.causeOf("HandoverCancel"))
			assert.Len(t, n.Flights("HandoverCancelAcknowledge"), 1)
			assert.Equal(t, procedure.CauseHandoverCancelled, n.causeOf("UEContextReleaseCommand"))
			assert.Zero(t, n.Node(n.from).Usage().Timers)
			assert.Equal(t, []procedure.Peer{n.from, tn.CoreOf(n.from)}, n.Holders())
		})
	}
}

func TestAMissingCancelAcknowledgeCountsAsGiven(t *testing.T) {
	inBoth(t, func(t *testing.T, n *network) {
		n.prepare()
		require.NoError(t, n.RAN[n.from].Cancel(n.Now, n.atSource, procedure.CauseUnspecified))
		n.Step("HandoverCancel")
		n.Take("HandoverCancelAcknowledge")
		assert.Empty(t, n.Outcomes(n.from))
		n.Finish()
		assert.Equal(t, []procedure.Outcome{procedure.Cancelled}, n.Outcomes(n.from))
		assert.Empty(t, tn.Events[*procedure.Released](n.Net, n.from))
	})
}

func TestTheHostsRefusalBecomesAFailure(t *testing.T) {
	inBoth(t, func(t *testing.T, n *network) {
		require.NoError(t, n.begin())
		n.Run()
		assert.Equal(t, tn.RRC, n.plan().SourceRRC)
		assert.Empty(t, n.Flights("HandoverRequestAcknowledge"), "nothing is said before the host has allocated")
		require.NoError(t, n.RAN[n.to].Refuse(n.Now, n.plan().UE, procedure.CauseSemanticError))
		n.Run()
		assert.Equal(t, procedure.CauseSemanticError, n.causeOf("HandoverFailure"))
		assert.Equal(t, procedure.CauseSemanticError, n.causeOf("HandoverPreparationFailure"))
	})
}

func TestNotifyNamesTheCellAndReleasesTheSource(t *testing.T) {
	for name, tr := range map[string]trial{"gNB": {}, "ng-eNB": {target: asNgENB}, "eNB": overS1, "other AMF": {to: tn.D}} {
		t.Run(name, func(t *testing.T) {
			n := tr.prepared(t)
			assert.Empty(t, n.Flights("HandoverNotify"))
			n.complete()
			var cell ie.CGI
			var area ie.TAI
			switch m := tn.Last[*procedure.Ended](n.Net, tn.CoreOf(n.to)).Message.(type) {
			case *ngap.HandoverNotify:
				if nr, eutra := m.UserLocationInformation.UserLocationInformationNR, m.UserLocationInformation.UserLocationInformationEUTRA; nr != nil {
					cell, area = nr.NRCGI.Value(), nr.TAI.Value()
				} else {
					cell, area = eutra.EUTRACGI.Value(), eutra.TAI.Value()
				}
			case *s1ap.HandoverNotify:
				cell, area = m.EUTRANCGI.Value(), m.TAI.Value()
			}
			assert.Equal(t, n.RAN[n.to].Config().Neighbours()[0].Cell, cell)
			assert.Equal(t, ie.TAI{PLMN: tn.PLMN, TAC: 1}, area)
			assert.Equal(t, procedure.CauseSuccessfulHandover, n.causeOf("UEContextReleaseCommand"))
			assert.Equal(t, n.from, n.Flights("UEContextReleaseComplete")[0].From)
			assert.Same(t, n.atSource, tn.Last[*procedure.Released](n.Net, n.from).UE)
		})
	}
}

func TestReleaseNamesATargetByTheIdentifiersThatTheCoreHas(t *testing.T) {
	for _, acknowledged := range []bool{true, false} {
		n := trial{}.attach(t)
		n.Slow[tn.B] = !acknowledged
		require.NoError(t, n.begin())
		n.Run()
		require.NoError(t, n.RAN[tn.A].Cancel(n.Now, n.atSource, procedure.CauseUnspecified))
		n.Run()
		ue := n.plan().UE
		want := ngap.UENGAPIDs{AMFUENGAPID: new(ngap.AMFUENGAPID(ue.CoreID))}
		if acknowledged {
			want = ngap.UENGAPIDs{UENGAPIDPair: &ngap.UENGAPIDPair{AMFUENGAPID: ngap.AMFUENGAPID(ue.CoreID), RANUENGAPID: ngap.RANUENGAPID(ue.RANID)}}
		}
		assert.Equal(t, want, tn.Sent[*ngap.UEContextReleaseCommand](n.Net).UENGAPIDs)
		assert.Same(t, ue, tn.Last[*procedure.Released](n.Net, tn.B).UE)
	}
}

// sessionProcedures returns the core's setup, modification and release of session 3, for UE 1.
func sessionProcedures(source procedure.Peer) []ie.Message {
	if tn.CoreOf(source) == tn.MME {
		return []ie.Message{
			&s1ap.ERABSetupRequest{MMEUES1APID: 1001, ENBUES1APID: 1, ERABToBeSetupListBearerSUReq: []s1ap.ERABToBeSetupItemBearerSUReq{{ERABID: 3, TransportLayerAddress: elsewhere}}},
			&s1ap.ERABModifyRequest{MMEUES1APID: 1001, ENBUES1APID: 1, ERABToBeModifiedListBearerModReq: []s1ap.ERABToBeModifiedItemBearerModReq{{ERABID: 3}}},
			&s1ap.ERABReleaseCommand{MMEUES1APID: 1001, ENBUES1APID: 1, ERABToBeReleasedList: s1ap.ERABList{{ERABID: 3, Cause: procedure.CauseNormalRelease.S1AP()}}},
		}
	}
	return []ie.Message{
		&ngap.PDUSessionResourceSetupRequest{AMFUENGAPID: 1001, RANUENGAPID: 1, PDUSessionResourceSetupListSUReq: []ngap.PDUSessionResourceSetupItemSUReq{{PDUSessionID: 3,
			PDUSessionResourceSetupRequestTransfer: ngap.Containing[ngap.PDUSessionResourceSetupRequestTransfer]{Bytes: []byte{0}}}}},
		&ngap.PDUSessionResourceModifyRequest{AMFUENGAPID: 1001, RANUENGAPID: 1, PDUSessionResourceModifyListModReq: []ngap.PDUSessionResourceModifyItemModReq{{PDUSessionID: 3,
			PDUSessionResourceModifyRequestTransfer: ngap.Contain(new(ngap.PDUSessionResourceModifyRequestTransfer))}}},
		&ngap.PDUSessionResourceReleaseCommand{AMFUENGAPID: 1001, RANUENGAPID: 1, PDUSessionResourceToReleaseListRelCmd: []ngap.PDUSessionResourceToReleaseItemRelCmd{{PDUSessionID: 3,
			PDUSessionResourceReleaseCommandTransfer: ngap.Contain(&ngap.PDUSessionResourceReleaseCommandTransfer{Cause: procedure.CauseNormalRelease.NGAP()})}}},
	}
}

// interrupted returns a network whose source has had messages while it waits for the command.
func interrupted(t *testing.T, from, to procedure.Peer, answer procedure.Interruption, messages ...ie.Message) *network {
	n := &network{t: t, Net: tn.New(t, tn.With(from, func(c *procedure.Config) { c.SessionProcedure = answer }))}
	ue, _ := n.Attach(from, 1)
	n.Start(from, ue, tn.To(to))
	for _, m := range messages {
		n.Inject(tn.CoreOf(from), from, m)
	}
	return n
}

func TestASessionProcedureCancelsTheHandoverAndThenGoesOn(t *testing.T) {
	for from, to := range map[procedure.Peer]procedure.Peer{tn.A: tn.B, tn.E: tn.F} {
		all := sessionProcedures(from)
		for i, answer := range []procedure.Interruption{procedure.InterruptionCancels, procedure.InterruptionCancels, procedure.InterruptionRefused} {
			t.Run(all[i].MessageName(), func(t *testing.T) {
				n := interrupted(t, from, to, answer, all[i])
				assert.Equal(t, procedure.CauseOtherProcedure, n.causeOf("HandoverCancel"))
				assert.Empty(t, tn.Events[*procedure.Unhandled](n.Net, from), "not before the cancel is acknowledged")
				n.Run()
				assert.Equal(t, all[i].MessageName(), tn.Last[*procedure.Unhandled](n.Net, from).Message.MessageName())
				assert.Equal(t, []procedure.Outcome{procedure.Cancelled}, n.Outcomes(from))
			})
		}
	}
}

func TestASessionProcedureIsRefusedAndTheHandoverGoesOn(t *testing.T) {
	refused := func(from, to procedure.Peer) *tn.Net {
		n := interrupted(t, from, to, procedure.InterruptionRefused, sessionProcedures(from)[:2]...)
		n.Run()
		assert.Len(t, tn.Events[*procedure.Prepared](n.Net, from), 1)
		assert.Empty(t, tn.Events[*procedure.Unhandled](n.Net, from))
		return n.Net
	}
	for to, cause := range map[procedure.Peer]ngap.CauseRadioNetwork{
		tn.B: ngap.CauseRadioNetworkNGIntraSystemHandoverTriggered, tn.E: ngap.CauseRadioNetworkNGInterSystemHandoverTriggered} {
		n := refused(tn.A, to)
		setup := tn.Sent[*ngap.PDUSessionResourceSetupResponse](n).PDUSessionResourceFailedToSetupListSURes[0]
		modify := tn.Sent[*ngap.PDUSessionResourceModifyResponse](n).PDUSessionResourceFailedToModifyListModRes[0]
		assert.Equal(t, []ngap.PDUSessionID{3, 3}, []ngap.PDUSessionID{setup.PDUSessionID, modify.PDUSessionID})
		assert.Equal(t, cause.Cause(), get(t, setup.PDUSessionResourceSetupUnsuccessfulTransfer).Cause)
		assert.Equal(t, cause.Cause(), get(t, modify.PDUSessionResourceModifyUnsuccessfulTransfer).Cause)
	}
	for to, cause := range map[procedure.Peer]s1ap.CauseRadioNetwork{
		tn.F: s1ap.CauseRadioNetworkS1IntraSystemHandoverTriggered, tn.B: s1ap.CauseRadioNetworkS1InterSystemHandoverTriggered} {
		n, want := refused(tn.E, to), s1ap.ERABList{{ERABID: 3, Cause: cause.Cause()}}
		assert.Equal(t, want, tn.Sent[*s1ap.ERABSetupResponse](n).ERABFailedToSetupListBearerSURes)
		assert.Equal(t, want, tn.Sent[*s1ap.ERABModifyResponse](n).ERABFailedToModifyList)
	}
}
