package ie

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
)

// Extra is what a decoded value holds beyond its typed fields. It is nil
// unless the sender was of a later release or made a mistake, and its methods
// accept nil.
type Extra struct {
	// Unknown are the IEs that have no field, could not be read, or came a
	// second time. Encoding writes them back in place.
	Unknown []UnknownIE
	// Alternative is set on a CHOICE whose alternative is of a later release.
	Alternative *UnknownAlternative
	// Missing are the mandatory IEs that were absent or unreadable, whose
	// fields therefore mean nothing. Encoding fails while one is absent.
	Missing []ID
	// Findings is set on the outermost value only, and covers every depth.
	Findings Findings
}

// Lacks reports whether the mandatory IE id was absent or unreadable.
func (x *Extra) Lacks(id ID) bool { return x != nil && slices.Contains(x.Missing, id) }

// LogValue returns x as text, in which unknown IEs show no octets.
func (x *Extra) LogValue() slog.Value { return slog.StringValue(fmt.Sprintf("%+v", x)) }

// UnknownIE is an IE kept as it was encoded.
type UnknownIE struct {
	ID          ID
	Criticality Criticality
	Value       []byte
	Position    int // how many IEs come before it in its container
}

// Format prints the IE with the size of its value only, since the octets may hold a key.
func (u UnknownIE) Format(f fmt.State, _ rune) {
	_, _ = fmt.Fprintf(f, "IE %d (%s, %d octets)", u.ID, u.Criticality, len(u.Value))
}

// LogValue returns what Format prints.
func (u UnknownIE) LogValue() slog.Value { return slog.StringValue(fmt.Sprint(u)) }

// UnknownAlternative is a CHOICE alternative kept as it was encoded.
type UnknownAlternative struct {
	Index int // counted from the extension marker
	Value []byte
}

// Problem is a kind of finding.
type Problem uint8

// The problems of clause 10.3 of each protocol.
const (
	UnknownID        Problem = iota + 1 // an IE that this release does not have there
	UnknownValue                        // an enumeration value or alternative of a later release
	Unreadable                          // an IE whose value breaks its type
	Missing                             // a mandatory IE is absent
	Repeated                            // an IE came more than once
	OutOfOrder                          // an IE came after one that should follow it
	OtherCriticality                    // not the criticality that is specified
	UnknownProcedure                    // a message that this release does not have
)

// String describes the problem in a few words.
func (p Problem) String() string {
	return nameOf(p, "none", "unknown IE", "unknown value", "unreadable IE", "missing IE", "repeated IE",
		"IE out of order", "other criticality than specified", "unknown procedure")
}

// Finding is one irregularity in a decoded message.
type Finding struct {
	Problem Problem
	// Path names the place, such as "HandoverRequest.AllowedNSSAI[1]".
	Path string
	// ID is the IE concerned; for an unknown value, the IE around it. It means
	// nothing unless InIE is set.
	ID   ID
	InIE bool
	// Criticality is the one received or, for a missing IE, the one specified.
	Criticality Criticality
	// Detail says more, where there is more to say.
	Detail string
}

// String returns the path and the problem.
func (f Finding) String() string {
	s := fmt.Sprintf("%s: %s", f.Path, f.Problem)
	if f.InIE {
		s += fmt.Sprintf(" (id %d, %s)", f.ID, f.Criticality)
	} else {
		s += fmt.Sprintf(" (%s)", f.Criticality)
	}
	if f.Detail != "" {
		s += ": " + f.Detail
	}
	return s
}

// ByCriticality reports whether the finding's criticality decides what the
// receiver does (clauses 10.3.4 and 10.3.5).
func (f Finding) ByCriticality() bool {
	return f.Problem != Repeated && f.Problem != OutOfOrder && f.Problem != OtherCriticality
}

// Fatal reports whether the procedure must not go on. IEs out of order and
// other criticalities are not fatal, because real peers send them.
func (f Finding) Fatal() bool {
	return f.Problem == Repeated || f.ByCriticality() && f.Criticality == Reject
}

// Findings are the irregularities of one message, in the order met.
type Findings []Finding

// Err returns a [*RejectError] if any finding is fatal, else nil.
func (fs Findings) Err() error {
	if slices.ContainsFunc(fs, Finding.Fatal) {
		return &RejectError{Findings: fs}
	}
	return nil
}

// RejectError says that a message was read but that clause 10 forbids acting
// on it. It comes together with the message.
type RejectError struct {
	Findings Findings // all of them, fatal or not
}

// Error lists the first fatal findings.
func (e *RejectError) Error() string {
	const most = 5
	var fatal []string
	for _, f := range e.Findings {
		if !f.Fatal() {
			continue
		}
		if len(fatal) == most {
			fatal = append(fatal, "and more")
			break
		}
		fatal = append(fatal, f.String())
	}
	return strings.Join(fatal, "; ")
}

// SyntaxError says that a value cannot be read or written at all.
type SyntaxError struct {
	Path   string // such as "HandoverRequest.AllowedNSSAI[1].SNSSAI"
	Reason string
}

// Error returns the path and the reason.
func (e *SyntaxError) Error() string { return e.Path + ": " + e.Reason }
