package codec_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// These test the hand-written conversions of the three packages, which are alike.

var plmn = ie.MustParsePLMN("001-01")

// converts checks that v becomes the IE with the given JSON, and comes back.
func converts[V comparable, IE json.Marshaler](t *testing.T, v V, toIE func(V) IE, back func(IE) V, want string) {
	t.Helper()
	text, err := json.Marshal(toIE(v))
	require.NoError(t, err)
	require.JSONEq(t, want, string(text))
	require.Equal(t, v, back(toIE(v)))
}

// known adapts a Value method that must know its kind, and must not know the zero IE.
func known[V comparable, IE json.Marshaler](t *testing.T, value func(IE) (V, bool)) func(IE) V {
	return func(from IE) V {
		_, ok := value(*new(IE))
		require.False(t, ok)
		v, ok := value(from)
		require.True(t, ok)
		return v
	}
}

func TestSlicesAreasAndAMFs(t *testing.T) {
	plain, withSD := ie.MustParseSNSSAI("1"), ie.MustParseSNSSAI("1-0")
	converts(t, plain, ngap.NewSNSSAI, ngap.SNSSAI.Value, `{"sST":"01"}`)
	converts(t, withSD, ngap.NewSNSSAI, ngap.SNSSAI.Value, `{"sST":"01","sD":"000000"}`)
	converts(t, plain, xnap.NewSNSSAI, xnap.SNSSAI.Value, `{"sst":"01"}`)
	converts(t, withSD, xnap.NewSNSSAI, xnap.SNSSAI.Value, `{"sst":"01","sd":"000000"}`)

	area := ie.TAI{PLMN: plmn, TAC: 0x102}
	converts(t, area, ngap.NewTAI, ngap.TAI.Value, `{"pLMNIdentity":"00f110","tAC":"000102"}`)
	converts(t, area, s1ap.NewTAI, s1ap.TAI.Value, `{"pLMNidentity":"00f110","tAC":"0102"}`)

	amf := ie.GUAMI{PLMN: plmn, Region: 2, Set: 0x201, Pointer: 3}
	converts(t, amf, ngap.NewGUAMI, ngap.GUAMI.Value, `{"pLMNIdentity":"00f110","aMFRegionID":"02","aMFSetID":"8040","aMFPointer":"0c"}`)
	converts(t, amf, xnap.NewGUAMI, xnap.GUAMI.Value, `{"plmn-ID":"00f110","amf-region-id":"02","amf-set-id":"8040","amf-pointer":"0c"}`)
}

func TestCells(t *testing.T) {
	nr, eutra := ie.CGI{PLMN: plmn, Cell: 0x800004001}, ie.CGI{PLMN: plmn, RAT: ie.EUTRA, Cell: 0x101}
	converts(t, nr, ngap.NewNGRANCGI, known(t, ngap.NGRANCGI.Value), `{"nR-CGI":{"pLMNIdentity":"00f110","nRCellIdentity":"8000040010"}}`)
	converts(t, eutra, ngap.NewNGRANCGI, known(t, ngap.NGRANCGI.Value), `{"eUTRA-CGI":{"pLMNIdentity":"00f110","eUTRACellIdentity":"00001010"}}`)
	converts(t, nr, xnap.NewTargetCGI, known(t, xnap.TargetCGI.Value), `{"nr":{"plmn-id":"00f110","nr-CI":"8000040010"}}`)
	converts(t, eutra, xnap.NewTargetCGI, known(t, xnap.TargetCGI.Value), `{"e-utra":{"plmn-id":"00f110","e-utra-CI":"00001010"}}`)
	converts(t, eutra, s1ap.NewEUTRANCGI, s1ap.EUTRANCGI.Value, `{"pLMNidentity":"00f110","cell-ID":"00001010"}`)

	eutra.Cell = 1<<32 | 1
	for _, tooLong := range []json.Marshaler{ngap.NewNGRANCGI(eutra), xnap.NewTargetCGI(eutra), s1ap.NewEUTRANCGI(eutra)} {
		_, err := tooLong.MarshalJSON()
		require.ErrorContains(t, err, "does not fit 28 bits", "it must not be cut down to another cell")
	}
}

