package radio

import "github.com/handover/handover/ie"

// The layout of the S1 mode to N1 mode NAS transparent container (TS 24.501 9.11.2.9).
const (
	s1ToN1Size = 8
	nccOctet   = 5
)

// S1ToN1 returns the NAS container that tells a UE from EPS which NH its KAMF is mapped from. Its MAC is zero.
func S1ToN1(ncc uint8) []byte {
	const aes, mappedContext = 0x22, 0b1000
	return []byte{4: aes, nccOctet: ncc<<4 | mappedContext, s1ToN1Size - 1: 0}
}

// Preparation returns a HandoverPreparationInformation with no capabilities and
// no optional field, which is the same on NR and on E-UTRA.
func Preparation() []byte { return []byte{0, 0} }

// Suspension returns an RRCRelease in a DL-DCCH-Message, as an old node sends it when it keeps a context.
func Suspension(rat ie.RAT) []byte {
	if rat == ie.EUTRA {
		return []byte{0x28, 0x02}
	}
	return []byte{0x10, 0x00}
}

// Command returns a HandoverCommand of TS 38.331 or 36.331 that holds the
// order's C-RNTI and NCC, and little else.
func Command(o Order) []byte {
	if o.Cell.Cell.RAT == ie.EUTRA {
		return eutraCommand(o)
	}
	return nrCommand(o)
}

func nrCommand(o Order) []byte {
	var group, message, command uper
	group.put(0b0_0000100_00, 10) // CellGroupConfig 0, with spCellConfig
	group.put(0b0_01000_0_00, 9)  // which has reconfigurationWithSync
	group.put(uint64(o.CRNTI), 16)
	group.put(t304, 3)

	message.put(0b00_0_00001, 8) // RRCReconfiguration, with its first extension
	message.put(0b10010000, 8)   // which has masterCellGroup and masterKeyUpdate
	message.putOctets(group.octets)
	if len(o.NAS) == 0 {
		message.put(0b0_0_0<<3|uint64(o.NCC), 6)
	} else {
		message.put(0b0_1_1<<3|uint64(o.NCC), 6) // with keySetChangeIndicator
		message.putOctets(o.NAS)
	}

	command.put(0, 4)
	command.putOctets(message.octets)
	return command.octets
}

func eutraCommand(o Order) []byte {
	var message, command uper
	message.put(0b0_0100_00_0_000, 11) // RRCConnectionReconfiguration
	message.put(0b010010_0_0000, 11)   // with mobilityControlInfo and securityConfigHO
	message.put(uint64(o.Cell.PCI), 9)
	message.put(t304, 3)
	message.put(uint64(o.CRNTI), 16)
	message.put(0, 43)            // RadioResourceConfigCommon, all at its least
	message.put(uint64(o.NCC), 7) // intraLTE, with the same algorithms

	command.put(0, 5)
	command.putOctets(message.octets)
	return command.octets
}

// t304 is the value for 500 ms, on NR and on E-UTRA.
const t304 = 4

// uper writes unaligned PER.
type uper struct {
	octets []byte
	bits   int
}

func (u *uper) put(value uint64, width int) {
	for width--; width >= 0; width-- {
		if u.bits%8 == 0 {
			u.octets = append(u.octets, 0)
		}
		u.octets[u.bits/8] |= byte(value>>width&1) << (7 - u.bits%8)
		u.bits++
	}
}

// putOctets writes a string of fewer than 128 octets.
func (u *uper) putOctets(octets []byte) {
	u.put(uint64(len(octets)), 8)
	for _, octet := range octets {
		u.put(uint64(octet), 8)
	}
}
