package codec_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/netip"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// These are the faults that users of other stacks report.

func TestContainersAroundEachFragmentBoundary(t *testing.T) {
	ng, xn, s1 := typicalAs[*ngap.HandoverRequest](t, ie.NGAP), typicalAs[*xnap.HandoverRequest](t, ie.XnAP), typicalAs[*s1ap.HandoverRequest](t, ie.S1AP)
	const wrappers = 330 // more than the rest of any of the three
	pattern := make([]byte, 5<<14+2)
	for i := range pattern {
		pattern[i] = byte(i % 251)
	}
	for boundary, step := range map[int]int{1 << 14: 1, 4 << 14: 10, 5 << 14: 10} {
		for size := boundary - wrappers; size <= boundary+2; size += step {
			container := pattern[:size]
			ng.SourceToTargetTransparentContainer, xn.UEContextInfoHORequest.RRCContext, s1.SourceToTargetTransparentContainer = container, container, container
			for _, m := range []ie.Message{ng, xn, s1} {
				wire := encode(t, m)
				again, err := codec.For(m.Header().Protocol).Decode(wire)
				require.NoError(t, err, size)
				require.Equal(t, wire, encode(t, again), size)
				if size == boundary { // comparing values is slow
					require.Equal(t, m, again, size)
				}
			}
		}
	}
}

func TestAMFUENGAPIDsBeyond32Bits(t *testing.T) {
	cancel := &ngap.HandoverCancel{Cause: ngap.CauseMiscUnspecified.Cause()}
	xn := typicalAs[*xnap.HandoverRequest](t, ie.XnAP)
	for id, want := range map[uint64]string{0: "0000", 1<<32 - 1: "60ffffffff", 1 << 32: "800100000000", 1<<40 - 1: "80ffffffffff"} {
		cancel.AMFUENGAPID, xn.UEContextInfoHORequest.NGCUEReference = ngap.AMFUENGAPID(id), xnap.AMFUENGAPID(id)
		require.Equal(t, want, valueOf(t, cancel, ngap.IDAMFUENGAPID))
		roundTrip(t, xn)
		text, err := json.Marshal(cancel)
		require.NoError(t, err)
		require.Contains(t, string(text), fmt.Sprintf(`"value":%d}`, id))
	}
	cancel.AMFUENGAPID, xn.UEContextInfoHORequest.NGCUEReference = 1<<40, 1<<40
	require.EqualError(t, refusal(cancel), "HandoverCancel.AMFUENGAPID: 1099511627776 is outside 0..1099511627775")
	require.ErrorContains(t, refusal(xn), "HandoverRequest.UEContextInfoHORequest.NGCUEReference: 1099511627776 is outside")
}

func TestBitRatesAtAndBeyondTheMaximum(t *testing.T) {
	ng, xn, s1 := typicalAs[*ngap.HandoverRequest](t, ie.NGAP), typicalAs[*xnap.HandoverRequest](t, ie.XnAP), typicalAs[*s1ap.HandoverRequest](t, ie.S1AP)
	for rate, want := range map[uint64]string{
		0: "00000000", 1 << 32: "1001000000000000", 4e12: "1403a3529440000000", 4e12 + 1: "200603a3529440010000",
	} {
		ng.UEAggregateMaximumBitRate = ngap.UEAggregateMaximumBitRate{UEAggregateMaximumBitRateDL: ngap.BitRate(rate)}
		require.Equal(t, want, valueOf(t, ng, ngap.IDUEAggregateMaximumBitRate))
		xn.UEContextInfoHORequest.UEAMBR = xnap.UEAggregateMaximumBitRate{DLUEAMBR: xnap.BitRate(rate)}
		require.Contains(t, fmt.Sprintf("%x", roundTrip(t, xn)), want[2:])
	}
	for rate, want := range map[s1ap.BitRate]string{0: "00000000", 1 << 32: "2001000000000000", 1e10: "2002540be4000000"} {
		s1.UEaggregateMaximumBitrate = s1ap.UEAggregateMaximumBitrate{UEaggregateMaximumBitRateDL: rate}
		require.Equal(t, want, valueOf(t, s1, s1ap.IDUEaggregateMaximumBitrate))
	}
	s1.UEaggregateMaximumBitrate.UEaggregateMaximumBitRateDL = 1e10 + 1
	require.ErrorContains(t, refusal(s1), "UEaggregateMaximumBitRateDL: 10000000001 is outside 0..10000000000")
}

