package machine

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Admission is what machines and nodes need of [procedure.Admission], which
// shows a host less. Package procedure documents each method.
type Admission interface {
	Check(*procedure.Plan) (refusal procedure.Cause, ok bool)
	Recheck(*procedure.Plan) (refusal procedure.Cause, ok bool, err error)
	ChooseAlgorithms(*procedure.UE) bool
	Protect(*procedure.UE, *procedure.Session) (refusal procedure.Cause, ok bool)
	InEmergency(*procedure.UE) bool
	Learn(cell ie.CGI, cags []uint32)
	Reserve(*procedure.UE)
	Free(*procedure.UE)
}

// Admission returns the node's admission.
func (b *Base) Admission() Admission { return b.Engine().Admission.(Admission) }
