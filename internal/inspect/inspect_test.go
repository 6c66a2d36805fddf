package inspect

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
)

func marshal(t *testing.T, v encoding.BinaryMarshaler) []byte {
	t.Helper()
	wire, err := v.MarshalBinary()
	require.NoError(t, err)
	return wire
}

func decode(t *testing.T, protocol ie.Protocol, wire []byte) Value {
	t.Helper()
	v, err := PDU(protocol).Decode(wire)
	require.NoError(t, err)
	return v
}

func typical(t *testing.T, protocol ie.Protocol) []byte {
	return fixture.Named(t, protocol, "typical").Request
}

func isAlien(c rune) bool { return c != '\n' && !unicode.IsPrint(c) }

func TestEveryVectorShowsAndComesBack(t *testing.T) {
	for _, vector := range fixture.Vectors(t, "ngap", "xnap", "s1ap", "later") {
		format, err := Named(vector.Protocol, vector.Type)
		require.NoError(t, err)
		v, err := format.Decode(vector.Hex)
		require.NoError(t, err, vector.Name)
		assert.Equal(t, vector.IsPDU(), v.Message() != nil)

		tree, _ := v.Tree()
		assert.False(t, strings.ContainsFunc(tree, isAlien), vector.Name)
		text, err := v.JSON()
		require.NoError(t, err)
		wire, _, err := format.Encode([]byte(text))
		require.NoError(t, err, vector.Name)
		assert.Equal(t, []byte(vector.Hex), wire, vector.Name)
	}
}

func TestTreeSpeaksAsEngineersDo(t *testing.T) {
	for protocol, lines := range map[ie.Protocol][]string{
		ie.NGAP: {
			"Cause: radioNetwork/handover-desirable-for-radio-reason", "ServingPLMN: 001-01", "SNSSAI: 2-00000a",
			"TransportLayerAddress: 192.0.2.100", "BitRateDL: 2 Gbit/s", "GuaranteedFlowBitRateUL: 128 kbit/s",
			"EUTRAintegrityProtectionAlgorithms: c000/16 (eia1 eia2)", "NextHopNH: [key]", "NRCellIdentity: 0x4001",
		},
		ie.XnAP: {"NREncyptionAlgorithms: 7000/16 (nea1 nea2 nea3)", "KeyNGRANStar: [key]", "SNSSAI: 2-00000a", "TimeUEStayedInCell: 42"},
		ie.S1AP: {"NextHopParameter: [key]", "Container: s1ap SourceeNB-ToTargeteNB-TransparentContainer"},
	} {
		tree, warnings := decode(t, protocol, typical(t, protocol)).Tree()
		assert.Empty(t, warnings)
		for _, line := range lines {
			assert.Contains(t, tree, line+"\n")
		}
	}
}

func TestBitRatesAreExact(t *testing.T) {
	request := decode(t, ie.NGAP, typical(t, ie.NGAP)).Message().(*ngap.HandoverRequest)
	for rate, want := range map[ngap.BitRate]string{
		0: "0 bit/s", 990: "990 bit/s", 1000: "1 kbit/s", 1_500_000: "1.5 Mbit/s", 100_000_000: "100 Mbit/s",
		1 << 32: "4.294967296 Gbit/s", 4_000_000_000_000: "4 Tbit/s", 5_000_000_000_000_000: "5000 Tbit/s",
	} {
		request.UEAggregateMaximumBitRate.UEAggregateMaximumBitRateUL = rate
		assert.Contains(t, ngap.Text(request), "UEAggregateMaximumBitRateUL: "+want+"\n")
	}
}

func TestKeysStayHiddenUnderAnyProtocol(t *testing.T) {
	request := decode(t, ie.NGAP, typical(t, ie.NGAP)).Message().(*ngap.HandoverRequest)
	copy(request.SecurityContext.NextHopNH[:], strings.Repeat("\xff", len(ie.Key{})))
	unknownProcedure := marshal(t, request)
	unknownProcedure[1] = 250
	for _, protocol := range protocols {
		for _, wire := range [][]byte{marshal(t, request), unknownProcedure} {
			tree, _ := decode(t, protocol, wire).Tree()
			assert.NotContains(t, tree, "ffffffffffff", protocol)
		}
	}
}

