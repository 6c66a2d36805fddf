package procedure_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
)

// planned returns a network whose gNB B has a plan for the sample UE, after a change.
func planned(t *testing.T, configure func(*procedure.Config), change func(*procedure.UE)) (*tn.Net, *procedure.Plan) {
	t.Helper()
	n := tn.New(t, tn.With(tn.B, configure))
	n.Slow[tn.B] = true
	ue, _ := n.Attach(tn.A, 1, change)
	n.Start(tn.A, ue, tn.OverXn(tn.B))
	n.Run()
	return n, tn.Last[*procedure.Plan](n, tn.B)
}

func unchanged[T any](*T) {}

func TestRefusingAFlowTakesItsForwardingAndBitRateAlong(t *testing.T) {
	n, plan := planned(t, unchanged, func(ue *procedure.UE) { ue.Sessions[0].DRBs[0].Flows = procedure.FlowsOf(5) })
	plan.RefuseFlow(1, 5, procedure.CauseNoRadioResources)
	plan.RefuseFlow(2, 8, procedure.CauseNoRadioResources)
	plan.RefuseFlow(2, 9, procedure.CauseNoRadioResources)
	var uses []string
	for use := range plan.Tunnels() {
		uses = append(uses, use.String())
	}
	assert.Equal(t, []string{"session 1 downlink", "session 2 downlink"}, uses)

	target := n.RAN[tn.B]
	plan.RRC = tn.RRC
	require.EqualError(t, target.Accept(n.Now, plan), "session 1 of the plan has no downlink tunnel")
	target.Admission().Fill(plan)
	require.NoError(t, target.Accept(n.Now, plan))
	assert.Empty(t, plan.UE.Sessions[0].DRBs)
	assert.Zero(t, target.Admission().Load(plan.Cell.ID))
}

func TestRefusingInALoopMovesNothing(t *testing.T) {
	n, plan := planned(t, unchanged, func(ue *procedure.UE) {
		for id := range uint8(2) {
			ue.Sessions = append(ue.Sessions, ue.Sessions[1])
			ue.Sessions[2+id].ID = 3 + id
		}
	})
	for _, s := range plan.UE.Sessions {
		if s.ID == 2 || s.ID == 3 {
			for _, f := range s.Flows {
				plan.RefuseFlow(s.ID, f.ID, procedure.CauseInvalidQoS)
			}
		}
	}
	later := map[uint8]*ie.Tunnel{}
	for use, tunnel := range plan.Tunnels() {
		if later[use.Session] = tunnel; use.Session == 1 {
			plan.RefuseSession(1, procedure.CauseTransportUnavailable)
		}
	}
	for session, tunnel := range later {
		*tunnel = ie.Tunnel{Address: tn.Gateway, TEID: ie.TEID(session)}
	}
	plan.RRC = tn.RRC
	require.NoError(t, n.RAN[tn.B].Accept(n.Now, plan))
	require.Len(t, plan.UE.Sessions, 1)
	assert.Equal(t, ie.TEID(4), plan.UE.Sessions[0].Downlink.TEID)
	assert.Equal(t, "[session 2: invalid-qos session 3: invalid-qos session 1: transport-unavailable]", fmt.Sprint(plan.Lost))
}

func TestAPlanWithNothingLeftIsAFailure(t *testing.T) {
	n, plan := planned(t, unchanged, unchanged)
	plan.RefuseSession(2, procedure.CauseNoRadioResources)
	plan.RefuseSession(1, procedure.CauseSliceNotSupported)
	require.NoError(t, n.RAN[tn.B].Accept(n.Now, plan))
	n.Run()
	assert.Equal(t, procedure.CauseNoRadioResources, tn.Last[*procedure.Ended](n, tn.A).Cause)
}

