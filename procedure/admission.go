package procedure

import (
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/internal/nssai"
)

// Admission is what a host sees of the part of a node that decides what it takes
// in, and keeps count of the guaranteed bit rate in its cells.
type Admission struct{ rules admission }

// Fill makes a plan ready to accept, for a host without a user plane or RRC of
// its own. It gives each tunnel the configured address (or 127.0.0.1) and the
// next TEID, and sets an RRC container that reconfigures nothing, unless there is one.
func (a *Admission) Fill(p *Plan) { a.rules.fill(p) }

// Load returns the guaranteed rates reserved in one of the configured cells.
func (a *Admission) Load(cell uint64) BitRates { return a.rules.load(cell) }

// ChooseAlgorithms gives a UE in its cell the first of the node's algorithms that
// it has, as a target does. It returns false, and changes nothing, if there is none.
func (a *Admission) ChooseAlgorithms(ue *UE) bool { return a.rules.ChooseAlgorithms(ue) }

// Learn keeps a neighbour's closed access groups, as a failed handover to it does.
func (a *Admission) Learn(cell ie.CGI, cags []uint32) { a.rules.Learn(cell, cags) }

// CAGs returns what has been learnt of a neighbour's closed access groups.
func (a *Admission) CAGs(cell ie.CGI) []uint32 { return slices.Clone(a.rules.learnt[cell]) }

// Permits returns an error that wraps [ErrForbidden] if the UE's restrictions
// rule out the target. An emergency ARP lifts them.
func (a *Admission) Permits(ue *UE, target Neighbour) error { return a.rules.permits(ue, target) }

// admission judges requests over NG, Xn and S1 alike. The machines reach its
// exported methods through their engine.
type admission struct {
	config Config
	loads  map[uint64]*BitRates
	learnt map[ie.CGI][]uint32
	teid   ie.TEID
}

// Check judges a request. It is given as a plan whose UE holds all that is asked
// for, the cell included. If ok, the plan now holds what is admitted, with its
// algorithms, key and forwarding, and its bit rates are reserved.
func (a *admission) Check(p *Plan) (refusal Cause, ok bool) {
	for _, step := range [...]func(*admission, *Plan) (Cause, bool){
		(*admission).findCell, (*admission).findPLMN, (*admission).chooseAlgorithms, (*admission).checkAccess,
		(*admission).checkSlices, (*admission).admitSessions,
	} {
		if refusal, ok = step(a, p); !ok {
			return refusal, false
		}
	}
	a.planForwarding(p)
	a.deriveKey(p)
	a.Reserve(p.UE)
	return CauseUnspecified, true
}

// Recheck judges a plan again after the host has filled it in. An error says
// what the host left out. Otherwise, if ok, the reservation has been cut to what
// the host kept.
func (a *admission) Recheck(p *Plan) (refusal Cause, ok bool, err error) {
	for use, tunnel := range p.Tunnels() {
		if len(p.RRC) == 0 && !p.Retrieved {
			return refusal, false, errors.New("the plan has no RRC container")
		}
		if (use.Purpose == ForDownlink || use.Purpose == ForSplitDownlink) && tunnel.IsZero() {
			return refusal, false, fmt.Errorf("session %d of the plan has no downlink tunnel", use.Session)
		}
	}
	p.dropLost()
	if refusal, ok = p.enough(); !ok {
		return refusal, false, nil
	}
	a.withdrawDAPS(p)
	a.Reserve(p.UE)
	return refusal, true, nil
}

func (a *admission) fill(p *Plan) {
	address := a.config.UserPlane
	if address.Len() == 0 {
		address = loopback
	}
	for _, tunnel := range p.Tunnels() {
		a.teid++
		*tunnel = ie.Tunnel{Address: address, TEID: a.teid}
	}
	if p.RRC == nil {
		p.RRC = emptyCommands[p.UE.Cell.RAT]
	}
}

var (
	loopback = ie.MustParseAddress("127.0.0.1")
	// emptyCommands are HandoverCommands of TS 38.331 and 36.331 with no optional field.
	emptyCommands = [...][]byte{ie.NR: {0x00, 0x10, 0x00}, ie.EUTRA: {0x00, 0x19, 0x00, 0x00, 0x00}}
)

func (a *admission) findCell(p *Plan) (Cause, bool) {
	if p.UE.Cell.RAT == a.config.Type.RAT() {
		p.Cell = a.config.Cell(p.UE.Cell.Cell)
	}
	if p.Cell == nil && a.config.AnyCell {
		p.Cell = cellFor(p.UE)
	}
	return CauseCellNotAvailable, p.Cell != nil
}

// findPLMN puts the serving PLMN into the UE's cell (TS 38.413 and 36.413 8.4.2.4).
func (a *admission) findPLMN(p *Plan) (Cause, bool) {
	plmn, known := p.UE.restrictedTo(p.Protocol)
	switch {
	case known:
	case len(p.Cell.PLMNs) == 1:
		plmn = p.Cell.PLMNs[0]
	case p.Protocol != ie.S1AP:
		plmn = p.UE.FiveGS.GUAMI.PLMN
	case p.UE.EPS.GUMMEI != nil:
		plmn = p.UE.EPS.GUMMEI.PLMNIdentity
	default:
		return CauseTargetNotAllowed, false
	}
	if !slices.Contains(p.Cell.PLMNs, plmn) {
		return CauseTargetNotAllowed, false
	}
	named := p.UE.Cell.PLMN
	p.UE.Cell.PLMN = plmn
	return CauseCellNotAvailable, p.Retrieved || slices.Contains(p.Cell.PLMNs, named)
}

func (a *admission) chooseAlgorithms(p *Plan) (Cause, bool) {
	return CauseAlgorithmsNotSupported, a.ChooseAlgorithms(p.UE)
}

func (a *admission) ChooseAlgorithms(ue *UE) bool {
	ciphering, integrity := ue.Security.Capabilities.On(ue.Cell.RAT)
	c := slices.IndexFunc(a.config.Ciphering, ciphering.HasCiphering)
	i := slices.IndexFunc(a.config.Integrity, integrity.HasIntegrity)
	if c < 0 || i < 0 {
		return false
	}
	ue.Security.Ciphering, ue.Security.Integrity = a.config.Ciphering[c], a.config.Integrity[i]
	return true
}

// deriveKey turns the core's next hop into the cell's key. Over Xn, the source has done so.
func (a *admission) deriveKey(p *Plan) {
	s := &p.UE.Security
	if !s.NextHop.Unused {
		return
	}
	node := ie.GNB
	if p.Protocol == ie.S1AP {
		node = ie.ENB
	} else if p.UE.Cell.RAT == ie.EUTRA {
		node = ie.NgENB
	}
	s.Key, s.NCC = s.KeyFor(node, p.Cell.PCI, p.Cell.ARFCN)
	s.NextHop = NextHop{}
	// With EIA0 alone the keys are ignored (TS 36.413 8.4.2.2), which leaves null ciphering, if that is allowed.
	if node == ie.ENB && s.Capabilities.EUTRAIntegrity == 0 && slices.Contains(a.config.Ciphering, ie.NEA0) {
		s.Key, s.Ciphering = ie.Key{}, ie.NEA0
	}
}

func (a *admission) checkSlices(p *Plan) (Cause, bool) {
	return CauseSemanticError, nssai.Valid(p.UE.FiveGS.AllowedSlices, p.UE.FiveGS.PartiallyAllowedSlices)
}
