package wire

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
)

// swapServing makes an equivalent PLMN the serving one, and the serving one an equivalent.
func swapServing[List ~[]ie.PLMN](serving *ie.PLMN, equivalents *List, plmn ie.PLMN) {
	*equivalents = slices.Clone(*equivalents)
	(*equivalents)[slices.Index(*equivalents, plmn)], *serving = *serving, plmn
}

// ServedIn returns the restrictions as they are once the UE is in plmn (TS 38.300 9.4).
func ServedIn(list *ngap.MobilityRestrictionList, plmn ie.PLMN) *ngap.MobilityRestrictionList {
	if list != nil && list.ServingPLMN != plmn && slices.Contains(list.EquivalentPLMNs, plmn) {
		list = new(*list)
		swapServing(&list.ServingPLMN, &list.EquivalentPLMNs, plmn)
	}
	return list
}

// ServedInEPS is [ServedIn] for S1AP.
func ServedInEPS(list *s1ap.HandoverRestrictionList, plmn ie.PLMN) *s1ap.HandoverRestrictionList {
	if list != nil && list.ServingPLMN != plmn && slices.Contains(list.EquivalentPLMNs, plmn) {
		list = new(*list)
		swapServing(&list.ServingPLMN, &list.EquivalentPLMNs, plmn)
	}
	return list
}