func TestContainersAreInTheTargetsProtocol(t *testing.T) {
	const (
		toGNB   = "Container: ngap SourceNGRANNode-ToTargetNGRANNode-TransparentContainer\n"
		toENB   = "Container: s1ap SourceeNB-ToTargeteNB-TransparentContainer\n"
		fromGNB = "Container: ngap TargetNGRANNode-ToSourceNGRANNode-TransparentContainer\n"
		fromENB = "Container: s1ap TargeteNB-ToSourceeNB-TransparentContainer\n"
	)
	forGNB := decode(t, ie.NGAP, typical(t, ie.NGAP)).Message().(*ngap.HandoverRequest).SourceToTargetTransparentContainer
	forENB := decode(t, ie.S1AP, typical(t, ie.S1AP)).Message().(*s1ap.HandoverRequest).SourceToTargetTransparentContainer
	reply := marshal(t, &ngap.TargetNGRANNodeToSourceNGRANNodeTransparentContainer{RRCContainer: []byte{7}})

	ngRequired := func(handoverType ngap.HandoverType, target ngap.TargetID, container []byte) codec.Value {
		return &ngap.HandoverRequired{HandoverType: handoverType, TargetID: target, SourceToTargetTransparentContainer: container}
	}
	s1Required := func(handoverType s1ap.HandoverType, target s1ap.TargetID, container []byte) codec.Value {
		return &s1ap.HandoverRequired{HandoverType: handoverType, TargetID: target, SourceToTargetTransparentContainer: container}
	}
	tests := []struct {
		message codec.Value
		want    string
	}{
		{ngRequired(ngap.HandoverTypeIntra5GS, ngap.TargetID{}, forGNB), toGNB},
		{ngRequired(ngap.HandoverTypeFiveGSToEPS, ngap.TargetID{}, forENB), toENB},
		{ngRequired(ngap.HandoverTypeIntra5GS, ngap.TargetID{TargeteNBID: new(ngap.TargeteNBID)}, forENB), toENB},
		{ngRequired(ngap.HandoverTypeFiveGSToUTRAN, ngap.TargetID{}, forGNB), fmt.Sprintf("Container: %x\n", []byte(forGNB))},
		{s1Required(s1ap.HandoverTypeIntraLTE, s1ap.TargetID{}, forENB), toENB},
		{s1Required(s1ap.HandoverTypeEPSTo5GS, s1ap.TargetID{}, forGNB), toGNB},
		{s1Required(s1ap.HandoverTypeIntraLTE, s1ap.TargetID{TargetgNgRanNodeID: new(s1ap.TargetNgRanNodeID)}, forGNB), toGNB},
		{&ngap.HandoverRequest{HandoverType: ngap.HandoverTypeEPSTo5GS, SourceToTargetTransparentContainer: forGNB}, toGNB},
		{&s1ap.HandoverRequest{HandoverType: s1ap.HandoverTypeFiveGSToEPS, SourceToTargetTransparentContainer: forENB}, toENB},
		{&ngap.HandoverRequestAcknowledge{TargetToSourceTransparentContainer: reply}, fromGNB},
		{&ngap.HandoverCommand{HandoverType: ngap.HandoverTypeFiveGSToEPS, TargetToSourceTransparentContainer: reply}, fromENB},
		{&s1ap.HandoverCommand{HandoverType: s1ap.HandoverTypeEPSTo5GS, TargetToSourceTransparentContainer: reply}, fromGNB},
		{&s1ap.HandoverCommand{HandoverType: s1ap.HandoverTypeLTEToGERAN, TargetToSourceTransparentContainer: reply}, "Container: 000107\n"},
	}
	for i, tt := range tests {
		tree, warnings := Value{format: PDU(tt.message.(ie.Message).Header().Protocol), value: tt.message}.Tree()
		assert.Contains(t, tree, tt.want, i)
		assert.Empty(t, warnings, i)
	}
}

func TestUnreadableContainerStaysOctets(t *testing.T) {
	tree, warnings := Value{format: PDU(ie.NGAP), value: &ngap.HandoverRequest{SourceToTargetTransparentContainer: []byte{0xff}}}.Tree()
	assert.Contains(t, tree, "SourceToTargetTransparentContainer: ff\n")
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "SourceToTarget-TransparentContainer is left as octets")
}

