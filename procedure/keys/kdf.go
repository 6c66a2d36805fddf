package keys

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/handover/handover/ie"
)

// function is the octet FC, which keeps one derivation apart from the others.
type function byte

const (
	fcKeNB            function = 0x11
	fcNextHopEPS      function = 0x12
	fcKeNBStar        function = 0x13
	fcAlgorithmKeyEPS function = 0x15
	fcAlgorithmKey5GS function = 0x69
	fcKgNB            function = 0x6e
	fcNextHop5GS      function = 0x6f
	fcKgNBStar        function = 0x70
	fcKngENBStar      function = 0x71
	fcMappedKASME     function = 0x74
	fcMappedKAMF      function = 0x76
)

// maxInput is the length of the longest input string: FC, a key and its length.
const maxInput = 1 + len(ie.Key{}) + 2

// derive is the key derivation function of TS 33.220 B.2.
func derive(key ie.Key, fc function, parameters ...[]byte) ie.Key {
	input := append(make([]byte, 0, maxInput), byte(fc))
	for _, p := range parameters {
		input = append(input, p...)
		input = binary.BigEndian.AppendUint16(input, uint16(len(p)))
	}

	// This is HMAC, spelled out because crypto/hmac allocates.
	const innerPad, outerPad = 0x36, 0x5c
	inner := keyedHash(key, innerPad, input)
	return keyedHash(key, outerPad, inner[:])
}

// keyedHash is one of the two passes of HMAC-SHA-256 (RFC 2104).
func keyedHash(key ie.Key, pad byte, text []byte) [sha256.Size]byte {
	buf := make([]byte, sha256.BlockSize, sha256.BlockSize+maxInput)
	copy(buf, key[:])
	for i := range buf {
		buf[i] ^= pad
	}
	return sha256.Sum256(append(buf, text...))
}

// octets returns the low n octets of v, most significant first.
func octets(v uint32, n int) []byte {
	var b [4]byte
	binary.BigEndian.PutUint32(b[:], v)
	return b[len(b)-n:]
}