func TestNodes(t *testing.T) {
	node := func(nodeType ie.NodeType, bits uint8) ie.NodeID {
		return ie.NodeID{PLMN: plmn, Type: nodeType, Bits: bits, ID: 1}
	}
	fromNG := known(t, ngap.GlobalRANNodeID.Value)
	for bits, id := range map[uint8]string{18: `"shortMacroNgENB-ID":"000040"`, 20: `"macroNgENB-ID":"000010"`, 21: `"longMacroNgENB-ID":"000008"`} {
		converts(t, node(ie.NgENB, bits), ngap.NewGlobalRANNodeID, fromNG, `{"globalNgENB-ID":{"pLMNIdentity":"00f110","ngENB-ID":{`+id+`}}}`)
	}
	for bits, id := range map[uint8]string{18: `"short-macroENB-ID":"000040"`, 20: `"macroENB-ID":"000010"`, 21: `"long-macroENB-ID":"000008"`, 28: `"homeENB-ID":"00000010"`} {
		global := `{"pLMNidentity":"00f110","eNB-ID":{` + id + `}}`
		converts(t, node(ie.ENB, bits), s1ap.NewGlobalENBID, known(t, s1ap.GlobalENBID.Value), global)
		converts(t, node(ie.NgENB, bits), s1ap.NewGlobalRANNODEID, known(t, s1ap.GlobalRANNODEID.Value), `{"ng-eNB":{"global-ng-eNB-ID":`+global+`}}`)
	}
	require.ErrorContains(t, refusal(&ngap.RANConfigurationUpdate{GlobalRANNodeID: new(ngap.NewGlobalRANNodeID(node(ie.NgENB, 19)))}), "NgENBID: a CHOICE needs")
}

func TestTunnels(t *testing.T) {
	tunnel := ie.Tunnel{Address: ie.MustParseAddress("192.0.2.1"), TEID: 9}
	converts(t, tunnel, ngap.NewUPTransportLayerInformation, func(v ngap.UPTransportLayerInformation) ie.Tunnel { return v.Value() },
		`{"gTPTunnel":{"transportLayerAddress":{"value":"c0000201","length":32},"gTP-TEID":"00000009"}}`)
	converts(t, tunnel, xnap.NewUPTransportLayerInformation, func(v xnap.UPTransportLayerInformation) ie.Tunnel { return v.Value() },
		`{"gtpTunnel":{"tnl-address":{"value":"c0000201","length":32},"gtp-teid":"00000009"}}`)
	require.True(t, (*ngap.UPTransportLayerInformation)(nil).Value().IsZero())
	require.True(t, new(xnap.UPTransportLayerInformation).Value().IsZero())
}

func TestXnAPRotatesEachBitmapOfAlgorithms(t *testing.T) {
	capabilities := ie.Capabilities{NRCiphering: 0x8000, NRIntegrity: 0x4000, EUTRACiphering: 0x2000, EUTRAIntegrity: 0xe001}
	ng, xn := ngap.NewUESecurityCapabilities(capabilities), xnap.NewUESecurityCapabilities(capabilities)
	require.Equal(t, "8000/16 4000/16 2000/16 e001/16",
		fmt.Sprint(ng.NRencryptionAlgorithms, ng.NRintegrityProtectionAlgorithms, ng.EUTRAencryptionAlgorithms, ng.EUTRAintegrityProtectionAlgorithms))
	require.Equal(t, "4000/16 2000/16 1000/16 f000/16",
		fmt.Sprint(xn.NREncyptionAlgorithms, xn.NRIntegrityProtectionAlgorithms, xn.EUTRAEncyptionAlgorithms, xn.EUTRAIntegrityProtectionAlgorithms))
	require.Equal(t, capabilities, ng.Value())
	require.Equal(t, capabilities, xn.Value())
}
