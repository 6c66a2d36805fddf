package procedure_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

func TestEveryCauseGoesBackUnchangedAlsoFromALaterRelease(t *testing.T) {
	for value := range uint16(100) {
		for _, c := range []ngap.Cause{ngap.CauseRadioNetwork(value).Cause(), ngap.CauseTransport(value).Cause(), ngap.CauseNas(value).Cause(), ngap.CauseProtocol(value).Cause(), ngap.CauseMisc(value).Cause()} {
			assert.Equal(t, c, procedure.CauseFromNGAP(c).NGAP())
		}
		for _, c := range []xnap.Cause{xnap.CauseRadioNetworkLayer(value).Cause(), xnap.CauseTransportLayer(value).Cause(), xnap.CauseProtocol(value).Cause(), xnap.CauseMisc(value).Cause()} {
			assert.Equal(t, c, procedure.CauseFromXnAP(c).XnAP())
		}
		for _, c := range []s1ap.Cause{s1ap.CauseRadioNetwork(value).Cause(), s1ap.CauseTransport(value).Cause(), s1ap.CauseNas(value).Cause(), s1ap.CauseProtocol(value).Cause(), s1ap.CauseMisc(value).Cause()} {
			assert.Equal(t, c, procedure.CauseFromS1AP(c).S1AP())
		}
	}
}

func TestACauseKeepsItsMeaningAcrossProtocols(t *testing.T) {
	c := procedure.CauseFromXnAP(xnap.CauseRadioNetworkLayerSliceNotSupportedByNGRAN.Cause())
	assert.Equal(t, "radioNetwork/slice-not-supported", c.NGAP().String())
	assert.Equal(t, procedure.CauseUnspecified, procedure.CauseFromS1AP(c.S1AP()))
	own := procedure.CauseFromNGAP(ngap.CauseRadioNetworkUserInactivity.Cause())
	assert.Equal(t, "ngap:radioNetwork/user-inactivity", own.String())
	assert.Equal(t, "radioNetwork/unspecified", own.XnAP().String())
}

func TestACauseComesBackFromItsText(t *testing.T) {
	all := []procedure.Cause{procedure.CauseFromS1AP(s1ap.CauseNasDetach.Cause()), procedure.CauseFromXnAP(xnap.CauseMisc(77).Cause())}
	for c := procedure.CauseUnspecified; c <= procedure.CauseOverload; c++ {
		all = append(all, c)
	}
	for _, want := range all {
		var got procedure.Cause
		require.NoError(t, got.UnmarshalText([]byte(want.String())))
		assert.Equal(t, want, got)
	}
	assert.ErrorContains(t, new(procedure.Cause).UnmarshalText([]byte("tired")), "radio-reasons")
}
