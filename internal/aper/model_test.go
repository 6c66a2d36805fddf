package aper_test

import (
	"math/big"
	"math/bits"

	"github.com/handover/handover/internal/aper"
)

// model is X.691 written down a bit at a time, for the Writer to be compared with.
type model struct {
	octets []byte
	length uint
}

func (m *model) bits(v uint64, n uint) {
	for ; n > 0; n-- {
		if m.length%8 == 0 {
			m.octets = append(m.octets, 0)
		}
		m.octets[m.length/8] |= byte(v>>(n-1)&1) << (7 - m.length%8)
		m.length++
	}
}

func (m *model) aligned(v uint64, n uint) {
	m.length = 8 * uint(len(m.octets))
	m.bits(v, n)
}

// copy appends the bits of octets from from to before to.
func (m *model) copy(octets []byte, from, to uint) {
	for i := from; i < to; i++ {
		m.bits(uint64(octets[i/8]>>(7-i%8)), 1)
	}
}

// general is clause 11.9.3.5 to 11.9.3.8.
func (m *model) general(octets []byte, n, unitBits uint) {
	const k16 = 1 << 14
	var done uint
	for n-done >= k16 {
		blocks := min((n-done)/k16, 4)
		m.aligned(0b11<<6|uint64(blocks), 8)
		m.copy(octets, done*unitBits, (done+blocks*k16)*unitBits)
		done += blocks * k16
	}
	if rest := uint64(n - done); rest < 128 {
		m.aligned(rest, 8)
	} else {
		m.aligned(0b10<<14|rest, 16)
	}
	m.copy(octets, done*unitBits, n*unitBits)
}

// sized is clauses 16 and 17.
func (m *model) sized(octets []byte, n uint, size aper.Size, unitBits uint) {
	outside := n < size.Min || n > size.Max
	if size.Extensible {
		m.bits(map[bool]uint64{true: 1}[outside], 1)
	}
	switch count := size.Max - size.Min + 1; {
	case outside || size.Max >= 1<<16:
		m.general(octets, n, unitBits)
		return
	case count < 256:
		m.bits(uint64(n-size.Min), uint(bits.Len(count-1)))
	case count == 256:
		m.aligned(uint64(n-size.Min), 8)
	default:
		m.aligned(uint64(n-size.Min), 16)
	}
	if n*unitBits > 16 || n > 0 && size.Min != size.Max {
		m.aligned(0, 0)
	}
	m.copy(octets, 0, n*unitBits)
}

func octetsIn(v uint64) uint { return uint(max(1, len(new(big.Int).SetUint64(v).Bytes()))) }
