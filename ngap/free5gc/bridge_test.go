package free5gc_test

import (
	"bytes"
	"testing"

	"github.com/free5gc/aper"
	theirs "github.com/free5gc/ngap"
	"github.com/free5gc/ngap/ngapType"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/ngap/free5gc"
)

func typical(t *testing.T) *ngap.HandoverRequest {
	var m ngap.HandoverRequest
	require.NoError(t, m.UnmarshalBinary(fixture.Named(t, ie.NGAP, "typical").Request))
	return &m
}

func lost(t *testing.T, err error) []string {
	t.Helper()
	var loss *free5gc.LossError
	require.ErrorAs(t, err, &loss)
	return loss.Paths
}

func TestFree5GCSeesOurValues(t *testing.T) {
	m := typical(t)
	pdu, err := free5gc.ToPDU(m)
	require.NoError(t, err)
	ies := pdu.InitiatingMessage.Value.HandoverRequest.ProtocolIEs.List
	require.EqualValues(t, 123456, ies[0].Value.AMFUENGAPID.Value)
	require.Equal(t, m.SecurityContext.NextHopNH[:], ies[5].Value.SecurityContext.NextHopNH.Value.Bytes)
	require.EqualValues(t, []byte{0, 0, 0x0a}, ies[6].Value.PDUSessionResourceSetupListHOReq.List[1].SNSSAI.SD.Value)

	ours, err := m.PDUSessionResourceSetupListHOReq[1].HandoverRequestTransfer.Get()
	require.NoError(t, err)
	transfer, err := free5gc.ToTransfer[ngapType.PDUSessionResourceSetupRequestTransfer](ours)
	require.NoError(t, err)
	require.Equal(t, []byte{192, 0, 2, 100}, transfer.ProtocolIEs.List[1].Value.ULNGUUPTNLInformation.GTPTunnel.TransportLayerAddress.Value.Bytes)
	flow := transfer.ProtocolIEs.List[4].Value.QosFlowSetupRequestList.List[1]
	require.EqualValues(t, 128000, flow.QosFlowLevelQosParameters.GBRQosInformation.GuaranteedFlowBitRateDL.Value)
}

func TestWeSeeFree5GCsValues(t *testing.T) {
	address := aper.BitString{Bytes: []byte{192, 0, 2, 1}, BitLength: 32}
	var ours ngap.HandoverCommandTransfer
	require.NoError(t, free5gc.FromTransfer(&ours, &ngapType.HandoverCommandTransfer{
		DLForwardingUPTNLInformation: &ngapType.UPTransportLayerInformation{
			Present:   ngapType.UPTransportLayerInformationPresentGTPTunnel,
			GTPTunnel: &ngapType.GTPTunnel{TransportLayerAddress: ngapType.TransportLayerAddress{Value: address}, GTPTEID: ngapType.GTPTEID{Value: []byte{0, 0, 1, 2}}},
		},
		QosFlowToBeForwardedList: &ngapType.QosFlowToBeForwardedList{List: []ngapType.QosFlowToBeForwardedItem{{QosFlowIdentifier: ngapType.QosFlowIdentifier{Value: 5}}}},
	}))
	require.Equal(t, ie.Tunnel{Address: ie.MustParseAddress("192.0.2.1"), TEID: 0x102}, ours.DLForwardingUPTNLInformation.Value())
	require.Equal(t, ngap.QosFlowToBeForwardedList{{QosFlowIdentifier: 5}}, ours.QosFlowToBeForwardedList)
}

func TestLaterIEsAreReportedAtAnyDepth(t *testing.T) {
	m := typical(t)
	m.IABAuthorized = new(ngap.IABAuthorizedAuthorized)
	m.MobilityRestrictionList.CNTypeRestrictionsForServing = new(ngap.CNTypeRestrictionsForServing(0))
	m.AllowedNSSAI[1].Extra = &ie.Extra{Unknown: []ie.UnknownIE{{ID: 900, Criticality: ie.Ignore, Value: []byte{1}}}}
	pdu, err := free5gc.ToPDU(m)
	require.Equal(t, []string{
		"HandoverRequest.AllowedNSSAI[1] (IE 900)",
		"HandoverRequest.MobilityRestrictionList.CNTypeRestrictionsForServing",
		"HandoverRequest.IABAuthorized",
	}, lost(t, err))
	back, err := free5gc.FromPDU(pdu)
	require.NoError(t, err)
	require.Equal(t, typical(t), back)
}

func TestAnIEThatFree5GCCannotReadIsLeftOutWhole(t *testing.T) {
	later := ngap.UserLocationInformation{Extra: &ie.Extra{Unknown: []ie.UnknownIE{{ID: 900, Criticality: ie.Ignore, Value: []byte{1}}}}}
	pdu, err := free5gc.ToPDU(&ngap.UEContextReleaseComplete{AMFUENGAPID: 7, UserLocationInformation: &later})
	require.Equal(t, []string{"UEContextReleaseComplete.UserLocationInformation"}, lost(t, err))
	require.Len(t, pdu.SuccessfulOutcome.Value.UEContextReleaseComplete.ProtocolIEs.List, 2)

	pdu, err = free5gc.ToPDU(&ngap.HandoverNotify{UserLocationInformation: later})
	require.ErrorContains(t, err, "free5GC cannot hold a mandatory part of this HandoverNotify")
	require.Nil(t, pdu)
}

