package keys

import (
	"crypto/subtle"
	"encoding/binary"
	"math"

	"github.com/handover/handover/ie"
)

// MACInput is what a short MAC-I covers: where the UE was, and where it asks
// to go on. Bits beyond a field's width are ignored.
type MACInput struct {
	SourcePCI   uint16 // 10 bits on NR, 9 on E-UTRA
	TargetCell  uint64 // cell identity: 36 bits on NR, 28 on E-UTRA
	SourceCRNTI uint16
	EUTRA       bool // lay the input out as TS 36.331 does, not as TS 38.331
}

// ShortMAC computes the token with which a UE re-establishes (6.11) or resumes
// (6.8.2.1.3) its connection, from the algorithm and KRRCint of the source cell.
// NIA0 gives 0, and an unknown algorithm an error.
func ShortMAC(algorithm ie.Integrity, krrcint ie.Key, in MACInput) (uint16, error) {
	mac, err := integrityInput{
		key:   [16]byte(krrcint[16:]),
		count: math.MaxUint32, bearer: 0b11111, direction: 1,
		message: in.encode(),
	}.mac(algorithm)
	return uint16(mac), err
}

// VerifyShortMAC reports whether mac is the [ShortMAC] of the other arguments,
// comparing in constant time. With an unknown algorithm nothing verifies.
func VerifyShortMAC(algorithm ie.Integrity, krrcint ie.Key, in MACInput, mac uint16) bool {
	want, err := ShortMAC(algorithm, krrcint, in)
	return err == nil && subtle.ConstantTimeEq(int32(want), int32(mac)) == 1
}

// encode returns VarShortMAC-Input in unaligned PER. The variables for
// resuming have the same layout.
func (in MACInput) encode() []byte {
	pci, crnti := uint64(in.SourcePCI), uint64(in.SourceCRNTI)
	if in.EUTRA {
		return bitString{}.with(in.TargetCell, 28).with(pci, 9).with(crnti, 16).padded()
	}
	return bitString{}.with(pci, 10).with(in.TargetCell, 36).with(crnti, 16).padded()
}

// bitString holds up to 64 bits, from the top of a word down.
type bitString struct {
	bits   uint64
	length int
}

// with appends the low width bits of v.
func (s bitString) with(v uint64, width int) bitString {
	return bitString{s.bits | v<<(64-width)>>s.length, s.length + width}
}

// padded returns the bits, filled with zeros to whole octets.
func (s bitString) padded() []byte {
	return binary.BigEndian.AppendUint64(nil, s.bits)[:(s.length+7)/8]
}
