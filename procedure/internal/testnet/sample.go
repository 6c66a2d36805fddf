// Package testnet is for the tests of the machines and nodes: sample
// configurations and contexts, and a network in which a test delivers each PDU itself.
package testnet

import (
	"net/netip"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
)

// The nodes. A, B and C are gNBs under AMF, with Xn between them; D is a gNB
// under AMF2; E and F are eNBs under MME.
const (
	A    procedure.Peer = "A"
	B    procedure.Peer = "B"
	C    procedure.Peer = "C"
	D    procedure.Peer = "D"
	E    procedure.Peer = "E"
	F    procedure.Peer = "F"
	AMF  procedure.Peer = "AMF"
	AMF2 procedure.Peer = "AMF2"
	MME  procedure.Peer = "MME"
)

// Sample values.
var (
	Start   = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	PLMN    = ie.MustParsePLMN("001-01")
	GUAMI   = ie.GUAMI{PLMN: PLMN, Region: 2, Set: 1}
	Gateway = ie.MustParseAddress("192.0.2.100")
	RRC     = []byte{0, 0}
)

// CoreOf returns the core node of a RAN node.
func CoreOf(ran procedure.Peer) procedure.Peer {
	switch ran {
	case D:
		return AMF2
	case E, F:
		return MME
	}
	return AMF
}

// Config returns the configuration of a RAN node, which has two cells.
func Config(ran procedure.Peer) procedure.Config {
	number := ran[0] - 'A' + 1
	config, first := procedure.Config{UserPlane: ie.AddressFrom(netip.AddrFrom4([4]byte{192, 0, 2, number}))}, uint64(number)<<14
	if CoreOf(ran) == MME {
		config.Type, first = ie.ENB, uint64(number)<<8
	}
	for i := range uint16(2) {
		config.Cells = append(config.Cells, procedure.Cell{ID: first + uint64(i) + 1, PCI: uint16(number)*10 + i, ARFCN: 1850, TAC: 1,
			PLMNs: []ie.PLMN{PLMN}, Slices: []ie.SNSSAI{{SST: 1}, {SST: 2}}})
	}
	return config
}

// Cell returns the first cell of a RAN node.
func Cell(ran procedure.Peer) procedure.Neighbour {
	config := Config(ran)
	return config.Neighbours()[0]
}

// To returns a handover through the core to the first cell of a RAN node.
func To(ran procedure.Peer) procedure.Handover {
	return procedure.Handover{Target: Cell(ran), RRC: RRC}
}

// OverXn returns an Xn handover to the first cell of a gNB.
func OverXn(ran procedure.Peer) procedure.Handover {
	return procedure.Handover{Target: Cell(ran), Xn: ran, RRC: RRC}
}

// UE returns the context of a UE in the first cell of a RAN node, with the
// fields of both that node and its core. At a gNB it has session 1 (flows 5 and
// 6 on DRB 1, 5 to be forwarded) and session 2 (flow 7, and the GBR flow 8),
// which map to the E-RABs 5, 6 and 7. At an eNB it has those E-RABs.
func UE(ran procedure.Peer, id uint32) *procedure.UE {
	all := ie.AlgorithmsOf(ie.NEA1, ie.NEA2, ie.NEA3)
	system := keys.FiveGS
	if CoreOf(ran) == MME {
		system = keys.EPS
	}
	chain := keys.NewChain(system, ie.Key{1, byte(id)}, 0)
	ue := &procedure.UE{
		Connection: procedure.Connection{Peer: CoreOf(ran), CoreID: 1000 + uint64(id), RANID: id},
		Cell:       Cell(ran).Cell, Since: Start, AMBR: procedure.BitRates{Downlink: 2e9, Uplink: 1e9},
		Security: procedure.Security{Capabilities: ie.Capabilities{NRCiphering: all, NRIntegrity: all, EUTRACiphering: all, EUTRAIntegrity: all},
			Ciphering: ie.NEA2, Integrity: ie.NIA2, Key: chain.NH, Chain: chain},
		FiveGS: procedure.FiveGS{GUAMI: GUAMI},
	}
	arp, ambr := procedure.ARP{Priority: 8}, &procedure.BitRates{Downlink: 1e9, Uplink: 5e8}
	voice := &procedure.GBR{Guaranteed: procedure.BitRates{Downlink: 128_000, Uplink: 128_000}, Maximum: procedure.BitRates{Downlink: 256_000, Uplink: 256_000}}
	uplink := func(teid ie.TEID) procedure.Tunnels {
		return procedure.Tunnels{Uplink: ie.Tunnel{Address: Gateway, TEID: teid}}
	}
	if system == keys.EPS {
		erab := func(id, session uint8, f procedure.Flow) procedure.Session {
			return procedure.Session{ID: id, Tunnels: uplink(ie.TEID(id)), Flows: []procedure.Flow{f},
				Mapping: &procedure.ERABMapping{Session: session, Slice: ie.SNSSAI{SST: ie.SST(session)}, AMBR: ambr}}
		}
		ue.Sessions = []procedure.Session{
			erab(5, 1, procedure.Flow{FiveQI: 9, ARP: arp, ForwardDownlink: true}),
			erab(6, 2, procedure.Flow{FiveQI: 5, ARP: arp}),
			erab(7, 2, procedure.Flow{FiveQI: 1, ARP: arp, GBR: voice}),
		}
		return ue
	}
	ue.Sessions = []procedure.Session{{
		ID: 1, Slice: ie.SNSSAI{SST: 1}, AMBR: ambr, Tunnels: uplink(1), DRBs: []procedure.DRB{{ID: 1, Flows: procedure.FlowsOf(5, 6)}},
		Flows: []procedure.Flow{{ID: 5, FiveQI: 9, ARP: arp, ERAB: 5, HasERAB: true, ForwardDownlink: true}, {ID: 6, FiveQI: 8, ARP: arp, ERAB: 5, HasERAB: true}},
	}, {
		ID: 2, Slice: ie.SNSSAI{SST: 2}, AMBR: ambr, Tunnels: uplink(2),
		Flows: []procedure.Flow{{ID: 7, FiveQI: 5, ARP: arp, ERAB: 6, HasERAB: true}, {ID: 8, FiveQI: 1, ARP: arp, ERAB: 7, HasERAB: true, GBR: voice}},
	}}
	return ue
}

// Status returns a status for one DRB or E-RAB.
func Status(stage procedure.Stage, bearer uint8) procedure.Status {
	b := procedure.BearerStatus{ID: bearer, Downlink: procedure.Count{Value: 70_000, SNBits: 12}}
	if stage == procedure.StageFinal {
		b.Uplink = procedure.Count{Value: 300_000, SNBits: 18}
	}
	return procedure.Status{Stage: stage, Bearers: []procedure.BearerStatus{b}}
}
