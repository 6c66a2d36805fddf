package keys

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
)

// The values are 3GPP's test sets as OCUDU lists them; that of NIA3 is OCUDU's
// variant of whole octets.
func TestIntegrityAlgorithms(t *testing.T) {
	tests := []struct {
		algorithm                ie.Integrity
		key, message             string
		count, bearer, direction uint32
		want                     uint32
	}{
		{ie.NIA1, "2bd6459f82c5b300952c49104881ff48", "3332346263393861373479", 0x38a6f056, 0x1f, 0, 0x731f1165},
		{ie.NIA2, "d3c5d592327fb11c4035c6680af8c6d1", "484583d5afe082ae", 0x398a59b4, 0x1a, 1, 0xb93787e6},
		{ie.NIA3, "47054125561eb2dda94059da05097850", "000000000000000000000000", 0x561eb2dd, 0x14, 0, 0x89a58b47},
	}
	for _, tt := range tests {
		in := integrityInput{[16]byte(unhex(tt.key)), tt.count, tt.bearer, tt.direction, unhex(tt.message)}
		mac, err := in.mac(tt.algorithm)
		require.NoError(t, err)
		assert.Equal(t, tt.want, mac, tt.algorithm)
	}
}

// The values come from the tests of OCUDU.
func TestShortMACMatchesOCUDU(t *testing.T) {
	krrcint := key("534208f43b924efb677d95f93dbcbcb05c2cc2fda0f318a1e0ce35b9db5e80a5")
	mac, err := ShortMAC(ie.NIA2, krrcint, MACInput{SourcePCI: 1, SourceCRNTI: 0x4601})
	require.NoError(t, err)
	assert.Equal(t, uint16(0xc218), mac)
}

func TestMACInputLayout(t *testing.T) {
	tests := []struct {
		in   MACInput
		want string
	}{
		{MACInput{SourcePCI: math.MaxUint16}, "ffc0000000000000"},
		{MACInput{TargetCell: math.MaxUint64}, "003ffffffffc0000"},
		{MACInput{SourceCRNTI: math.MaxUint16}, "000000000003fffc"},
		{MACInput{EUTRA: true, TargetCell: math.MaxUint64}, "fffffff0000000"},
		{MACInput{EUTRA: true, SourcePCI: math.MaxUint16}, "0000000ff80000"},
		{MACInput{EUTRA: true, SourceCRNTI: math.MaxUint16}, "0000000007fff8"},
	}
	for _, tt := range tests {
		assert.Equal(t, unhex(tt.want), tt.in.encode(), "%+v", tt.in)
	}
}

func TestVerifyShortMAC(t *testing.T) {
	in := MACInput{SourcePCI: 11, TargetCell: 0x4001, SourceCRNTI: 0x4601}
	elsewhere := in
	elsewhere.TargetCell++
	for _, algorithm := range []ie.Integrity{ie.NIA1, ie.NIA2, ie.NIA3} {
		t.Run(algorithm.String(), func(t *testing.T) {
			mac, err := ShortMAC(algorithm, anyKey, in)
			require.NoError(t, err)
			assert.True(t, VerifyShortMAC(algorithm, anyKey, in, mac))
			assert.False(t, VerifyShortMAC(algorithm, anyKey, in, mac^1), "another MAC")
			assert.False(t, VerifyShortMAC(algorithm, ie.Key{}, in, mac), "another key")
			assert.False(t, VerifyShortMAC(algorithm, anyKey, elsewhere, mac), "another cell")
		})
	}
}

func TestNullAlgorithmAcceptsOnlyZero(t *testing.T) {
	assert.True(t, VerifyShortMAC(ie.NIA0, anyKey, MACInput{}, 0))
	assert.False(t, VerifyShortMAC(ie.NIA0, anyKey, MACInput{}, 1))
}

func TestUnknownAlgorithmNeverVerifies(t *testing.T) {
	mac, err := ShortMAC(4, anyKey, MACInput{})
	require.EqualError(t, err, "unknown integrity algorithm nia4")
	assert.False(t, VerifyShortMAC(4, anyKey, MACInput{}, mac))
}