func TestEnumerationValuesOfALaterRelease(t *testing.T) {
	const later = 200
	for _, test := range []struct {
		message     ie.Message
		criticality ie.Criticality
	}{
		{&ngap.HandoverCancel{Cause: ngap.CauseRadioNetwork(later).Cause()}, ie.Ignore},
		{&xnap.HandoverCancel{Cause: xnap.CauseRadioNetworkLayer(later).Cause()}, ie.Ignore},
		{&s1ap.HandoverCancel{Cause: s1ap.CauseRadioNetwork(later).Cause()}, ie.Ignore},
		{&ngap.HandoverCommand{HandoverType: later}, ie.Reject},
		{&s1ap.HandoverCommand{HandoverType: later}, ie.Reject},
	} {
		p, wire := codec.For(test.message.Header().Protocol), encode(t, test.message)
		m, err := p.Decode(wire)
		require.Equal(t, test.criticality == ie.Reject, err != nil)
		require.Equal(t, []ie.Problem{ie.UnknownValue}, problems(m))
		require.Equal(t, test.criticality, m.Findings()[0].Criticality)
		require.Contains(t, p.Tree(m, nil), "200\n")
		require.Equal(t, wire, encode(t, m))
	}
}

func TestGNBIDsAreTheLeftmostBitsOfTheCell(t *testing.T) {
	cell := ie.CGI{PLMN: ie.MustParsePLMN("001-01"), Cell: 0xabcde_f123}
	for bits := 22; bits <= 32; bits++ {
		node := cell.Node(ie.GNB, bits)
		require.Equal(t, uint32(cell.Cell>>(36-bits)), node.ID)
		update := &ngap.RANConfigurationUpdate{GlobalRANNodeID: new(ngap.NewGlobalRANNodeID(node))}
		leftmost := fmt.Sprintf("%08x", uint32(0xabcdef12)>>(32-bits)<<(32-bits))[:(bits+7)/8*2]
		require.Equal(t, fmt.Sprintf("0000f110%02x%s", (bits-22)<<3, leftmost), valueOf(t, update, ngap.IDGlobalRANNodeID))

		fromNG, _ := update.GlobalRANNodeID.Value()
		fromS1, _ := s1ap.NewGlobalRANNODEID(node).Value()
		require.Equal(t, []ie.NodeID{node, node}, []ie.NodeID{fromNG, fromS1})
	}
}

func TestTransportAddressesOfEachLength(t *testing.T) {
	v4, v6 := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("2001:db8::1")
	xn, s1 := typicalAs[*xnap.HandoverRequest](t, ie.XnAP), typicalAs[*s1ap.HandoverRequest](t, ie.S1AP)
	for _, test := range []struct {
		octets []byte
		v4, v6 netip.Addr
	}{
		{octets: v4.AsSlice(), v4: v4},
		{octets: v6.AsSlice(), v6: v6},
		{octets: slices.Concat(v4.AsSlice(), v6.AsSlice()), v4: v4, v6: v6},
		{octets: []byte{1, 2, 3, 4, 5}},
	} {
		address, err := ie.AddressFromBits(test.octets, 8*len(test.octets))
		require.NoError(t, err)
		tunnel := ie.Tunnel{Address: address, TEID: 9}

		var transfer ngap.PathSwitchRequestAcknowledgeTransfer
		wire := encode(t, &ngap.PathSwitchRequestAcknowledgeTransfer{ULNGUUPTNLInformation: new(ngap.NewUPTransportLayerInformation(tunnel))})
		require.Equal(t, slices.Concat([]byte{0x40, byte(8*len(test.octets) - 1)}, test.octets, []byte{0, 0, 0, 9}), wire)
		require.NoError(t, transfer.UnmarshalBinary(wire))
		got4, got6, err := transfer.ULNGUUPTNLInformation.Value().Address.Addrs()
		require.Equal(t, []netip.Addr{test.v4, test.v6}, []netip.Addr{got4, got6})
		require.Equal(t, len(test.octets) == 5, err != nil)

		xn.UEContextInfoHORequest.PduSessionResourcesToBeSetupList[0].ULNGUTNLatUPF = xnap.NewUPTransportLayerInformation(tunnel)
		s1.ERABToBeSetupListHOReq[0].TransportLayerAddress = address
		require.True(t, bytes.Contains(roundTrip(t, xn), test.octets))
		require.True(t, bytes.Contains(roundTrip(t, s1), test.octets))
	}
}

