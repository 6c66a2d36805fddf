package wire

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/xnap"
)

// Xn is the [Speaker] of XnAP.
type Xn struct{}

// XnIDs are the identifiers that a message has. An old node counts as a source, a new one as a target.
type XnIDs struct {
	Source, Target       uint32
	HasSource, HasTarget bool
	// ToSource says which of the two receives the message.
	ToSource bool
}

// Local returns the receiver's identifier.
func (ids XnIDs) Local() (id uint32, ok bool) {
	if ids.ToSource {
		return ids.Source, ids.HasSource
	}
	return ids.Target, ids.HasTarget
}

func handoverIDs(x *ie.Extra, source xnap.NGRANnodeUEXnAPID, target *xnap.NGRANnodeUEXnAPID, toSource bool) XnIDs {
	return XnIDs{uint32(source), uint32(orZero(target)), !x.Lacks(xnap.IDSourceNGRANnodeUEXnAPID),
		target != nil && !x.Lacks(xnap.IDTargetNGRANnodeUEXnAPID), toSource}
}

func retrievalIDs(x *ie.Extra, old *xnap.NGRANnodeUEXnAPID, fresh xnap.NGRANnodeUEXnAPID, toOld bool) XnIDs {
	return XnIDs{uint32(orZero(old)), uint32(fresh), old != nil && !x.Lacks(xnap.IDOldNGRANnodeUEXnAPID),
		!x.Lacks(xnap.IDNewNGRANnodeUEXnAPID), toOld}
}

// Open returns the identifiers of m; ok is false if it is not a message of handover or retrieval.
func (Xn) Open(m ie.Message) (ids XnIDs, ok bool) {
	switch m := m.(type) {
	case *xnap.HandoverRequest:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, nil, false), true
	case *xnap.HandoverRequestAcknowledge:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, true), true
	case *xnap.HandoverPreparationFailure:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, nil, true), true
	case *xnap.HandoverCancel:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, m.TargetNGRANnodeUEXnAPID, false), true
	case *xnap.HandoverSuccess:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, true), true
	case *xnap.ConditionalHandoverCancel:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, true), true
	case *xnap.SNStatusTransfer:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, false), true
	case *xnap.EarlyStatusTransfer:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, false), true
	case *xnap.UEContextRelease:
		return handoverIDs(m.Extra, m.SourceNGRANnodeUEXnAPID, &m.TargetNGRANnodeUEXnAPID, true), true
	case *xnap.RetrieveUEContextRequest:
		return retrievalIDs(m.Extra, nil, m.NewNGRANnodeUEXnAPID, true), true
	case *xnap.RetrieveUEContextResponse:
		return retrievalIDs(m.Extra, &m.OldNGRANnodeUEXnAPID, m.NewNGRANnodeUEXnAPID, false), true
	case *xnap.RetrieveUEContextFailure:
		return retrievalIDs(m.Extra, nil, m.NewNGRANnodeUEXnAPID, false), true
	case *xnap.XnUAddressIndication:
		return retrievalIDs(m.Extra, &m.OldNGRANnodeUEXnAPID, m.NewNGRANnodeUEXnAPID, true), true
	}
	return XnIDs{}, false
}

// Failure implements [Speaker].
func (xn Xn) Failure(request ie.Message, r Report) ie.Message {
	ids, _ := xn.Open(request)
	switch m := request.(type) {
	case *xnap.HandoverRequest:
		if ids.HasSource {
			reply := &xnap.HandoverPreparationFailure{SourceNGRANnodeUEXnAPID: m.SourceNGRANnodeUEXnAPID, Cause: r.Cause.XnAP(), CriticalityDiagnostics: r.XnAP()}
			if cell, ok := m.TargetCellGlobalID.Value(); ok && m.CHOinformationReq != nil {
				reply.RequestedTargetCellGlobalID = new(xnap.NewTargetCGI(cell))
			}
			return reply
		}
	case *xnap.RetrieveUEContextRequest:
		if ids.HasTarget {
			return &xnap.RetrieveUEContextFailure{NewNGRANnodeUEXnAPID: m.NewNGRANnodeUEXnAPID, Cause: r.Cause.XnAP(), CriticalityDiagnostics: r.XnAP()}
		}
	}
	return nil
}

// ErrorIndication implements [Speaker].
func (xn Xn) ErrorIndication(about ie.Message, r Report) ie.Message {
	ids, _ := xn.Open(about)
	return &xnap.ErrorIndication{
		OldNGRANnodeUEXnAPID: when(ids.HasSource, xnap.NGRANnodeUEXnAPID(ids.Source)),
		NewNGRANnodeUEXnAPID: when(ids.HasTarget, xnap.NGRANnodeUEXnAPID(ids.Target)),
		Cause:                new(r.Cause.XnAP()), CriticalityDiagnostics: r.XnAP(),
	}
}

// IsErrorIndication implements [Speaker].
func (Xn) IsErrorIndication(h ie.Header) bool {
	return h.Procedure == new(xnap.ErrorIndication).Header().Procedure
}

// Answered implements [Speaker].
func (Xn) Answered(m ie.Message) bool {
	switch m.(type) {
	case *xnap.HandoverRequest, *xnap.RetrieveUEContextRequest:
		return true
	}
	return false
}
