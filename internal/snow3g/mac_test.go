package snow3g

import (
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The values are 3GPP's test sets 1 and 4 for 128-EIA1, as OCUDU lists them.
func TestMAC(t *testing.T) {
	tests := []struct {
		name, key, message       string
		count, bearer, direction uint32
		want                     uint32
	}{
		{
			name: "uplink with a partial block", key: "2bd6459f82c5b300952c49104881ff48",
			count: 0x38a6f056, bearer: 0x1f, message: "3332346263393861373479", want: 0x731f1165,
		},
		{
			name: "downlink with whole blocks", key: "83fd23a244a74cf358da3019f1722635",
			count: 0x36af6144, bearer: 0x0f, direction: 1, want: 0xbba74492,
			message: "35c68716633c66fb750c266865d53c11ea05b1e9fa49c8398d48e1efa5909d39" +
				"47902837f5ae96d5a05bc8d61ca8dbef1b13a4b4abfe4fb1006045b674bb5472" +
				"9304c382be53a5af05556176f6eaa2ef1d05e4b083181ee674cda5a485f74d7a",
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			key, err := hex.DecodeString(tt.key)
			require.NoError(t, err)
			message, err := hex.DecodeString(tt.message)
			require.NoError(t, err)
			assert.Equal(t, tt.want, MAC([16]byte(key), tt.count, tt.bearer, tt.direction, message))
		})
	}
}

func TestSBoxesArePermutations(t *testing.T) {
	var octets sbox
	for i := range octets {
		octets[i] = byte(i)
	}
	assert.ElementsMatch(t, octets, sharedTables().rijndael)
	assert.ElementsMatch(t, octets, sharedTables().dickson)
}
