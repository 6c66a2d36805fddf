package procedure_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
)

// checked returns the plan for the sample UE, after a change.
func checked(t *testing.T, config procedure.Config, change func(*procedure.UE)) (*procedure.Admission, *procedure.Plan) {
	t.Helper()
	admission, err := procedure.NewAdmission(config)
	require.NoError(t, err)
	plan := &procedure.Plan{UE: tn.UE(tn.A, 1), Protocol: ie.NGAP}
	change(plan.UE)
	cause, ok := admission.Check(plan)
	require.True(t, ok, cause)
	return admission, plan
}

func TestRefusingAFlowTakesItsForwardingAndBitRateAlong(t *testing.T) {
	admission, plan := checked(t, tn.Config(tn.A), func(ue *procedure.UE) { ue.Sessions[0].DRBs[0].Flows = procedure.FlowsOf(5) })
	plan.RefuseFlow(1, 5, procedure.CauseNoRadioResources)
	plan.RefuseFlow(2, 8, procedure.CauseNoRadioResources)
	plan.RefuseFlow(2, 9, procedure.CauseNoRadioResources)
	var uses []procedure.TunnelUse
	for use := range plan.Tunnels() {
		uses = append(uses, use)
	}
	assert.Equal(t, []procedure.TunnelUse{{Session: 1}, {Session: 2}}, uses)
	assert.Empty(t, plan.UE.Sessions[0].DRBs)

	plan.RRC = tn.RRC
	_, _, err := admission.Recheck(plan)
	require.EqualError(t, err, "session 1 of the plan has no downlink tunnel")
	admission.Fill(plan)
	_, ok, err := admission.Recheck(plan)
	require.NoError(t, err)
	assert.True(t, ok)
	assert.Zero(t, admission.Load(plan.Cell.ID))
}

func TestASessionGoesWithItsLastFlowAndThePlanWithItsLastSession(t *testing.T) {
	admission, plan := checked(t, tn.Config(tn.A), func(*procedure.UE) {})
	plan.RefuseFlow(2, 7, procedure.CauseInvalidQoS)
	plan.RefuseFlow(2, 8, procedure.CauseNoRadioResources)
	assert.Equal(t, []procedure.Loss{{Session: 2, Cause: procedure.CauseNoRadioResources}}, plan.Lost)
	plan.RefuseSession(1, procedure.CauseSliceNotSupported)
	cause, ok, err := admission.Recheck(plan)
	require.NoError(t, err)
	assert.False(t, ok)
	assert.Equal(t, procedure.CauseNoRadioResources, cause)
}

func TestRatesBeyondAnyCapacityDoNotWrapAround(t *testing.T) {
	config := tn.Config(tn.A)
	config.GBRCapacity = new(uint64(200_000))
	_, plan := checked(t, config, func(ue *procedure.UE) {
		huge := ue.Sessions[1].Flows[1]
		huge.ID, huge.GBR = 9, &procedure.GBR{Guaranteed: procedure.BitRates{Uplink: 1<<64 - 1}}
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
		admission, err := procedure.NewAdmission(config)
		require.NoError(t, err)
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
