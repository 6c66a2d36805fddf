package keys

import (
	"math"

	"github.com/handover/handover/ie"
)

// KgNB derives the initial key of an NG-RAN node from KAMF and the uplink NAS COUNT (A.9).
func KgNB(kamf ie.Key, uplinkCount uint32) ie.Key {
	const access3GPP = 1
	return derive(kamf, fcKgNB, octets(uplinkCount, 4), []byte{access3GPP})
}

// KeNB derives the initial key of an eNB from KASME and the uplink NAS COUNT (TS 33.401 A.3).
func KeNB(kasme ie.Key, uplinkCount uint32) ie.Key {
	return derive(kasme, fcKeNB, octets(uplinkCount, 4))
}

// KgNBStar binds key, an unused NH or else the node key in use, to a target
// cell of a gNB (A.11). The ARFCN is that of the cell's SSB.
func KgNBStar(key ie.Key, pci uint16, arfcn uint32) ie.Key {
	return derive(key, fcKgNBStar, octets(uint32(pci), 2), octets(arfcn, 3))
}

// KngENBStar is [KgNBStar] for a target cell of an ng-eNB, given its downlink EARFCN (A.12).
func KngENBStar(key ie.Key, pci uint16, earfcn uint32) ie.Key {
	return derive(key, fcKngENBStar, octets(uint32(pci), 2), octets(earfcn, 3))
}

// KeNBStar is [KgNBStar] for a target cell of an eNB, given its downlink EARFCN (TS 33.401 A.5).
func KeNBStar(key ie.Key, pci uint16, earfcn uint32) ie.Key {
	width := 2
	if earfcn > math.MaxUint16 {
		width = 3
	}
	return derive(key, fcKeNBStar, octets(uint32(pci), 2), octets(earfcn, width))
}
