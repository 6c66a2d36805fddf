package codec_test

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

func TestEveryPrefixOfAPDUIsRefused(t *testing.T) {
	eachProtocol(t, func(t *testing.T, p ie.Protocol) {
		wire := typical(t, p).wire()
		for n := range wire {
			_, err := codec.For(p).Decode(wire[:n])
			require.ErrorAs(t, err, new(*ie.SyntaxError), n)
		}
	})
}

func TestAMessageCutShortStillNamesItsUE(t *testing.T) {
	wire := typical(t, ie.NGAP).wire()
	message, _ := cutOpenType(wire[3:])
	m, err := ngap.Decode(appendOpenType(wire[:3:3], message[:100]))
	require.ErrorAs(t, err, new(*ie.SyntaxError))
	request := m.(*ngap.HandoverRequest)
	require.EqualValues(t, 123456, request.AMFUENGAPID)
	require.False(t, request.Extra.Lacks(ngap.IDAMFUENGAPID))
	require.True(t, request.Extra.Lacks(ngap.IDGUAMI))
}

func TestOnlyZerosMayFollowAPDU(t *testing.T) {
	wire := typical(t, ie.NGAP).wire()
	m, err := ngap.Decode(append(wire, 0, 0, 0))
	require.NoError(t, err)
	require.Equal(t, wire, encode(t, m))
	_, err = ngap.Decode(append(wire, 0, 1))
	require.ErrorContains(t, err, "NGAP-PDU: 2 octets too many")
}

func TestTheSizeLimitHoldsBothWays(t *testing.T) {
	m := &ngap.DownlinkNASTransport{NASPDU: make([]byte, ie.MaxPDUSize-100)}
	m.NASPDU = make([]byte, len(m.NASPDU)+ie.MaxPDUSize-len(encode(t, m))-3) // three lengths grow by an octet
	wire := roundTrip(t, m)
	require.InDelta(t, ie.MaxPDUSize-2, len(wire), 2)
	_, err := ngap.Decode(append(wire, make([]byte, ie.MaxPDUSize+1-len(wire))...))
	require.EqualError(t, err, "NGAP-PDU: 1048577 octets are over the limit of 1048576")
	m.NASPDU = make([]byte, ie.MaxPDUSize)
	require.EqualError(t, refusal(m), "DownlinkNASTransport: over the limit of 1048576 octets")
}

func TestACountAloneAllocatesNothingLarge(t *testing.T) {
	codec.For(ie.NGAP)                                             // reads the table of types
	reset := unhex(t, "001400 0d 000002 000f 40 01 40 0058 00 01") // NG RESET, up to the length of its list of connections
	for _, list := range []string{"40 c4", "40 bfff"} {
		value := unhex(t, list)
		wire := append(slices.Clone(reset), value...)
		wire[3], wire[len(reset)-1] = byte(len(wire)-4), byte(len(value))
		var err error
		require.Less(t, allocatedBy(func() { _, err = ngap.Decode(wire) }), justified(0))
		require.ErrorContains(t, err, "ResetType.PartOfNGInterface: cut short")
	}
}

func TestAListOfSeveralFragments(t *testing.T) {
	for _, n := range []int{1<<14 - 1, 1 << 14, 1<<14 + 1, 1 << 16} {
		connections := make(ngap.UEAssociatedLogicalNGConnectionList, n)
		connections[n-1].RANUENGAPID = new(ngap.RANUENGAPID(n))
		roundTrip(t, &ngap.NGResetAcknowledge{UEAssociatedLogicalNGConnectionList: connections})
	}
}

