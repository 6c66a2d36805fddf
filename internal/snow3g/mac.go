// Package snow3g implements the integrity function built on the SNOW 3G stream
// cipher, which 3GPP calls UIA2, 128-EIA1 and 128-NIA1.
package snow3g

import (
	"encoding/binary"
	"slices"
)

// MAC authenticates a message of whole octets (TS 35.215 clause 4, with the
// inputs of TS 33.401 B.2.2). The bearer has five bits and the direction one.
func MAC(key [16]byte, count, bearer, direction uint32, message []byte) uint32 {
	fresh := bearer << 27
	g := newGenerator(key, [4]uint32{fresh ^ direction<<15, count ^ direction<<31, fresh, count})
	point, factor, mask := g.next64(), g.next64(), g.next()

	var sum uint64
	for part := range slices.Chunk(message, 8) {
		var block [8]byte
		copy(block[:], part)
		sum = multiply64(sum^binary.BigEndian.Uint64(block[:]), point)
	}
	sum = multiply64(sum^uint64(len(message))*8, factor)
	return uint32(sum>>32) ^ mask
}

// multiply64 multiplies in GF(2^64) without branching on either secret.
func multiply64(a, b uint64) uint64 {
	const polynomial = 0x1b
	var product uint64
	for i := range 64 {
		product ^= a & -(b >> i & 1)
		a = a<<1 ^ polynomial&-(a>>63)
	}
	return product
}
