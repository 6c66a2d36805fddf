package relocation

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

type sourceState uint8

const (
	preparing  sourceState = iota // for the command, under TRELOCprep
	commanded                     // for the release, under TRELOCoverall
	cancelling                    // for the cancel's acknowledge
	stranded                      // for the release that it has asked for; the host knows the outcome
	left
)

// mostHeld bounds the session procedures that wait for a cancel.
const mostHeld = 16

// Source is Handover Preparation and Handover Cancellation at the source (8.4.1, 8.4.5).
type Source struct {
	machine.Base
	dialect SourceDialect
	timer   machine.Timer
	state   sourceState
	target  ie.CGI

	toEPS, interSystem, executed bool
	// ending is why it cancels, or has asked for release.
	ending machine.Ending
	held   []ie.Message
}

// StartSource sends HANDOVER REQUIRED.
func StartSource(dialect SourceDialect, env *procedure.Env, now time.Time, ue *procedure.UE, h procedure.Handover) (procedure.Source, error) {
	s := &Source{Base: machine.Begin(env, now, ue), dialect: dialect, target: h.Target.Cell}
	switch node := h.Target.Node; {
	case dialect.Protocol() != s.Courier().Protocol():
		return nil, fmt.Errorf("a node of type %s has no %s", env.Config().Type, dialect.Protocol())
	case h.Conditional:
		return nil, errors.New("a conditional handover needs Xn: set the handover's Xn")
	case h.Xn != "":
		return nil, errors.New("a handover with an Xn peer is for package xn")
	case node.Bits == 0 || node.Type.RAT() != h.Target.Cell.RAT:
		return nil, fmt.Errorf("the target node %s cannot own the cell %s", node, h.Target.Cell)
	}
	d, err := s.Depart(h)
	if err != nil {
		return nil, err
	}
	required, err := dialect.Required(d)
	if err == nil {
		err = s.Send(ue.Peer, required)
	}
	if err != nil {
		return nil, err
	}
	s.toEPS, s.interSystem = d.ToEPS(), d.InterSystem()
	prep, _ := dialect.Timers()
	s.timer.Bind(&s.Base, s)
	s.timer.Start(prep)
	return s, nil
}

// Receive implements [procedure.Machine].
func (s *Source) Receive(now time.Time, from procedure.Peer, m ie.Message) {
	s.Tick(now)
	e, ours := s.FromCore(s.dialect, from, m)
	if ours && e.Kind == wire.SessionProcedure {
		s.interrupt(m)
		return
	}
	if !ours || !s.expects(e.Kind) {
		return
	}
	if cause, ok := s.Screen(from, m); !ok {
		switch e.Kind {
		case wire.Command:
			s.cancel(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: m})
			return
		case wire.Success, wire.ReleaseCommand:
			return
		}
	}
	switch e.Kind {
	case wire.Command:
		s.command(m)
	case wire.PreparationFailure:
		s.dialect.ReadFailure(s.Admission(), e.Container)
		s.end(machine.Ending{Outcome: procedure.Refused, Cause: e.Cause, Message: m})
	case wire.CancelAcknowledge:
		s.end(s.ending)
	case wire.Success:
		s.executed = true
		s.Emit(&procedure.Executed{UE: s.Context, Target: s.target})
	case wire.ReleaseCommand:
		s.CompleteRelease(s.dialect, m)
		ending := machine.Ending{Outcome: procedure.Aborted, Cause: e.Cause, Message: m}
		if e.Cause == procedure.CauseSuccessfulHandover && s.state != preparing {
			ending.Outcome = procedure.Completed
		}
		s.release(ending)
	}
}

// expects is false for what is late, such as a command after a cancel (8.4.1.3).
func (s *Source) expects(kind wire.Kind) bool {
	switch kind {
	case wire.Command, wire.PreparationFailure:
		return s.state == preparing
	case wire.CancelAcknowledge:
		return s.state == cancelling
	case wire.Success:
		return s.state == commanded && !s.executed
	}
	return kind == wire.ReleaseCommand && s.state != left
}

