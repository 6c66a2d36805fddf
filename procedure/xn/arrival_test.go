package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

// arrived returns a world in which B has just asked for the path switch, and B's context.
func arrived(t *testing.T) (*world, *procedure.UE) {
	w := newWorld(t)
	w.prepare(w.to(tn.B))
	return w, w.Arrive(tn.B)
}

func TestSourceIsReleasedOnceThePathIsSwitched(t *testing.T) {
	w, ue := arrived(t)
	m := tn.Sent[*ngap.PathSwitchRequest](w.Net)
	assert.Equal(t, ngap.AMFUENGAPID(1001), m.SourceAMFUENGAPID)
	assert.Equal(t, ngap.RANUENGAPID(ue.RANID), m.RANUENGAPID)
	assert.Equal(t, w.ue.Security.Capabilities, m.UESecurityCapabilities.Value())
	w.Step("PathSwitchRequest")
	assert.Equal(t, ue.Session(2).Downlink, w.atCore.Session(2).Downlink)
	assert.Empty(t, w.Flights("UEContextRelease"))

	w.Step("PathSwitchRequestAcknowledge", "UEContextRelease")
	assert.Equal(t, &xnap.UEContextRelease{SourceNGRANnodeUEXnAPID: w.ack().SourceNGRANnodeUEXnAPID, TargetNGRANnodeUEXnAPID: w.ack().TargetNGRANnodeUEXnAPID},
		tn.Sent[*xnap.UEContextRelease](w.Net))
	w.ended(tn.A, procedure.Completed, procedure.CauseSuccessfulHandover)
	w.empty(tn.A)
	assert.Empty(t, w.Flights("HandoverSuccess"), "only DAPS and conditional handovers have it")
}

func TestPathSwitchBringsTheContextUpToDate(t *testing.T) {
	w, ue := arrived(t)
	key := ue.Security.Key
	w.Step("PathSwitchRequest")
	altered(w, func(m *ngap.PathSwitchRequestAcknowledge) {
		m.AMFUENGAPID, m.SecurityContext = 55, ngap.SecurityContext{NextHopChainingCount: 4, NextHopNH: ie.Key{4}}
		m.UESecurityCapabilities = new(ngap.NewUESecurityCapabilities(ie.Capabilities{NRCiphering: ie.AlgorithmsOf(ie.NEA1), NRIntegrity: ie.AlgorithmsOf(ie.NIA1)}))
		m.PDUSessionResourceSwitchedList = ngap.PDUSessionResourceSwitchedList{{PDUSessionID: 1,
			PathSwitchRequestAcknowledgeTransfer: ngap.Contain(&ngap.PathSwitchRequestAcknowledgeTransfer{ULNGUUPTNLInformation: new(ngap.NewUPTransportLayerInformation(tunnel(99)))})}}
		m.PDUSessionResourceReleasedListPSAck = ngap.PDUSessionResourceReleasedListPSAck{{PDUSessionID: 2,
			PathSwitchRequestUnsuccessfulTransfer: ngap.Contain(&ngap.PathSwitchRequestUnsuccessfulTransfer{Cause: procedure.CauseInvalidQoS.NGAP()})}}
	})
	event := tn.Last[*procedure.PathSwitched](w.Net, tn.B)
	assert.Equal(t, []procedure.Loss{{Session: 2, Cause: procedure.CauseInvalidQoS}}, event.Lost)
	assert.True(t, event.Reconfigure)
	assert.Equal(t, ie.NIA1, ue.Security.Integrity)
	assert.Equal(t, procedure.NextHop{Key: ie.Key{4}, NCC: 4, Unused: true}, ue.Security.NextHop)
	assert.Equal(t, key, ue.Security.Key)
	assert.Equal(t, uint64(55), ue.CoreID)
	assert.Equal(t, tunnel(99), ue.Session(1).Uplink)
	assert.Nil(t, ue.Session(2))
	assert.Zero(t, w.RAN[tn.B].Usage().Reserved)
}

func TestFailedPathSwitchReleasesTheTargetAndNotTheSource(t *testing.T) {
	for outcome, amf := range map[procedure.Outcome]func(*world){
		procedure.TimedOut: func(w *world) { w.Wait(duration(timers.PathSwitch)) },
		procedure.Refused: func(w *world) {
			w.atCore.Sessions = nil
			w.Run()
		},
	} {
		w, _ := arrived(t)
		amf(w)
		w.outcomes(tn.B, outcome)
		w.empty(tn.B)
		assert.Empty(t, w.Flights("UEContextRelease"))
	}
}

func TestArrivalNeedsAnAcceptedPlanAndCountsOnce(t *testing.T) {
	w := newWorld(t)
	w.Slow[tn.B] = true
	w.prepare(w.to(tn.B))
	require.ErrorIs(t, w.RAN[tn.B].Arrived(w.Now, w.plan().UE), procedure.ErrState)
	w.accept(func(*procedure.Plan) {})
	require.ErrorIs(t, w.RAN[tn.B].Arrived(w.Now, w.Arrive(tn.B)), procedure.ErrEnded)
	assert.Len(t, w.Flights("PathSwitchRequest"), 1)
}
