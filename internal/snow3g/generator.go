package snow3g

import "encoding/binary"

// generator makes the keystream of TS 35.216 from a shift register and a
// finite state machine.
type generator struct {
	*tables
	register   [16]uint32
	r1, r2, r3 uint32
}

func newGenerator(key [16]byte, iv [4]uint32) generator {
	g := generator{tables: sharedTables()}
	for i := range 4 {
		k := binary.BigEndian.Uint32(key[12-4*i:])
		g.register[i], g.register[i+4] = ^k, k
		g.register[i+8], g.register[i+12] = ^k, k
	}
	g.register[15] ^= iv[0]
	g.register[12] ^= iv[1]
	g.register[10] ^= iv[2]
	g.register[9] ^= iv[3]

	for range 32 {
		g.clockRegister(g.clockMachine())
	}
	g.next() // the first word is not part of the keystream
	return g
}

func (g *generator) next() uint32 {
	word := g.clockMachine() ^ g.register[0]
	g.clockRegister(0)
	return word
}

func (g *generator) next64() uint64 {
	high := g.next()
	return uint64(high)<<32 | uint64(g.next())
}

func (g *generator) clockMachine() uint32 {
	out := (g.register[15] + g.r1) ^ g.r2
	g.r1, g.r2, g.r3 = g.r2+(g.r3^g.register[5]),
		rijndaelField.mix(g.rijndael.substitute(g.r1)),
		dicksonField.mix(g.dickson.substitute(g.r2))
	return out
}

func (g *generator) clockRegister(input uint32) {
	s := &g.register
	feedback := s[0]<<8 ^ g.timesAlpha[s[0]>>24] ^ s[2] ^ s[11]>>8 ^ g.overAlpha[s[11]&0xff]
	copy(s[:], s[1:])
	s[15] = feedback ^ input
}
