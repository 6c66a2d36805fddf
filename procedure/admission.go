package procedure

import (
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/internal/nssai"
)

// Admission decides what a node takes in, over NG, Xn and S1 alike, and keeps
// count of the guaranteed bit rate in its cells. The machines call it; a host
// needs it only for [Admission.Fill], or to use it without them.
type Admission struct {
	config Config
	loads  map[uint64]*BitRates
	learnt map[ie.CGI][]uint32
	teid   ie.TEID
}

// NewAdmission checks config and returns an admission with empty cells.
func NewAdmission(config Config) (*Admission, error) {
	if err := config.Validate(); err != nil {
		return nil, fmt.Errorf("configuration: %w", err)
	}
	return &Admission{config: config.withDefaults(), loads: map[uint64]*BitRates{}, learnt: map[ie.CGI][]uint32{}}, nil
}

// Check judges a request. It is given as a plan whose UE holds all that is asked
// for, the cell included. If ok, the plan now holds what is admitted, with its
// algorithms, key and forwarding, and its bit rates are reserved.
func (a *Admission) Check(p *Plan) (refusal Cause, ok bool) {
	for _, step := range [...]func(*Admission, *Plan) (Cause, bool){
		(*Admission).findCell, (*Admission).findPLMN, (*Admission).chooseAlgorithms, (*Admission).checkAccess,
		(*Admission).checkSlices, (*Admission).admitSessions,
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
func (a *Admission) Recheck(p *Plan) (refusal Cause, ok bool, err error) {
	if refusal, ok = p.enough(); !ok {
		return refusal, false, nil
	}
	if len(p.RRC) == 0 && !p.Retrieved {
		return refusal, false, errors.New("the plan has no RRC container")
	}
	for use, tunnel := range p.Tunnels() {
		if (use.Purpose == ForDownlink || use.Purpose == ForSplitDownlink) && tunnel.IsZero() {
			return refusal, false, fmt.Errorf("session %d of the plan has no downlink tunnel", use.Session)
		}
	}
	a.withdrawDAPS(p)
	a.Reserve(p.UE)
	return refusal, true, nil
}

// Fill makes a plan ready to accept, for a host without a user plane or RRC of
// its own. It gives each tunnel the configured address (or 127.0.0.1) and the
// next TEID, and sets an RRC container that reconfigures nothing, unless there is one.
func (a *Admission) Fill(p *Plan) {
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

func (a *Admission) findCell(p *Plan) (Cause, bool) {
	if p.UE.Cell.RAT == a.config.Type.RAT() {
		p.Cell = a.config.Cell(p.UE.Cell.Cell)
	}
	if p.Cell == nil && a.config.AnyCell {
		p.Cell = cellFor(p.UE)
	}
	return CauseCellNotAvailable, p.Cell != nil
}

// findPLMN puts the serving PLMN into the UE's cell (TS 38.413 and 36.413 8.4.2.4).
func (a *Admission) findPLMN(p *Plan) (Cause, bool) {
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

func (a *Admission) chooseAlgorithms(p *Plan) (Cause, bool) {
	return CauseAlgorithmsNotSupported, a.ChooseAlgorithms(p.UE)
}

// ChooseAlgorithms gives the UE the first of the node's algorithms that it has.
// It returns false, and changes nothing, if there is none.
func (a *Admission) ChooseAlgorithms(ue *UE) bool {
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
func (a *Admission) deriveKey(p *Plan) {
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

func (a *Admission) checkSlices(p *Plan) (Cause, bool) {
	return CauseSemanticError, nssai.Valid(p.UE.FiveGS.AllowedSlices, p.UE.FiveGS.PartiallyAllowedSlices)
}
