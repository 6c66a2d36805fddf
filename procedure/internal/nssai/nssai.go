// Package nssai holds the rule on allowed slices that admission and the path switch share.
package nssai

import "github.com/handover/handover/ngap"

// Valid is false if the allowed and the partially allowed NSSAI share a slice,
// or hold more than eight together (TS 38.413 8.4.2.4, 8.4.4.4).
func Valid(allowed ngap.AllowedNSSAI, partly ngap.PartiallyAllowedNSSAI) bool {
	for _, one := range partly {
		for _, other := range allowed {
			if one.SNSSAI.Value().Same(other.SNSSAI.Value()) {
				return false
			}
		}
	}
	return len(allowed)+len(partly) <= most
}

const most = 8
