package ie_test

import (
	"encoding"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
)

type textual[T any] interface {
	*T
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// reads checks that each spelling gives want, and that want is written as the first.
func reads[T any, P textual[T]](t *testing.T, want T, spellings ...string) {
	t.Helper()
	for _, text := range spellings {
		var got T
		require.NoError(t, P(&got).UnmarshalText([]byte(text)), text)
		require.Equal(t, want, got, text)
	}
	text, err := P(&want).MarshalText()
	require.NoError(t, err)
	require.Equal(t, spellings[0], string(text))
	require.Equal(t, spellings[0], fmt.Sprint(want))
}

func refuses[T any, P textual[T]](t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		require.ErrorContains(t, P(new(T)).UnmarshalText([]byte(text)), fmt.Sprintf("%q: want", text))
	}
}

func TestPLMN(t *testing.T) {
	reads(t, ie.PLMN{0x00, 0xf1, 0x10}, "001-01", "00101", " 001-01\n")
	reads(t, ie.PLMN{0x00, 0x01, 0x10}, "001-001", "001001")
	reads(t, ie.PLMN{0x13, 0x40, 0x01}, "310-410", "310410")
	reads(t, ie.PLMN{0x13, 0x21, 0x08}, "311-280")
	refuses[ie.PLMN](t, "", "0010", "001-1", "001-0101", "01-001", "001-0a", "0a1-01", "001--01")
	require.Equal(t, "bad-cfe", ie.PLMN{0xab, 0xcd, 0xef}.String())
	require.Panics(t, func() { ie.MustParsePLMN("1") })
}

func TestSNSSAI(t *testing.T) {
	reads(t, ie.SNSSAI{SST: 255}, "255")
	reads(t, ie.SNSSAI{SST: 1, HasSD: true}, "1-000000", "1-0")
	reads(t, ie.SNSSAI{SST: 2, HasSD: true, SD: 10}, "2-00000a", "2-A", "2-0x00000A")
	refuses[ie.SNSSAI](t, "", "256", "-1", "1-", "1-1000000", "1-g")

	require.True(t, ie.MustParseSNSSAI("1").Same(ie.MustParseSNSSAI("1-ffffff")))
	require.False(t, ie.MustParseSNSSAI("1").Same(ie.MustParseSNSSAI("1-000000")))
	require.False(t, ie.MustParseSNSSAI("1").Same(ie.MustParseSNSSAI("2")))
}

func TestAddressText(t *testing.T) {
	v6 := []byte{0x20, 1, 0xd, 0xb8, 15: 1}
	reads(t, ie.AddressFrom4([4]byte{192, 0, 2, 1}), "192.0.2.1", "::ffff:192.0.2.1")
	reads(t, address(t, v6, 128), "2001:db8::1")
	reads(t, address(t, append([]byte{192, 0, 2, 1}, v6...), 160), "192.0.2.1+2001:db8::1")
	refuses[ie.TransportAddress](t, "192.0.2", "192.0.2.1+", "192.0.2.1+192.0.2.2", "::1+192.0.2.1", "host")
}

func TestNames(t *testing.T) {
	reads(t, ie.NEA2, "nea2", "NEA2", "eea2", "128-NEA2")
	reads(t, ie.NIA0, "nia0", "EIA0")
	refuses[ie.Ciphering](t, "", "nea4", "nia1", "nea", "xea1")
	refuses[ie.Integrity](t, "nea1", "nia10")
	reads(t, ie.NgENB, "ng-enb", "NG-eNB")
	refuses[ie.NodeType](t, "amf")
	reads(t, ie.XnAP, "xnap", "XnAP")
	refuses[ie.Protocol](t, "x2ap", "")
}

func TestStrings(t *testing.T) {
	plmn := ie.MustParsePLMN("001-01")
	for want, v := range map[string]fmt.Stringer{
		"001-01 TAC 7":         ie.TAI{PLMN: plmn, TAC: 7},
		"001-01 E-UTRA 0x101":  ie.CGI{PLMN: plmn, RAT: ie.EUTRA, Cell: 0x101},
		"001-01 gnb 0x1/22":    ie.NodeID{PLMN: plmn, Bits: 22, ID: 1},
		"001-01 2/1/0":         ie.GUAMI{PLMN: plmn, Region: 2, Set: 1},
		"192.0.2.1 0x00000000": ie.Tunnel{Address: ie.MustParseAddress("192.0.2.1")},
		"none":                 ie.Tunnel{TEID: 1},
		"0102030405/40":        address(t, []byte{1, 2, 3, 4, 5}, 40),
		"000104/22":            ie.Bits(0x41, 22),
		"notify":               ie.Notify,
		"3":                    ie.Criticality(3),
		"unsuccessfulOutcome":  ie.Unsuccessful,
		"protocol(9)":          ie.Protocol(9),
	} {
		require.Equal(t, want, v.String())
	}
}

func TestNoAddressComesBackFromItsText(t *testing.T) {
	text, err := ie.TransportAddress{}.MarshalText()
	require.NoError(t, err)
	got := ie.MustParseAddress("192.0.2.1")
	require.NoError(t, got.UnmarshalText(text))
	require.Zero(t, got)
	_, err = ie.ParseAddress("")
	require.Error(t, err)
}