func TestIEsThatFree5GCsDecoderSkippedAreReported(t *testing.T) {
	m := typical(t)
	m.IABAuthorized = new(ngap.IABAuthorizedAuthorized)
	m.MobilityRestrictionList.CNTypeRestrictionsForServing = new(ngap.CNTypeRestrictionsForServing(0))
	pdu, err := theirs.Decoder(marshal(t, m))
	require.NoError(t, err)
	back, err := free5gc.FromPDU(pdu)
	require.Equal(t, []string{
		"NGAPPDU.InitiatingMessage.HandoverRequest.MobilityRestrictionList (IE 161)",
		"NGAPPDU.InitiatingMessage.HandoverRequest (IE 199)",
	}, lost(t, err))
	require.Equal(t, typical(t), back)
	require.Len(t, pdu.InitiatingMessage.Value.HandoverRequest.ProtocolIEs.List, 13, "the bridge changed its input")
}

func TestClause10AppliesToWhatComesFromFree5GC(t *testing.T) {
	pdu, err := free5gc.ToPDU(typical(t))
	require.NoError(t, err)
	ies := &pdu.InitiatingMessage.Value.HandoverRequest.ProtocolIEs
	ies.List = ies.List[1:]
	m, err := free5gc.FromPDU(pdu)
	require.ErrorAs(t, err, new(*ie.RejectError))
	require.True(t, m.(*ngap.HandoverRequest).Extra.Lacks(ngap.IDAMFUENGAPID))
}

func TestLongContainersCrossWholeOrNotAtAll(t *testing.T) {
	m := typical(t)
	for size, crosses := range map[int]bool{16000: true, 20000: true, 70000: true, 1 << 14: false, 1 << 15: false, 1 << 16: false} {
		m.SourceToTargetTransparentContainer = make([]byte, size)
		for i := range size {
			m.SourceToTargetTransparentContainer[i] = byte(i % 251)
		}
		pdu, err := theirs.Decoder(marshal(t, m))
		require.NoError(t, err)
		back, errFrom := free5gc.FromPDU(pdu)
		_, errTo := free5gc.ToPDU(m)
		require.Equal(t, []bool{crosses, crosses}, []bool{errFrom == nil, errTo == nil}, size)
		if crosses {
			require.True(t, bytes.Equal(marshal(t, m), marshal(t, back)), size)
		}
	}
}

func TestEveryKindOfTargetCrosses(t *testing.T) {
	plmn := ie.MustParsePLMN("001-01")
	nodes := []ie.NodeID{{Type: ie.NgENB, Bits: 18}, {Type: ie.NgENB, Bits: 20}, {Type: ie.NgENB, Bits: 21}}
	for bits := uint8(22); bits <= 32; bits++ {
		nodes = append(nodes, ie.NodeID{Bits: bits})
	}
	for _, node := range nodes {
		node.PLMN, node.ID = plmn, 0x2aaab
		m := &ngap.HandoverRequired{
			Cause: ngap.CauseMiscUnspecified.Cause(), SourceToTargetTransparentContainer: []byte{1},
			TargetID:                    ngap.TargetID{TargetRANNodeID: &ngap.TargetRANNodeID{GlobalRANNodeID: ngap.NewGlobalRANNodeID(node)}},
			PDUSessionResourceListHORqd: ngap.PDUSessionResourceListHORqd{{HandoverRequiredTransfer: ngap.Contain(&ngap.HandoverRequiredTransfer{})}},
		}
		c := viaPDU(t, m)
		require.NoError(t, c.err)
		require.Equal(t, marshal(t, m), c.theirWire)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	_, err := free5gc.ToPDU(&ngap.HandoverSuccess{})
	require.EqualError(t, err, "free5GC has no HandoverSuccess")
	_, err = free5gc.ToPDU(&ngap.HandoverCancel{})
	require.ErrorContains(t, err, "HandoverCancel.Cause: a CHOICE needs")
	_, err = free5gc.ToPDU(nil)
	require.Error(t, err)
	for _, pdu := range []*ngapType.NGAPPDU{nil, {}, {Present: ngapType.NGAPPDUPresentInitiatingMessage}} {
		m, err := free5gc.FromPDU(pdu)
		require.Error(t, err)
		require.Nil(t, m)
	}
	_, err = free5gc.ToTransfer[ngapType.HandoverRequiredTransfer](&ngap.HandoverCommandTransfer{})
	require.ErrorContains(t, err, "needs a *ngap.HandoverRequiredTransfer")
	require.Error(t, free5gc.FromTransfer((*ngap.HandoverRequiredTransfer)(nil), &ngapType.HandoverRequiredTransfer{}))
}
