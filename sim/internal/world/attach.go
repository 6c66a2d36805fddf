package world

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/sim/internal/radio"
	"github.com/handover/handover/sim/internal/script"
)

const (
	// firstAttachID keeps the identifiers of attached UEs apart from those that nodes count up from 1.
	firstAttachID = 1 << 23
	firstERAB     = 5
)

var (
	everyAlgorithm = ie.AlgorithmsOf(ie.NEA1, ie.NEA2, ie.NEA3)
	ambr           = procedure.BitRates{Downlink: 1e9, Uplink: 1e8}
)

// attach connects a UE in the first cell of the first node, as registration and session setup would have.
func (w *world) attach(u *ue) error {
	ran := w.stations[0]
	core, cell := ran.parent, ran.cells[0]
	root := ie.Key(sha256.Sum256(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, w.Seed), uint64(u.number))))
	system := keys.FiveGS
	if ran.eps {
		system = keys.EPS
	}
	chain := keys.NewChain(system, root, 0)

	atCore := &procedure.UE{Cell: cell.Cell, Since: w.time(), AMBR: ambr}
	atCore.Security.Capabilities = ie.Capabilities{NRCiphering: everyAlgorithm, NRIntegrity: everyAlgorithm, EUTRACiphering: everyAlgorithm, EUTRAIntegrity: everyAlgorithm}
	atCore.FiveGS.GUAMI = core.guami
	for i, s := range w.script.Sessions() {
		atCore.Sessions = append(atCore.Sessions, newSession(uint8(i), s, ie.TEID(u.number<<4|i), ran))
	}
	atRAN := atCore.Clone()
	atRAN.Security.Key, atCore.Security.Chain = chain.NH, chain.Next() // the core keeps the first NH: TS 33.501 6.9.2.1.1
	ran.ran.Admission().ChooseAlgorithms(atRAN)

	u.at = ran.track(atRAN, u)
	u.at.equip()
	w.giveCRNTI(u.at)
	atRAN.CRNTI = u.at.crnti
	u.keys = radio.Attach(root, u.at.order(nil))
	id := firstAttachID + (u.number-1)%waveSize
	atRAN.Connection = procedure.Connection{Peer: core.peer(), CoreID: uint64(id), RANID: uint32(id)}
	atCore.Connection = procedure.Connection{Peer: ran.peer(), CoreID: uint64(id), RANID: uint32(id)}
	u.at.served, u.at.visited, core.track(atCore, u).served = true, true, true
	if err := errors.Join(ran.node.Add(atRAN), core.node.Add(atCore)); err != nil {
		return fmt.Errorf("UE %d cannot attach: %w", u.number, err)
	}
	return nil
}

// newSession returns a session of one flow, in the form of the node's system, that can move to the other.
func newSession(index uint8, s script.Session, teid ie.TEID, ran *station) procedure.Session {
	const conversationalVoice, bestEffort = 1, 9
	id, erab, slice := index+1, index+firstERAB, *cmp.Or(s.Slice, &ie.SNSSAI{SST: 1})
	flow := procedure.Flow{FiveQI: bestEffort, ARP: procedure.ARP{Priority: 8}}
	if rates := (procedure.BitRates{Downlink: s.GBR, Uplink: s.GBR}); s.GBR > 0 {
		flow.FiveQI, flow.GBR = conversationalVoice, &procedure.GBR{Guaranteed: rates, Maximum: rates}
	}
	tunnels := procedure.Tunnels{Uplink: ie.Tunnel{Address: gatewayAddress, TEID: teid}, Downlink: ie.Tunnel{Address: ie.AddressFrom(ran.address), TEID: teid}}
	if ran.eps {
		return procedure.Session{ID: erab, Tunnels: tunnels, Flows: []procedure.Flow{flow}, Mapping: &procedure.ERABMapping{Session: id, Slice: slice, AMBR: &ambr}}
	}
	flow.ID, flow.ERAB, flow.HasERAB = 1, erab, true
	return procedure.Session{ID: id, Slice: slice, AMBR: &ambr, Tunnels: tunnels, Flows: []procedure.Flow{flow}}
}