func TestEncodingRefusesWhatTheSchemaForbids(t *testing.T) {
	for want, damage := range map[string]func(*ngap.HandoverRequest){
		"Cause: a CHOICE needs exactly one alternative, not 0":       func(m *ngap.HandoverRequest) { m.Cause = ngap.Cause{} },
		"Cause: a CHOICE needs exactly one alternative, not 2":       func(m *ngap.HandoverRequest) { m.Cause.Misc = new(ngap.CauseMiscUnspecified) },
		"AllowedNSSAI: size 0 is outside 1..8":                       func(m *ngap.HandoverRequest) { m.AllowedNSSAI = nil },
		"AllowedNSSAI: size 9 is outside 1..8":                       func(m *ngap.HandoverRequest) { m.AllowedNSSAI = make(ngap.AllowedNSSAI, 9) },
		"GUAMI.AMFSetID: 1024 is outside 0..1023":                    func(m *ngap.HandoverRequest) { m.GUAMI.AMFSetID = 1024 },
		"AllowedNSSAI[1].SNSSAI.SD: 16777216 is outside 0..16777215": func(m *ngap.HandoverRequest) { *m.AllowedNSSAI[1].SNSSAI.SD = 1 << 24 },
		"PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer: holds neither a value nor bytes": func(m *ngap.HandoverRequest) {
			m.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer.Bytes = nil
		},
	} {
		m := typicalAs[*ngap.HandoverRequest](t, ie.NGAP)
		damage(m)
		dst, err := ngap.Append([]byte{1}, m)
		require.EqualError(t, err, "HandoverRequest."+want)
		require.Equal(t, []byte{1}, dst)
	}
}

func TestUnmarshalRefusesAnotherMessage(t *testing.T) {
	require.EqualError(t, new(ngap.HandoverCancel).UnmarshalBinary(typical(t, ie.NGAP).wire()),
		"HandoverCancel: the PDU holds another message: the initiatingMessage of procedure 13")
}

func TestDecodedMessagesShareNothingThatCanChange(t *testing.T) {
	want := typical(t, ie.NGAP).wire()
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			var kept, changed ngRequest
			for range 200 {
				wire := slices.Clone(want)
				if err := errors.Join(kept.decode(wire), changed.decode(wire)); err != nil {
					t.Error(err)
					return
				}
				clear(wire)
				for _, r := range []*ngRequest{&kept, &changed} {
					_ = append(r.message.AllowedNSSAI, ngap.AllowedNSSAIItem{})
					_ = append(r.message.PDUSessionResourceSetupListHOReq[1].HandoverRequestTransfer.Bytes, make([]byte, 100)...)
				}
				*changed.message.AllowedNSSAI[1].SNSSAI.SD = 0
				clear(changed.message.AllowedNSSAI)
				clear(changed.message.SourceToTargetTransparentContainer)
				got, _ := ngap.Encode(kept.message)
				assert.Equal(t, want, got)
			}
		})
	}
	group.Wait()
}

func TestKeysNeverShow(t *testing.T) {
	key := ie.Key(bytes.Repeat([]byte{0xab}, len(ie.Key{})))
	ng, xn, s1 := typicalAs[*ngap.HandoverRequest](t, ie.NGAP), typicalAs[*xnap.HandoverRequest](t, ie.XnAP), typicalAs[*s1ap.HandoverRequest](t, ie.S1AP)
	ng.SecurityContext.NextHopNH, xn.UEContextInfoHORequest.SecurityInformation.KeyNGRANStar, s1.SecurityContext.NextHopParameter = key, key, key

	pdu := split(ie.NGAP, encode(t, ng))
	repeated, err := pdu.with(append(pdu.ies, pdu.ies[5])...).decode() // keeps the security context as octets
	require.ErrorContains(t, err, "SecurityContext: repeated IE")

	var out bytes.Buffer
	for _, v := range []any{
		ng, *ng, ng.SecurityContext, &ng.SecurityContext, ngap.PDU{Message: ng}, ngap.Text(ng), repeated, err,
		repeated.(*ngap.HandoverRequest).Extra, xn, xn.UEContextInfoHORequest, xnap.PDU{Message: xn}, s1, s1ap.PDU{Message: s1},
	} {
		fmt.Fprintf(&out, "%v %+[1]v %#[1]v\n", v)
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "value", v)
		slog.New(slog.NewJSONHandler(&out, nil)).Info("", "value", v)
		for _, spelling := range []string{"abababab", "171 171", "171,171", "0xab, 0xab", "q6urq6ur", "\xab\xab", `\xab\xab`} {
			require.NotContains(t, out.String(), spelling, "%T", v)
		}
	}
	require.Contains(t, out.String(), "[key]")
}
