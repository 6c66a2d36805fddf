package snow3g

import (
	"math/bits"
	"sync"
)

// tables holds the functions of one octet that the generator looks up.
type tables struct {
	rijndael, dickson     sbox
	timesAlpha, overAlpha [256]uint32
}

// sharedTables computes on first use, so that importing costs nothing.
var sharedTables = sync.OnceValue(func() *tables {
	var t tables
	for i := range 256 {
		x := byte(i)
		t.rijndael[x] = rijndael(x)
		t.dickson[x] = dickson(x)
		t.timesAlpha[x] = scale(x, [4]byte{23, 245, 48, 239})
		t.overAlpha[x] = scale(x, [4]byte{16, 39, 6, 64})
	}
	return &t
})

type sbox [256]byte

// substitute replaces each octet of w.
func (s *sbox) substitute(w uint32) uint32 {
	var out uint32
	for shift := 0; shift < 32; shift += 8 {
		out |= uint32(s[byte(w>>shift)]) << shift
	}
	return out
}

// rijndael is the S-box SR, that of AES: an affine map of the inverse.
func rijndael(x byte) byte {
	inverse := rijndaelField.power(x, 254)
	y := byte(0x63)
	for n := range 5 {
		y ^= bits.RotateLeft8(inverse, n)
	}
	return y
}

// dickson is the S-box SQ: the Dickson polynomial of degree 49, plus a constant.
func dickson(x byte) byte {
	y := byte(0x25)
	for _, exponent := range [...]byte{1, 9, 13, 15, 33, 41, 45, 47, 49} {
		y ^= dicksonField.power(x, exponent)
	}
	return y
}

// scale returns the word whose octets are x times the given powers of 2.
func scale(x byte, exponents [4]byte) uint32 {
	var w uint32
	for _, exponent := range exponents {
		w = w<<8 | uint32(registerField.multiply(x, registerField.power(2, exponent)))
	}
	return w
}