func TestARateFromBeyondItsRangeFitsNoCapacity(t *testing.T) {
	_, plan := planned(t, func(c *procedure.Config) { c.GBRCapacity = new(uint64(200_000)) }, func(ue *procedure.UE) {
		huge := ue.Sessions[1].Flows[1]
		huge.ID, huge.GBR = 9, &procedure.GBR{Guaranteed: procedure.BitRates{Uplink: 1<<63 - 1}}
		ue.Sessions[1].Flows = append(ue.Sessions[1].Flows, huge)
	})
	assert.Equal(t, []procedure.Loss{{Session: 2, Flow: new(uint8(9)), Cause: procedure.CauseNoRadioResources}}, plan.Lost)
}

func TestRestrictionsRuleOutTargets(t *testing.T) {
	other := ie.MustParsePLMN("001-001")
	type fiveGS = ngap.MobilityRestrictionList
	type eps = s1ap.HandoverRestrictionList
	noNR := ngap.RATRestrictions{{PLMNIdentity: tn.PLMN, RATRestrictionInformation: ie.Bits(0x40, 8)}}
	for _, c := range []struct {
		from, to procedure.Peer
		fiveGS   *fiveGS
		eps      *eps
		barred   string
	}{
		{tn.A, tn.B, &fiveGS{ServingPLMN: other}, nil, "PLMN"},
		{tn.A, tn.B, &fiveGS{ServingPLMN: other, EquivalentPLMNs: []ie.PLMN{tn.PLMN}}, nil, ""},
		{tn.A, tn.B, &fiveGS{ServingPLMN: tn.PLMN, RATRestrictions: noNR}, nil, "radio technology"},
		{tn.A, tn.E, &fiveGS{ServingPLMN: tn.PLMN, RATRestrictions: noNR}, nil, ""},
		{tn.A, tn.E, &fiveGS{ServingPLMN: tn.PLMN, CNTypeRestrictionsForServing: new(ngap.CNTypeRestrictionsForServing)}, nil, "core network"},
		{tn.A, tn.B, &fiveGS{ServingPLMN: tn.PLMN, CNTypeRestrictionsForServing: new(ngap.CNTypeRestrictionsForServing)}, nil, ""},
		{tn.A, tn.B, &fiveGS{ServingPLMN: tn.PLMN, ForbiddenAreaInformation: ngap.ForbiddenAreaInformation{{PLMNIdentity: tn.PLMN, ForbiddenTACs: []ie.TAC{1}}}}, nil, "tracking area"},
		{tn.E, tn.F, nil, &eps{ServingPLMN: other}, "PLMN"},
		{tn.E, tn.F, nil, &eps{ServingPLMN: tn.PLMN, ForbiddenTAs: s1ap.ForbiddenTAs{{PLMNIdentity: tn.PLMN, ForbiddenTACs: []ie.TAC{1}}}}, "tracking area"},
		{tn.E, tn.A, nil, &eps{ServingPLMN: tn.PLMN, CNTypeRestrictions: s1ap.CNTypeRestrictions{{PLMNIdentity: tn.PLMN}}}, "core network"},
		{tn.E, tn.F, nil, &eps{ServingPLMN: tn.PLMN, CNTypeRestrictions: s1ap.CNTypeRestrictions{{PLMNIdentity: tn.PLMN}}}, ""},
		{tn.E, tn.A, nil, &eps{ServingPLMN: tn.PLMN, NRrestrictionin5GS: new(s1ap.NRrestrictionin5GS)}, "radio technology"},
	} {
		config, ue := tn.Config(c.from), tn.UE(c.from, 1)
		config.EmergencyARP, ue.FiveGS.Restrictions, ue.EPS.Restrictions = []uint8{1}, c.fiveGS, c.eps
		env, err := procedure.NewEnv(config)
		require.NoError(t, err)
		admission := env.Admission()
		if err := admission.Permits(ue, tn.Cell(c.to)); c.barred == "" {
			require.NoError(t, err)
		} else {
			require.ErrorIs(t, err, procedure.ErrForbidden)
			require.ErrorContains(t, err, c.barred)
		}
		ue.Sessions[0].Flows[0].ARP.Priority = 1
		assert.NoError(t, admission.Permits(ue, tn.Cell(c.to)))
	}
}
