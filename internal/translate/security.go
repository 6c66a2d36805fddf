package translate

import (
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// XnAP groups the two integrity protected rates, and has no downlink rate
// without an uplink one (TS 38.423 9.2.3.73).

func amendXnSecurityIndication(in *ngap.SecurityIndication, out *xnap.SecurityIndication) bool {
	if uplink, ok := required(in.MaximumIntegrityProtectedDataRateUL, xnMaximumIntegrityProtectedDataRate); ok {
		out.MaximumIPdatarate = &xnap.MaximumIPdatarate{
			MaxIPrateUL: uplink,
			MaxIPrateDL: optional(in.MaximumIntegrityProtectedDataRateDL, xnMaximumIntegrityProtectedDataRate),
		}
	}
	return true
}

func amendNGSecurityIndication(in *xnap.SecurityIndication, out *ngap.SecurityIndication) bool {
	if rates := in.MaximumIPdatarate; rates != nil {
		out.MaximumIntegrityProtectedDataRateUL = optional(&rates.MaxIPrateUL, ngMaximumIntegrityProtectedDataRate)
		out.MaximumIntegrityProtectedDataRateDL = optional(rates.MaxIPrateDL, ngMaximumIntegrityProtectedDataRate)
	}
	return true
}
