package snow3g

import "math/bits"

// field is GF(2^8), named by its reduction polynomial without the x^8 term.
type field byte

const (
	rijndaelField field = 0x1b // of the S-box S1
	dicksonField  field = 0x69 // of the S-box S2
	registerField field = 0xa9 // of the shift register
)

func (f field) double(a byte) byte {
	return a<<1 ^ a>>7*byte(f)
}

func (f field) multiply(a, b byte) byte {
	var product byte
	for ; b != 0; a, b = f.double(a), b>>1 {
		product ^= b & 1 * a
	}
	return product
}

func (f field) power(a, exponent byte) byte {
	result := byte(1)
	for ; exponent != 0; a, exponent = f.multiply(a, a), exponent>>1 {
		if exponent&1 != 0 {
			result = f.multiply(result, a)
		}
	}
	return result
}

// mix multiplies a word's octets by the circulant matrix (2 1 1 3).
func (f field) mix(w uint32) uint32 {
	doubled := w&0x7f7f7f7f<<1 ^ w>>7&0x01010101*uint32(f)
	return doubled ^ bits.RotateLeft32(doubled^w, -8) ^ bits.RotateLeft32(w, -16) ^ bits.RotateLeft32(w, -24)
}