func (s *Source) command(m ie.Message) {
	prepared := &procedure.Prepared{UE: s.Context, Target: s.target, Message: m}
	if err := s.dialect.ReadCommand(m, s.toEPS, prepared); err != nil { // 10.4: the target must not go on waiting
		s.Fault(s.Context.Peer, err)
		s.cancel(machine.Ending{Outcome: procedure.Refused, Cause: procedure.CauseSemanticError, Message: m})
		return
	}
	_, overall := s.dialect.Timers()
	s.state = commanded
	s.timer.Start(overall)
	s.Emit(prepared)
}

// interrupt follows 8.4.1.2. Once the UE has the command, only a refusal makes sense.
func (s *Source) interrupt(m ie.Message) {
	if s.state == commanded || s.state == preparing && s.Env.Config().SessionProcedure == procedure.InterruptionRefused {
		cause := procedure.CauseIntraSystemHandover
		if s.interSystem {
			cause = procedure.CauseInterSystemHandover
		}
		if refusal := s.dialect.RefuseSessions(m, cause); refusal != nil && m.Findings().Err() == nil {
			s.Tell(s.Context.Peer, refusal)
			return
		}
	}
	if s.state == preparing {
		s.cancel(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseOtherProcedure})
	}
	if s.state == cancelling && len(s.held) < mostHeld {
		s.held = append(s.held, m)
	} else {
		s.Pass(s.Context.Peer, m)
	}
}

// Cancel implements [procedure.Source].
func (s *Source) Cancel(now time.Time, cause procedure.Cause) error {
	s.Tick(now)
	if s.state > commanded || s.executed {
		return procedure.ErrEnded
	}
	s.cancel(machine.Ending{Outcome: procedure.Cancelled, Cause: cmp.Or(cause, procedure.CauseHandoverCancelled)})
	return nil
}

func (s *Source) cancel(ending machine.Ending) {
	s.TellCore(s.dialect, wire.Envelope{Kind: wire.Cancel, Report: wire.Report{Cause: ending.Cause}})
	s.state, s.ending = cancelling, ending
	s.timer.Start(timers.Cancel)
}

// TransferStatus implements [procedure.Source].
func (s *Source) TransferStatus(now time.Time, status procedure.Status) error {
	s.Tick(now)
	switch {
	case s.state > commanded:
		return procedure.ErrEnded
	case s.state == preparing || s.interSystem:
		return fmt.Errorf("%w: a status follows the command of a handover within one system", procedure.ErrState)
	}
	if err := machine.CheckStatus(s.dialect.Protocol(), status, nil); err != nil {
		return err
	}
	return s.Send(s.Context.Peer, s.dialect.Status(wire.IDsOf(s.Context.Connection), status))
}

// Expire is for the timer to call.
func (s *Source) Expire(timers.Name) {
	switch s.state {
	case preparing:
		s.cancel(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CausePreparationExpiry})
	case commanded:
		s.RequestRelease(s.dialect, procedure.CauseOverallExpiry)
		s.end(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseOverallExpiry})
		s.state = stranded
		s.timer.Start(timers.Release)
	case cancelling: // 8.4.5.4
		s.end(s.ending)
	default:
		s.release(machine.Ending{Cause: procedure.CauseOverallExpiry})
	}
}

// PeerLost implements [procedure.Machine].
func (s *Source) PeerLost(now time.Time, peer procedure.Peer) {
	s.Tick(now)
	if peer == s.Context.Peer && s.state != left {
		s.release(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	}
}

// Abort implements [procedure.Machine].
func (s *Source) Abort(now time.Time, cause procedure.Cause) {
	s.Tick(now)
	if s.state <= commanded && !machine.Abandoned(cause) {
		s.TellCore(s.dialect, wire.Envelope{Kind: wire.Cancel, Report: wire.Report{Cause: cause}})
	}
	s.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
}

// Commanded reports whether the UE has been sent on its way.
func (s *Source) Commanded() bool { return s.state == commanded }

// Done implements [procedure.Machine].
func (s *Source) Done() bool { return s.state == left }

func (s *Source) end(ending machine.Ending) {
	s.timer.Stop()
	if s.state < stranded {
		s.End(procedure.AsSource, s.target, ending)
	}
	for _, m := range s.held {
		s.Pass(s.Context.Peer, m)
	}
	s.state, s.held = left, nil
}

func (s *Source) release(ending machine.Ending) {
	s.end(ending)
	s.Release(ending.Cause)
}
