package ie

import (
	"encoding/binary"
	"fmt"
)

// BitString is an immutable ASN.1 BIT STRING. It is comparable, and up to 64
// bits need no allocation.
type BitString struct {
	length int
	head   uint64 // the first 64 bits, left-aligned
	tail   string
}

// Bits returns the low length bits of v as a string. Length is held to 0..64.
func Bits(v uint64, length int) BitString {
	length = min(max(length, 0), 64)
	return BitString{length: length, head: v << (64 - length)}
}

// BitsFrom returns the first length bits of octets, or all if there are fewer.
func BitsFrom(octets []byte, length int) BitString {
	length = min(max(length, 0), 8*len(octets))
	var head [8]byte
	copy(head[:], octets)
	first := binary.BigEndian.Uint64(head[:])
	if length <= 64 {
		return Bits(first>>(64-length), length)
	}
	tail := []byte(string(octets[8 : (length+7)/8]))
	tail[len(tail)-1] &= 0xff << (-length & 7)
	return BitString{length: length, head: first, tail: string(tail)}
}

// Len returns the number of bits.
func (b BitString) Len() int { return b.length }

// Leading returns the first n bits, at most 64, as a number. Bits past the end are zero.
func (b BitString) Leading(n int) uint64 { return b.head >> (64 - min(max(n, 0), 64)) }

// AppendTo appends the bits to dst, padded with zeros to whole octets.
func (b BitString) AppendTo(dst []byte) []byte {
	var head [8]byte
	binary.BigEndian.PutUint64(head[:], b.head)
	return append(append(dst, head[:min(8, (b.length+7)/8)]...), b.tail...)
}

// String returns the padded octets in hex and the length, such as "000104/22".
func (b BitString) String() string { return fmt.Sprintf("%x/%d", b.AppendTo(nil), b.length) }
