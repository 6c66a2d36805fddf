// Package radio is the simulated air interface: the keys of a UE, which it
// derives from its root key and what it is told, and minimal RRC and NAS containers.
package radio

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
)

// Order is what the radio tells a UE about a cell that it is to use. It holds no key.
type Order struct {
	Cell      procedure.Neighbour
	CRNTI     uint16
	NCC       uint8
	Integrity ie.Integrity
	// NAS has the security parameters of a change of system.
	NAS []byte
}

// Keys is the UE's side of the key hierarchy.
type Keys struct {
	chain keys.Chain // at the NCC of key
	key   ie.Key
	// downlinkCount is the next NAS COUNT that the UE expects.
	downlinkCount uint32
	// last is the order that key goes with.
	last Order
}

func systemOf(cell procedure.Neighbour) keys.System {
	if cell.Node.Type == ie.ENB {
		return keys.EPS
	}
	return keys.FiveGS
}

// Attach returns the keys of a UE that has just connected.
func Attach(root ie.Key, o Order) Keys {
	chain := keys.NewChain(systemOf(o.Cell), root, 0)
	return Keys{chain: chain, key: chain.NH, last: o}
}

// Key returns the KgNB or KeNB.
func (k Keys) Key() ie.Key { return k.key }

// NextHop returns the NH that the UE would derive if it were given ncc.
func (k Keys) NextHop(ncc uint8) ie.Key { return advance(k.chain, ncc).NH }

func advance(chain keys.Chain, ncc uint8) keys.Chain {
	for chain.NCC != ncc&7 {
		chain = chain.Next()
	}
	return chain
}

// Follow returns the keys in the ordered cell: derived vertically if the NCC
// has changed, else horizontally (TS 33.501 6.9.2.3.4). It returns false for a
// change of system without its NAS parameters.
func (k Keys) Follow(o Order) (_ Keys, ok bool) {
	if systemOf(o.Cell) != k.chain.System {
		if k, ok = k.changeSystem(o.NAS); !ok {
			return k, false
		}
	}
	if o.NCC != k.chain.NCC {
		k.chain = advance(k.chain, o.NCC)
		k.key = k.chain.NH
	}
	star := [...]func(ie.Key, uint16, uint32) ie.Key{ie.GNB: keys.KgNBStar, ie.NgENB: keys.KngENBStar, ie.ENB: keys.KeNBStar}
	k.key, k.last = star[o.Cell.Node.Type](k.key, o.Cell.PCI, o.Cell.ARFCN), o
	return k, true
}

// changeSystem maps the root key (TS 33.501 8.3.2, 8.4.2).
func (k Keys) changeSystem(nas []byte) (_ Keys, ok bool) {
	switch {
	case k.chain.System == keys.FiveGS && len(nas) == 1: // the low octet of the downlink COUNT
		count := k.downlinkCount + uint32(nas[0]-byte(k.downlinkCount))
		k.chain = k.chain.ToEPS(count)
	case k.chain.System == keys.EPS && len(nas) == s1ToN1Size:
		k.chain, k.downlinkCount = advance(k.chain, nas[nccOctet]>>4).To5GS(), 0
	default:
		return k, false
	}
	k.key = k.chain.NH
	return k, true
}

// Last returns the order that the UE last followed.
func (k Keys) Last() Order { return k.last }

// MAC returns the resumeMAC-I or shortMAC-I with which the UE asks to go on in a cell.
func (k Keys) MAC(target ie.CGI) (uint16, error) {
	o := k.last
	return keys.ShortMAC(o.Integrity, keys.AlgorithmKey(k.chain.System, k.key, keys.RRCIntegrity, uint8(o.Integrity)),
		keys.MACInput{SourcePCI: o.Cell.PCI, SourceCRNTI: o.CRNTI, TargetCell: target.Cell, EUTRA: o.Cell.Cell.RAT == ie.EUTRA})
}
