package keys

import (
	"math"

	"github.com/handover/handover/ie"
)

// System tells whose key hierarchy a key belongs to.
type System uint8

// The two key hierarchies.
const (
	FiveGS System = iota // TS 33.501
	EPS                  // TS 33.401
)

// String returns "5GS" or "EPS".
func (s System) String() string {
	if s == EPS {
		return "EPS"
	}
	return "5GS"
}

const (
	// nccValues is how many values the three bits of the NCC hold.
	nccValues = 8
	// mappedCount stands in for the uplink NAS COUNT between systems. No real
	// COUNT reaches it, so the key is never derived twice.
	mappedCount = math.MaxUint32
)

// Chain is a position in the sequence of next hop keys that the core network
// and a UE both derive (6.9.2.1.1).
type Chain struct {
	System System
	Root   ie.Key // KAMF or KASME
	NH     ie.Key // next hop; in a new chain, the initial KgNB or KeNB
	NCC    uint8  // next hop chaining count, 0 to 7
}

// NewChain starts a chain at NCC 0, with the initial KgNB or KeNB as its NH.
func NewChain(system System, root ie.Key, uplinkCount uint32) Chain {
	if system == EPS {
		return Chain{System: system, Root: root, NH: KeNB(root, uplinkCount)}
	}
	return Chain{System: system, Root: root, NH: KgNB(root, uplinkCount)}
}

// Next returns the chain one hop on (A.10, TS 33.401 A.4). The NCC wraps from
// 7 to 0; the keys do not repeat.
func (c Chain) Next() Chain {
	fc := fcNextHop5GS
	if c.System == EPS {
		fc = fcNextHopEPS
	}
	c.NH = derive(c.Root, fc, c.NH[:])
	c.NCC = (c.NCC + 1) % nccValues
	return c
}

// ToEPS maps a 5GS chain for a handover to EPS, given the downlink NAS COUNT
// (8.3.2, A.14.2). The result is at NCC 2, as the target eNB must receive it.
func (c Chain) ToEPS(downlinkCount uint32) Chain {
	kasme := derive(c.Root, fcMappedKASME, octets(downlinkCount, 4))
	return NewChain(EPS, kasme, mappedCount).Next().Next()
}

// To5GS maps an EPS chain for a handover to 5GS (8.4.2, A.15.2). The result is
// at NCC 0 with the temporary KgNB as its NH, as the target must receive it;
// the AMF then keeps the next hop.
func (c Chain) To5GS() Chain {
	kamf := derive(c.Root, fcMappedKAMF, c.NH[:])
	return NewChain(FiveGS, kamf, mappedCount)
}