func TestPLMNsOnTheWire(t *testing.T) {
	ng, xn, s1 := typicalAs[*ngap.HandoverRequest](t, ie.NGAP), typicalAs[*xnap.HandoverRequest](t, ie.XnAP), typicalAs[*s1ap.HandoverRequest](t, ie.S1AP)
	for text, want := range map[string]string{"001-01": "00f110", "001-001": "000110", "311-280": "132108"} {
		plmn := ie.MustParsePLMN(text)
		ng.GUAMI.PLMNIdentity, xn.GUAMI.PLMNID, s1.HandoverRestrictionList.ServingPLMN = plmn, plmn, plmn
		require.Equal(t, want, valueOf(t, ng, ngap.IDGUAMI)[2:8])
		require.Equal(t, want, valueOf(t, xn, xnap.IDGUAMI)[2:8])
		require.Equal(t, want, valueOf(t, s1, s1ap.IDHandoverRestrictionList)[2:8])
	}
}

func TestNamesWithOddCharacters(t *testing.T) {
	for _, name := range []string{"gnb_1", "Zürich-北", "\xff\x00"} {
		for _, m := range []ie.Message{
			&ngap.RANConfigurationUpdate{RANNodeName: new(ngap.RANNodeName(name))},
			&ngap.RANConfigurationUpdate{ExtendedRANNodeName: &ngap.ExtendedRANNodeName{RANNodeNameUTF8String: new(ngap.RANNodeNameUTF8String(name))}},
			&s1ap.ENBConfigurationUpdate{ENBname: new(s1ap.ENBname(name))},
		} {
			require.True(t, bytes.HasSuffix(roundTrip(t, m), []byte(name)))
			text, err := json.Marshal(m)
			require.NoError(t, err)
			again, err := codec.For(m.Header().Protocol).DecodeJSON(text)
			require.NoError(t, err)
			require.Equal(t, m, again)
		}
	}
}

func TestATransferGivenToThePDUDecoderSuggestsNamingItsType(t *testing.T) {
	for _, v := range fixture.Vectors(t, "ngap", "xnap", "s1ap") {
		if v.IsPDU() {
			continue
		}
		m, err := codec.For(v.Protocol).Decode(v.Hex)
		if m == nil || m.MessageName() != "UnknownMessage" { // by chance, a few are whole PDUs too
			require.ErrorContains(t, err, "name its type", "%s %x", v.Name, v.Hex)
		}
	}
}

func TestCriticalitiesAndOrderAreAsSpecifiedWhateverCame(t *testing.T) {
	for _, v := range fixture.Vectors(t, "ngap", "xnap", "s1ap") {
		if !v.IsPDU() || len(v.Hex) >= 1<<14 {
			continue
		}
		pdu := split(v.Protocol, slices.Clone(v.Hex))
		pdu.header[2] ^= 0x40
		slices.Reverse(pdu.ies)
		for i := range pdu.ies {
			pdu.ies[i].Criticality = (pdu.ies[i].Criticality + 1) % 3
		}
		m, err := pdu.decode()
		require.NoError(t, err, v.Name)
		require.Equal(t, []byte(v.Hex), encode(t, m), v.Name)
	}
}
