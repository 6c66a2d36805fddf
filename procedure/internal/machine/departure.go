package machine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

// Depart checks what any source must, and gathers what its first message is built from.
func (b *Base) Depart(h procedure.Handover) (*wire.Departure, error) {
	ue := b.Context
	h.Cause = cmp.Or(h.Cause, procedure.CauseRadioReasons)
	d := &wire.Departure{Handover: h, Config: b.Env.Config(), UE: ue, Now: b.Engine().Now}
	switch {
	case ue.Suspension != nil:
		return nil, fmt.Errorf("%w: the UE is suspended", procedure.ErrState)
	case len(ue.Sessions) == 0:
		return nil, procedure.ErrNoSession
	case h.Target.Cell == ie.CGI{}:
		return nil, errors.New("the handover has no target cell")
	case len(h.RRC) == 0:
		return nil, errors.New("the handover has no RRC container")
	case len(h.DAPS) > 0 && (h.Conditional || d.InterSystem()):
		return nil, errors.New("DAPS goes with neither a conditional nor an inter-system handover")
	}
	for _, id := range h.DAPS {
		if !slices.ContainsFunc(ue.Sessions, func(s procedure.Session) bool {
			return d.ToEPS() && s.ID == id || slices.ContainsFunc(s.DRBs, func(drb procedure.DRB) bool { return drb.ID == id })
		}) {
			return nil, fmt.Errorf("DAPS is asked for bearer %d, which the UE does not have", id)
		}
	}
	return d, b.Env.Admission().Permits(ue, h.Target)
}

// CheckStatus returns an error if a source may not send the status over p.
// transferred are the DRBs that the target has taken from a secondary node.
func CheckStatus(p ie.Protocol, status procedure.Status, transferred []uint8) error {
	for _, id := range transferred {
		if status.Stage == procedure.StageFinal && !slices.ContainsFunc(status.Bearers, func(b procedure.BearerStatus) bool { return b.ID == id }) {
			return fmt.Errorf("the status lacks DRB %d, which the target takes over from the secondary node", id)
		}
	}
	return wire.CheckStatus(p, status)
}
