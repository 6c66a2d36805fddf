package relocation

import (
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
)

// Hops moves a core node's key chain on. Every target should get a fresh NH
// (TS 33.501 6.9.2.3), but a UE finds its way by an NCC of three bits, and
// failed attempts leave it behind. So once the chain is six ahead, the last NH is given again.
type Hops struct {
	lead        uint8 // how far the chain is ahead of the UE, at most
	sinceSwitch uint8
	switched    bool // a RAN node holds an NH from a path switch
}

const mostLead = 6

func (h *Hops) advance(s *procedure.Security, limit uint8) keys.Chain {
	if s.Rekeyed == nil && h.lead < limit {
		s.Chain = s.Chain.Next()
		h.lead++
		h.sinceSwitch++
	}
	return s.Chain
}

// ForHandover returns the chain for a target.
func (h *Hops) ForHandover(s *procedure.Security) keys.Chain { return h.advance(s, mostLead) }

// ForSwitch returns the chain for a path switch. The handover before it has
// used the NH of the path switch before that.
func (h *Hops) ForSwitch(s *procedure.Security) keys.Chain {
	if h.switched {
		h.lead = h.sinceSwitch
	}
	chain := h.advance(s, mostLead+1)
	h.switched, h.sinceSwitch, s.Rekeyed = true, 0, nil
	return chain
}

// Confirm says that the UE has caught up. After new NAS keys, the first NH is
// derived and kept (TS 33.501 6.9.2.3.3, 8.4.2).
func (h *Hops) Confirm(s *procedure.Security, rekeyed bool) {
	*h, s.Rekeyed = Hops{}, nil
	if rekeyed {
		h.advance(s, mostLead)
	}
}
