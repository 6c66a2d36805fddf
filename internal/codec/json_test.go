package codec_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
)

func TestJSONInOtherSpellings(t *testing.T) {
	const item = `{"pDUSessionID":1,"handoverCommandTransfer":%}`
	for _, transfer := range []string{`{"containing":{}}`, `{"HandoverCommandTransfer":{}}`, `"00"`} {
		var v ngap.PDUSessionResourceHandoverItem
		require.NoError(t, json.Unmarshal([]byte(strings.Replace(item, "%", transfer, 1)), &v))
		wire, err := v.HandoverCommandTransfer.MarshalBinary()
		require.NoError(t, err)
		require.Equal(t, []byte{0}, wire)
	}
	var capabilities ngap.UESecurityCapabilities
	require.NoError(t, json.Unmarshal([]byte(`{"nRencryptionAlgorithms":"E000", "nRintegrityProtectionAlgorithms":{"value":"c000","length":16},
		"eUTRAencryptionAlgorithms":"0000", "eUTRAintegrityProtectionAlgorithms":"0000"}`), &capabilities))
	require.Equal(t, ngap.NewUESecurityCapabilities(ie.Capabilities{NRCiphering: 0xe000, NRIntegrity: 0xc000}), capabilities)
}

func TestBadJSONIsRefusedWithItsPlace(t *testing.T) {
	good, err := json.Marshal(typicalAs[*ngap.HandoverRequest](t, ie.NGAP))
	require.NoError(t, err)
	for _, test := range []struct{ old, bad, want string }{
		{`"initiatingMessage"`, `"initiating"`, `NGAP-PDU: unknown member "initiating"`},
		{`"criticality":"reject"`, `"criticality":"never"`, "NGAP-PDU: want reject, ignore or notify"},
		{`123456`, `-1`, "HandoverRequest.AMFUENGAPID: want an unsigned number"},
		{`123456`, `null`, "HandoverRequest.AMFUENGAPID: want an unsigned number"},
		{`"intra5gs"`, `"intra6gs"`, "HandoverRequest.HandoverType: want one of intra5gs, "},
		{`"sD":"00000a"`, `"sD":"0a"`, "HandoverRequest.PDUSessionResourceSetupListHOReq[1].SNSSAI.SD: want 24 bits"},
		{`"sD":"00000a"`, `"sd":"00000a"`, `HandoverRequest.PDUSessionResourceSetupListHOReq[1].SNSSAI: unknown member "sd": want sST, sD`},
		{`"pDUSessionID":1,`, ``, "HandoverRequest.PDUSessionResourceSetupListHOReq[0]: pDUSessionID is missing"},
		{`"servingPLMN":"00f110"`, `"servingPLMN":"00f1"`, "HandoverRequest.MobilityRestrictionList.ServingPLMN: want 3 octets, not 2"},
		{`{"id":10,"criticality":"reject","value":123456},`, ``, "HandoverRequest.AMFUENGAPID: mandatory IE 10 is missing"},
		{`"id":29,"criticality":"reject","value":"intra5gs"`, `"id":10,"criticality":"reject","value":1`, "HandoverRequest.AMFUENGAPID: IE 10 is given twice"},
	} {
		_, err := codec.For(ie.NGAP).DecodeJSON([]byte(strings.Replace(string(good), test.old, test.bad, 1)))
		require.ErrorContains(t, err, test.want)
	}
}
