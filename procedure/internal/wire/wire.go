// Package wire translates between the types of package procedure and the IEs
// that more than one of NG, Xn and S1 need, and reads and writes the messages
// that hold little more than identifiers and a cause.
package wire

import (
	"iter"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Report is what a failure or an error indication says.
type Report struct {
	Cause procedure.Cause
	// About is the procedure at fault, in an error indication.
	About *ie.Header
	// Findings are those of the message at fault. Not all are reported.
	Findings ie.Findings
}

// Add adds the findings of a transfer or container, leaving the message's own list alone.
func (r *Report) Add(findings ie.Findings) {
	if len(findings) > 0 {
		r.Findings = slices.Concat(r.Findings, findings)
	}
}

// reported yields the findings that criticality diagnostics list.
func (r Report) reported() iter.Seq[ie.Finding] {
	return func(yield func(ie.Finding) bool) {
		const most = 256 // maxnoofErrors
		n := 0
		for _, f := range r.Findings {
			if f.InIE && f.ByCriticality() && f.Criticality != ie.Ignore {
				if n++; n > most || !yield(f) {
					return
				}
			}
		}
	}
}

// Speaker is a protocol's part in clause 10.
type Speaker interface {
	// Failure returns the unsuccessful outcome of a request, or nil if it has none
	// or the request lacks what that must repeat.
	Failure(request ie.Message, r Report) ie.Message
	// ErrorIndication returns one with the identifiers in about, which may be nil.
	ErrorIndication(about ie.Message, r Report) ie.Message
	// IsErrorIndication tells by the header, so also of a message that is cut short.
	IsErrorIndication(ie.Header) bool
	// Answered reports whether m has a response that can carry diagnostics.
	Answered(m ie.Message) bool
}

// SpeakerOf returns the speaker of a protocol.
func SpeakerOf(p ie.Protocol) Speaker {
	if p == ie.XnAP {
		return Xn{}
	}
	return CourierOf(p)
}

// Flag returns the single value of a one-valued enumeration if set, else nil.
func Flag[Enum ~uint16](set bool) *Enum {
	if set {
		return new(Enum)
	}
	return nil
}

// Either returns the first value of a two-valued enumeration if first, else the second.
func Either[Enum ~uint16](first bool) Enum {
	if first {
		return 0
	}
	return 1
}

// Number converts an optional number.
func Number[To, From ~uint8 | ~uint16 | ~uint32 | ~uint64](n *From) *To {
	if n == nil {
		return nil
	}
	return new(To(*n))
}

// Direction says which way [Carry] copies, so that one list of fields serves
// both the writing and the reading of a message.
type Direction uint8

// The directions.
const (
	Write  Direction = iota // from the context into the message
	Read                    // from the message into the context
	Update                  // as Read, but an absent IE leaves the context alone
)

// Carry copies an optional IE between a message and a context.
func Carry[T any](d Direction, message, context **T) {
	if d == Write {
		*message = *context
	} else if d == Read || *message != nil {
		*context = *message
	}
}

// CarryList is [Carry] for a list or an octet string.
func CarryList[List ~[]T, T any](d Direction, message, context *List) {
	if d == Write && len(*context) > 0 {
		*message = *context
	} else if d == Read || d == Update && *message != nil {
		*context = *message
	}
}

// Each converts every item of a list. An empty list gives nil, which leaves an optional IE out.
func Each[From, To any](items []From, convert func(*From) To) []To {
	if len(items) == 0 {
		return nil
	}
	all := make([]To, len(items))
	for i := range items {
		all[i] = convert(&items[i])
	}
	return all
}

// EachFlow is [Each] for a set of flows.
func EachFlow[To any](flows procedure.FlowSet, convert func(id uint8) To) []To {
	if flows == 0 {
		return nil
	}
	all := make([]To, 0, flows.Len())
	for id := range flows.All() {
		all = append(all, convert(id))
	}
	return all
}

// FlowsIn returns the set of the QFIs in a list. Those beyond 63 drop out.
func FlowsIn[Item any, QFI ~uint64](items []Item, id func(*Item) QFI) (flows procedure.FlowSet) {
	for i := range items {
		flows |= 1 << id(&items[i])
	}
	return flows
}

// Small narrows an extensible identifier. One from beyond its root stays out of range.
func Small[ID ~uint64](id ID) uint8 { return uint8(min(id, 255)) }
