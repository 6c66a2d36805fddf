package xn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/xnap"
)

func restricted(list ngap.MobilityRestrictionList) change {
	list.ServingPLMN = tn.PLMN
	return func(ue *procedure.UE) { ue.FiveGS.Restrictions = &list }
}

func TestRestrictionsBindTheNextHandoverUnlessInAnEmergency(t *testing.T) {
	barred := tn.OverXn(tn.C)
	barred.Target.TAC = 2
	for arp, want := range map[uint8]error{1: procedure.ErrForbidden, 8: nil} {
		w := withTarget(t, func(c *procedure.Config) { c.EmergencyARP = []uint8{arp} },
			restricted(ngap.MobilityRestrictionList{ForbiddenAreaInformation: ngap.ForbiddenAreaInformation{{PLMNIdentity: tn.PLMN, ForbiddenTACs: ngap.ForbiddenTACs{2}}}}))
		ue := w.Move(tn.A, tn.B, w.ue, w.to(tn.B))
		assert.ErrorIs(t, w.RAN[tn.B].Handover(w.Now, ue, barred), want)
	}
}

func TestWithoutAListNothingIsRestricted(t *testing.T) {
	closed := func(c *procedure.Config) { c.Cells[0].CAGs = []uint32{17} }
	w := withTarget(t, closed)
	assert.Nil(t, w.Move(tn.A, tn.B, w.ue, w.to(tn.B)).FiveGS.Restrictions)
	w.endsAt(tn.B)

	w = withTarget(t, closed, restricted(ngap.MobilityRestrictionList{}))
	w.prepare(w.to(tn.B))
	w.refusedWith(xnap.CauseRadioNetworkLayerNPNAccessDenied)
}

func TestEquivalentPLMNBecomesTheServingOne(t *testing.T) {
	w := withTarget(t, func(c *procedure.Config) { c.Cells[0].PLMNs = []ie.PLMN{otherPLMN} },
		restricted(ngap.MobilityRestrictionList{EquivalentPLMNs: ngap.EquivalentPLMNs{otherPLMN}}))
	w.prepare(w.to(tn.B))
	assert.Equal(t, otherPLMN, w.request().UEContextInfoHORequest.Mrl.ServingPLMN)
	assert.Equal(t, &ngap.MobilityRestrictionList{ServingPLMN: otherPLMN, EquivalentPLMNs: ngap.EquivalentPLMNs{tn.PLMN}}, w.plan().UE.FiveGS.Restrictions)
	assert.Equal(t, tn.PLMN, w.ue.FiveGS.Restrictions.ServingPLMN)
}

func TestCoresOwnListMakesUpForWhatASourceLeftOut(t *testing.T) {
	for name, alter := range map[string]func(*xnap.UEContextInfoHORequest){
		"a shorter list":          func(c *xnap.UEContextInfoHORequest) { c.Mrl.LastEUTRANPLMNIdentity = nil },
		"no container":            func(c *xnap.UEContextInfoHORequest) { c.FiveGCMobilityRestrictionListContainer = nil },
		"an unreadable container": func(c *xnap.UEContextInfoHORequest) { c.FiveGCMobilityRestrictionListContainer = []byte{0xff} },
	} {
		w := newWorld(t, restricted(ngap.MobilityRestrictionList{LastEUTRANPLMNIdentity: &otherPLMN}))
		w.Start(tn.A, w.ue, w.to(tn.B))
		altered(w, func(m *xnap.HandoverRequest) { alter(&m.UEContextInfoHORequest) })
		assert.Equal(t, w.ue.FiveGS.Restrictions, w.plan().UE.FiveGS.Restrictions, name)
	}
}
