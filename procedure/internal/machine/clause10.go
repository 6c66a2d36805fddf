package machine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

// judge returns the cause for which findings end a procedure, if they do (clause 10.3).
func (b *Base) judge(findings ie.Findings) (cause procedure.Cause, fatal bool) {
	for _, f := range findings {
		switch {
		case f.Problem == ie.Repeated, f.Problem == ie.OutOfOrder && b.Env.Config().StrictOrder:
			return procedure.CauseFalselyConstructed, true
		case f.Fatal():
			cause, fatal = procedure.CauseSyntaxErrorReject, true
		}
	}
	return cause, fatal
}

// Screen applies clause 10.3 to a message, and sends what that asks for. If it
// returns false, the message must not be acted on: a request has been rejected,
// and a response ends its procedure with the cause.
func (b *Base) Screen(from procedure.Peer, m ie.Message) (cause procedure.Cause, ok bool) {
	findings := m.Findings()
	if len(findings) == 0 {
		return cause, true
	}
	header := m.Header()
	speaker := wire.SpeakerOf(header.Protocol)
	if cause, fatal := b.judge(findings); fatal {
		b.Fault(from, fmt.Errorf("%s: %w", cause, &ie.RejectError{Findings: findings}))
		if header.Kind == ie.Initiating || findings[0].Problem == ie.UnknownProcedure {
			b.Reject(from, m, wire.Report{Cause: cause, Findings: findings})
		}
		return cause, false
	}
	notify := slices.ContainsFunc(findings, func(f ie.Finding) bool { return f.ByCriticality() && f.Criticality == ie.Notify })
	if notify && !speaker.Answered(m) {
		b.Indicate(from, m, wire.Report{Cause: procedure.CauseSyntaxErrorNotify, Findings: findings})
	}
	return cause, true
}

// Reject answers a request with its failure or, failing that, an error indication (clauses 10.3.4 to 10.4).
func (b *Base) Reject(from procedure.Peer, request ie.Message, r wire.Report) {
	if failure := wire.SpeakerOf(request.Header().Protocol).Failure(request, r); failure != nil {
		b.Tell(from, failure)
	} else {
		b.Indicate(from, request, r)
	}
}

// Indicate sends an error indication about a message, unless that is one itself (clause 10.5).
func (b *Base) Indicate(from procedure.Peer, about ie.Message, r wire.Report) {
	header := about.Header()
	if speaker := wire.SpeakerOf(header.Protocol); !speaker.IsErrorIndication(header) {
		r.About = &header
		b.Tell(from, speaker.ErrorIndication(about, r))
	}
}

// Nested judges the outcome of decoding a transfer or container, which is its
// error and its Extra, and adds to r what must be reported.
func (b *Base) Nested(from procedure.Peer, err error, x *ie.Extra, r *wire.Report) (ok bool) {
	var fatal bool
	if _, fatal = errors.AsType[*ie.SyntaxError](err); fatal {
		r.Cause = procedure.CauseTransferSyntaxError
	} else if x != nil {
		r.Add(x.Findings)
		r.Cause, fatal = b.judge(x.Findings)
	}
	if fatal && err != nil {
		b.Fault(from, err)
	}
	return !fatal
}