func TestContentsNameRealTypes(t *testing.T) {
	octetStrings := map[string]bool{}
	for _, protocol := range protocols {
		for _, typ := range codec.For(protocol).Types {
			octetStrings[plainName(typ.Name)] = octetStrings[plainName(typ.Name)] || typ.Kind == codec.Octets
		}
	}
	for holder, c := range fixedContents {
		assert.True(t, octetStrings[holder], holder)
		assert.Contains(t, TypeNames(c.protocol), c.name)
	}
}

func TestNamesReachNoTerminalRaw(t *testing.T) {
	const name = "a\x1b[2J\x7f\u009b\u202e\U000e0001é"
	v := decode(t, ie.NGAP, marshal(t, &ngap.RANConfigurationUpdate{
		ExtendedRANNodeName: &ngap.ExtendedRANNodeName{RANNodeNameUTF8String: new(ngap.RANNodeNameUTF8String(name))},
	}))
	tree, _ := v.Tree()
	assert.Contains(t, tree, `"a\x1b[2J\x7f\u009b\u202e\U000e0001é"`)
	text, err := v.JSON()
	require.NoError(t, err)
	assert.Contains(t, text, `"a\u001b[2J\u007f\u009b\u202e\udb40\udc01é"`)

	var failure struct{ Error string }
	line := ErrorJSON(errors.New(name))
	assert.False(t, strings.ContainsFunc(line, isAlien))
	require.NoError(t, json.Unmarshal([]byte(line), &failure))
	assert.Equal(t, name, failure.Error)
}

func TestWrongProtocolGetsAHint(t *testing.T) {
	for _, right := range protocols {
		wire, hint := typical(t, right), "it reads as HandoverRequest: try --protocol "+right.String()
		text, err := decode(t, right, wire).JSON()
		require.NoError(t, err)
		for _, given := range protocols {
			warnings := decode(t, given, wire).Warnings()
			if given == right {
				assert.Empty(t, warnings)
				continue
			}
			assert.Contains(t, warnings, hint)
			_, _, err := PDU(given).Encode([]byte(text))
			assert.ErrorContains(t, err, hint)
		}
	}
}

func TestPrivateMessageIsNoHint(t *testing.T) {
	_, ok := Fit([]byte{0x00, 22, 0x40, 0x01, 0xff}) // XnAP's, which holds any octets
	assert.False(t, ok)
}

func TestWrongTypeGetsAHint(t *testing.T) {
	request := decode(t, ie.NGAP, typical(t, ie.NGAP)).Message().(*ngap.HandoverRequest)
	transfer := request.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer
	_, err := PDU(ie.NGAP).Decode(transfer.Bytes)
	require.ErrorContains(t, err, "try --type PDUSessionResourceSetupRequestTransfer")

	value, err := transfer.Get()
	require.NoError(t, err)
	text, err := json.Marshal(value)
	require.NoError(t, err)
	_, _, err = PDU(ie.NGAP).Encode(text)
	require.ErrorContains(t, err, "--type PDUSessionResourceSetupRequestTransfer")

	_, err = PDU(ie.XnAP).Decode(transfer.Bytes)
	require.ErrorContains(t, err, "--type")

	format, err := Named(ie.NGAP, "handover_command_transfer")
	require.NoError(t, err)
	_, err = format.Decode(typical(t, ie.NGAP))
	assert.ErrorContains(t, err, "try --protocol ngap without --type")
}

func TestUnknownTypeGetsSuggestions(t *testing.T) {
	for name, want := range map[string]string{
		"HandoverComandTransfer": "the nearest are HandoverCommandTransfer, ",
		"source to target":       "the nearest are SourceNGRANNode-ToTargetNGRANNode-TransparentContainer, ",
		"XnAP-PDU":               "try --protocol xnap",

		"SourceeNB-ToTargeteNB-TransparentContainer": "try --protocol s1ap",
	} {
		_, err := Named(ie.NGAP, name)
		assert.ErrorContains(t, err, want)
	}
}
