package wire

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// The three protocols' criticality diagnostics differ only in their types' names.
type (
	diagnosis[Problem ~uint16] = struct {
		IECriticality ie.Criticality
		IEID          ie.ID
		TypeOfError   Problem
		Extra         *ie.Extra
	}
	diagnostics[Code ~uint8, Trigger ~uint16, List any] = struct {
		ProcedureCode             *Code
		TriggeringMessage         *Trigger
		ProcedureCriticality      *ie.Criticality
		IEsCriticalityDiagnostics List
		Extra                     *ie.Extra
	}
)

func diagnose[Whole ~diagnostics[Code, Trigger, List], List ~[]Item, Item ~diagnosis[Problem], Code ~uint8, Trigger, Problem ~uint16](r Report) *Whole {
	var d diagnostics[Code, Trigger, List]
	for f := range r.reported() {
		d.IEsCriticalityDiagnostics = append(d.IEsCriticalityDiagnostics,
			Item{IECriticality: f.Criticality, IEID: f.ID, TypeOfError: Either[Problem](f.Problem != ie.Missing)})
	}
	if h := r.About; h != nil {
		d.ProcedureCode, d.TriggeringMessage, d.ProcedureCriticality = new(Code(h.Procedure)), new(Trigger(h.Kind)), new(h.Criticality)
	} else if d.IEsCriticalityDiagnostics == nil {
		return nil
	}
	return new(Whole(d))
}

// NGAP returns the report's criticality diagnostics, or nil if there are none.
func (r Report) NGAP() *ngap.CriticalityDiagnostics { return diagnose[ngap.CriticalityDiagnostics](r) }

// XnAP returns the report's criticality diagnostics, or nil if there are none.
func (r Report) XnAP() *xnap.CriticalityDiagnostics { return diagnose[xnap.CriticalityDiagnostics](r) }

// S1AP returns the report's criticality diagnostics, or nil if there are none.
func (r Report) S1AP() *s1ap.CriticalityDiagnostics { return diagnose[s1ap.CriticalityDiagnostics](r) }
