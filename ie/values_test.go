package ie_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/netip"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
)

func address(t *testing.T, octets []byte, length int) ie.TransportAddress {
	t.Helper()
	a, err := ie.AddressFromBits(octets, length)
	require.NoError(t, err)
	return a
}

func TestAnAddressGivesIPv4WhereItHasBoth(t *testing.T) {
	for text, want := range map[string]string{"192.0.2.1": "192.0.2.1", "::1": "::1", "192.0.2.1+::1": "192.0.2.1"} {
		a := ie.MustParseAddress(text)
		addr, err := a.Addr()
		require.NoError(t, err)
		require.Equal(t, netip.MustParseAddr(want), addr)
		_, isV4 := a.As4()
		require.Equal(t, text == "192.0.2.1", isV4)
	}
}

func TestAnAddressOfAnotherLengthIsKeptButIsNoIPAddress(t *testing.T) {
	a := address(t, []byte{0xff, 0xff, 0xff}, 12)
	require.Equal(t, []byte{0xff, 0xf0}, a.AppendTo(nil))
	_, err := a.Addr()
	require.EqualError(t, err, "a transport address of 12 bits is not an IP address")
	require.Zero(t, ie.AddressFrom(netip.Addr{}))
	for _, test := range []struct{ octets, length int }{{4, 0}, {4, -1}, {4, 33}, {21, 161}} {
		_, err := ie.AddressFromBits(make([]byte, test.octets), test.length)
		require.Error(t, err)
	}
}

func TestBitStringsOfEachLengthDropWhatFollows(t *testing.T) {
	ones := bytes.Repeat([]byte{0xff}, 12)
	for length := range 8*len(ones) + 1 {
		want := slices.Clone(ones[:length/8])
		if length%8 != 0 {
			want = append(want, 0xff<<(8-length%8))
		}
		b := ie.BitsFrom(ones, length)
		require.Equal(t, length, b.Len())
		require.Equal(t, want, b.AppendTo([]byte{}))
		require.Equal(t, ie.BitsFrom(want, length), b)
		if length <= 64 {
			require.Equal(t, ie.Bits(^uint64(0), length), b)
		}
	}
	require.Equal(t, 8, ie.BitsFrom([]byte{1}, 9).Len())
	require.EqualValues(t, 0b10100, ie.Bits(0b101, 3).Leading(5))
}

func TestANodeOwnsTheCellsThatBeginWithItsIdentity(t *testing.T) {
	nr, eutra := ie.CGI{Cell: 0x4001}, ie.CGI{RAT: ie.EUTRA, Cell: 0x101}
	gnb, enb := nr.Node(ie.GNB, 22), eutra.Node(ie.ENB, 20)
	require.Equal(t, ie.NodeID{Type: ie.GNB, Bits: 22, ID: 1}, gnb)
	require.Equal(t, ie.NodeID{Type: ie.ENB, Bits: 20, ID: 1}, enb)
	require.Equal(t, gnb, ie.GNBFrom(ie.PLMN{}, ie.Bits(1, 22)))
	require.True(t, gnb.Owns(ie.CGI{PLMN: ie.PLMN{1}, Cell: 0x7fff}))
	require.False(t, gnb.Owns(ie.CGI{Cell: 0x8000}))
	require.True(t, enb.Owns(eutra))
	require.False(t, enb.Owns(ie.CGI{Cell: 1 << 16}), "an NR cell")
}

func TestAlgorithms(t *testing.T) {
	set := ie.AlgorithmsOf(ie.NEA0, ie.NEA1, ie.NEA3)
	require.EqualValues(t, 0xa000, set)
	require.Equal(t, set, ie.AlgorithmsFrom(set.Bitmap()))
	require.Equal(t, []bool{true, true, false, true}, []bool{set.HasCiphering(ie.NEA0), set.HasCiphering(ie.NEA1), set.HasIntegrity(ie.NIA2), set.HasIntegrity(ie.NIA3)})
	require.True(t, ie.Algorithms(0).HasIntegrity(ie.NIA0))

	ciphering, integrity := ie.Capabilities{NRCiphering: 1, NRIntegrity: 2, EUTRACiphering: 3, EUTRAIntegrity: 4}.On(ie.EUTRA)
	require.Equal(t, []ie.Algorithms{3, 4}, []ie.Algorithms{ciphering, integrity})
}

func TestAKeyShowsAPlaceholder(t *testing.T) {
	holder := struct{ Key ie.Key }{ie.Key{1}}
	require.Equal(t, "{[key]} {Key:[key]} {[key]} {[key]} {[key]}", fmt.Sprintf("%v %+[1]v %[1]x %[1]d %[1]s", holder))
	text, err := json.Marshal(holder)
	require.NoError(t, err)
	require.JSONEq(t, `{"Key":"[key]"}`, string(text))
	require.Equal(t, "[key]", slog.AnyValue(holder.Key).Resolve().String())
}

func TestPortsAndPPIDs(t *testing.T) {
	for p, want := range map[ie.Protocol][2]int{ie.NGAP: {38412, 60}, ie.XnAP: {38422, 61}, ie.S1AP: {36412, 18}, 9: {}} {
		require.Equal(t, want, [2]int{int(p.Port()), int(p.PPID())})
	}
}

func TestWhichFindingsAreFatal(t *testing.T) {
	for problem, want := range map[ie.Problem][3]bool{ // with reject, ignore and notify
		ie.UnknownID: {true}, ie.UnknownValue: {true}, ie.Unreadable: {true}, ie.Missing: {true}, ie.UnknownProcedure: {true},
		ie.Repeated: {true, true, true}, ie.OutOfOrder: {}, ie.OtherCriticality: {},
	} {
		for criticality, fatal := range want {
			findings := ie.Findings{{Problem: problem, Criticality: ie.Criticality(criticality)}}
			require.Equal(t, fatal, findings.Err() != nil, findings[0].String())
		}
	}
}

func TestARejectErrorListsTheFirstFatalFindings(t *testing.T) {
	missing := ie.Finding{Problem: ie.Missing, Path: "M.F", ID: 10, InIE: true}
	require.EqualError(t, ie.Findings{{Problem: ie.OutOfOrder}, missing}.Err(), "M.F: missing IE (id 10, reject)")
	require.Regexp(t, `^(M\.F[^;]*; ){5}and more$`, slices.Repeat(ie.Findings{missing}, 7).Err().Error())
	require.False(t, (*ie.Extra)(nil).Lacks(10))
}
