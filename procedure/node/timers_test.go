package node_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/timers"
)

func TestPreparationExpiryCancelsAndIgnoresTheLateReply(t *testing.T) {
	for r, timer := range map[*route]timers.Name{&overNG: timers.NGRelocPrep, &overS1: timers.S1RelocPrep, &overXn: timers.XnRelocPrep} {
		t.Run(r.name, func(t *testing.T) {
			const prep = 700 * time.Millisecond
			n := tn.New(t, tn.With(r.from, func(c *procedure.Config) {
				c.Timers = timers.Durations{NGRelocPrep: prep, S1RelocPrep: prep, XnRelocPrep: prep}
			}))
			ue, _ := n.Attach(r.from, 1)
			n.Start(r.from, ue, r.handover(r.to))
			r.untilTheTargetHasAnswered(n)
			n.Wait(prep - 1)
			assert.Empty(t, n.Flights("HandoverCancel"))
			n.Wait(1)
			assert.Len(t, n.Flights("HandoverCancel"), 1)
			assert.Equal(t, &procedure.TimerEvent{UE: ue, Timer: timer, Change: procedure.TimerExpired}, tn.Last[*procedure.TimerEvent](n, r.from))

			assert.Equal(t, r.stayed(), n.Holders())
			assert.Empty(t, tn.Events[*procedure.Prepared](n, r.from))
			assert.Equal(t, outcomes(procedure.TimedOut), n.Outcomes(r.from))
			assert.Equal(t, procedure.CausePreparationExpiry, tn.Last[*procedure.Ended](n, r.from).Cause)
		})
	}
}

func TestOverallExpiryReleasesEverything(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		n, _ := r.started(t)
		n.Run()
		n.Wait(10 * time.Second)
		_, request := r.envelope(t, n, "UEContextReleaseRequest")
		assert.Contains(t, []procedure.Cause{procedure.CauseOverallExpiry, procedure.CauseXnOverallExpiry}, request.Cause)
		assert.Empty(t, n.Holders())
		assert.Equal(t, outcomes(procedure.TimedOut), n.Outcomes(r.from))
	})
}

func TestEveryWaitEndsWhenTheNetworkFallsSilent(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		for steps, more := 0, true; more; steps++ {
			var n *tn.Net
			n, more = r.script(t, steps)
			for range 100 {
				for len(n.InFlight()) > 0 {
					n.TakeAt(0)
				}
				n.Wait(time.Second)
			}
			for _, p := range []procedure.Peer{r.from, r.to, r.core(), tn.CoreOf(r.to)} {
				assert.Zero(t, n.Node(p).Usage().Timers, "%s after %d steps", p, steps)
				assert.LessOrEqual(t, len(n.Outcomes(p)), 1, "%s after %d steps", p, steps)
			}
			assert.Len(t, n.Outcomes(r.from), 1, steps)
			n.Holders()
		}
	})
}

func TestAHostThatAnswersTooLateDoesNoHarm(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		for outcome, meanwhile := range map[procedure.Outcome]func(*tn.Net, *procedure.UE){
			procedure.TimedOut: func(n *tn.Net, _ *procedure.UE) { n.Wait(time.Second) },
			procedure.Cancelled: func(n *tn.Net, ue *procedure.UE) {
				require.NoError(t, n.RAN[r.from].Cancel(n.Now, ue, procedure.CauseUnspecified))
			},
		} {
			n, ue := r.started(t)
			n.Slow[r.to] = true
			n.Run()
			plan := tn.Last[*procedure.Plan](n, r.to)
			assert.NotZero(t, n.Node(r.to).Usage().Reserved)
			meanwhile(n, ue)
			n.Run()
			n.RAN[r.to].Admission().Fill(plan)
			require.ErrorIs(t, n.RAN[r.to].Accept(n.Now, plan), procedure.ErrEnded)
			assert.Equal(t, outcomes(outcome), n.Outcomes(r.to))
			assert.Zero(t, n.Node(r.to).Usage())
			assert.Equal(t, r.stayed(), n.Holders())
		}
	})
}

func TestASilentSMFCostsOnlyItsSession(t *testing.T) {
	n, _ := overNG.started(t)
	n.Slow[tn.AMF] = true
	n.Run()
	asked := tn.Events[*procedure.SessionRequest](n, tn.AMF)
	require.Len(t, asked, 2)
	require.Error(t, n.Core[tn.AMF].Answer(n.Now, asked[1], procedure.SessionAnswer{}))
	require.NoError(t, n.Core[tn.AMF].Answer(n.Now, asked[1], n.SMF.Answer(asked[1])))
	assert.Empty(t, n.Flights("HandoverRequest"))
	n.Slow[tn.AMF] = false
	n.Wait(time.Second)
	require.ErrorIs(t, n.Core[tn.AMF].Answer(n.Now, asked[0], n.SMF.Answer(asked[0])), procedure.ErrEnded)
	n.Run()
	assert.Equal(t, []procedure.Loss{{Session: 1, Cause: procedure.CauseFailureInTarget}}, tn.Last[*procedure.Prepared](n, tn.A).Lost)
}

func TestTimersAreTracedOnRequest(t *testing.T) {
	n := tn.New(t, tn.With(tn.A, func(c *procedure.Config) { c.TraceTimers = true }))
	ue, _ := n.Attach(tn.A, 1)
	n.Move(tn.A, tn.B, ue, tn.To(tn.B))
	assert.Equal(t, "[TNGRELOCprep started TNGRELOCprep stopped TNGRELOCoverall started TNGRELOCoverall stopped]", fmt.Sprint(tn.Events[*procedure.TimerEvent](n, tn.A)))
	assert.Empty(t, tn.Events[*procedure.TimerEvent](n, tn.B))
}
