package machine

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Admit runs admission on a request, and gives its context a RAN identifier.
func (b *Base) Admit(p *procedure.Plan) (refusal procedure.Cause, ok bool) {
	if b.Overloaded() {
		return procedure.CauseOverload, false
	}
	if refusal, ok = b.Admission().Check(p); !ok {
		return refusal, false
	}
	id, err := b.NewID(procedure.IDRAN, p.Protocol)
	if err != nil {
		b.Fault(p.Peer, err)
		return procedure.CauseOverload, false
	}
	p.UE.RANID = uint32(id)
	return refusal, true
}

// Late returns the error for an answer to a question that the machine does not have open.
func Late(running bool) error {
	if running {
		return fmt.Errorf("%w: that has been answered, or was never asked", procedure.ErrState)
	}
	return procedure.ErrEnded
}

// TAC returns the tracking area code of the context's cell.
func (b *Base) TAC() ie.TAC {
	if cell := b.Env.Config().Cell(b.Context.Cell.Cell); cell != nil {
		return cell.TAC
	}
	return 0
}

// Arriving is a target, as its node sees it.
type Arriving interface {
	procedure.Target
	// Serving reports whether the UE has arrived, and the core knows.
	Serving() bool
	// Identified reports whether the context has its RAN identifier.
	Identified() bool
}
