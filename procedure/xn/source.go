package xn

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/xnap"
)

// Source is Handover Preparation at the source (8.2.1), towards one target or,
// for a conditional handover, several. Each has its own [procedure.Prepared] and
// [procedure.Ended]. Cancel calls them all off. An early status goes to every
// prepared target, and the final one to the target that the UE has gone to.
//
// If the target is lost after the UE was sent there, the AMF is asked to release
// the UE when TXnRELOCoverall has run. Cancel before that, if the UE comes back.
type Source interface {
	procedure.Source
	// Prepare adds a candidate, replaces a prepared one, or starts an immediate
	// handover, whose acknowledge cancels the candidates.
	Prepare(now time.Time, h procedure.Handover) error
	// CancelCandidate calls off the handover to one cell.
	CancelCandidate(now time.Time, cell ie.CGI, cause procedure.Cause) error
}

// StartSource sends HANDOVER REQUEST to h.Xn and starts TXnRELOCprep.
//
// The host then gets [procedure.Prepared], for DAPS or a conditional handover
// [procedure.Executed], then [procedure.Ended] and, unless the UE stays,
// [procedure.Released]. Released can also follow a cancel that came too late.
func StartSource(env *procedure.Env, now time.Time, ue *procedure.UE, h procedure.Handover) (Source, error) {
	s := &source{leaving: leaving{Base: machine.Begin(env, now, ue)}}
	if err := s.Prepare(now, h); err != nil {
		return nil, err
	}
	return s, nil
}

type source struct {
	leaving
	attempts []*attempt
}

func (s *source) find(is func(*attempt) bool) *attempt {
	if i := slices.IndexFunc(s.attempts, is); i >= 0 {
		return s.attempts[i]
	}
	return nil
}

// Busy reports whether the UE is on its way, so that no other handover can start.
func (s *source) Busy() bool {
	return s.waiting() || s.find(func(a *attempt) bool { return a.state == executed || a.open() && !a.conditional }) != nil
}

func (s *source) Prepare(now time.Time, h procedure.Handover) error {
	s.Tick(now)
	switch {
	case s.fate == released:
		return procedure.ErrEnded
	case s.Busy():
		return fmt.Errorf("%w: a handover is under way", procedure.ErrState)
	case h.Xn == "" || s.Env.Config().Type == ie.ENB || h.Target.Node.Type == ie.ENB:
		return errors.New("an Xn handover needs the peer in Xn, and an NG-RAN node at both ends")
	}
	h.DirectPath = true
	d, err := s.Depart(h)
	if err != nil {
		return err
	}
	a, replaced, err := s.plan(h)
	if err != nil {
		return err
	}
	m := new(xnap.HandoverRequest)
	if h.Optional.Xn != nil {
		*m = *h.Optional.Xn
	}
	m.SourceNGRANnodeUEXnAPID, m.Cause, m.TargetCellGlobalID = a.link.source, d.Cause.XnAP(), xnap.NewTargetCGI(a.cell)
	m.CHOinformationReq = conditions(h, m.CHOinformationReq, replaced)
	if err = writeContext(m, d); err == nil {
		err = s.Send(h.Xn, m)
	}
	if err != nil {
		return err
	}
	if replaced != nil {
		replaced.end(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseOtherProcedure})
	}
	s.attempts = append(s.attempts, a)
	a.start()
	return nil
}

// plan returns the attempt that h asks for, and the one that it replaces. The
// candidates at one neighbour share an identifier; anything else gets a fresh
// one, so that a late reply to an earlier attempt finds nothing.
func (s *source) plan(h procedure.Handover) (a, replaced *attempt, err error) {
	a = &attempt{source: s, cell: h.Target.Cell, conditional: h.Conditional, link: link{peer: h.Xn, hasSource: true}}
	siblings, most, shared := 0, 0, false
	for _, other := range s.attempts {
		if !h.Conditional || !other.open() || other.link.peer != h.Xn {
			continue
		}
		if other.cell == a.cell {
			replaced = other
		}
		siblings, most, shared, a.link.source = siblings+1, cmp.Or(other.most, most), true, other.link.source
	}
	switch {
	case replaced != nil && replaced.state == preparing:
		return nil, nil, fmt.Errorf("%w: %s is being prepared", procedure.ErrState, a.cell)
	case replaced != nil:
		a.link, a.most = replaced.link, replaced.most
	case most != 0 && siblings >= most:
		return nil, nil, fmt.Errorf("%w: %s takes at most %d candidates", procedure.ErrState, h.Xn, most)
	case !shared || s.find(func(old *attempt) bool { return old.cell == a.cell && old.link.source == a.link.source }) != nil:
		a.link.source, err = newID(&s.Base)
	}
	return a, replaced, err
}

func conditions(h procedure.Handover, given *xnap.CHOinformationReq, replaced *attempt) *xnap.CHOinformationReq {
	if !h.Conditional {
		return nil
	}
	c := new(xnap.CHOinformationReq)
	if given != nil {
		c.CHOTimeBasedInformation, c.CHOMaxnoofCondReconfig = given.CHOTimeBasedInformation, given.CHOMaxnoofCondReconfig
	}
	if h.Probability != 0 {
		c.CHOEstimatedArrivalProbability = new(xnap.CHOProbability(h.Probability))
	}
	if replaced != nil {
		c.CHOTrigger, c.TargetNGRANnodeUEXnAPID = xnap.CHOtriggerCHOReplace, new(replaced.link.target)
	}
	return c
}

func (s *source) Receive(now time.Time, from procedure.Peer, m ie.Message) {
	s.Tick(now)
	if s.Done() {
		return
	}
	if cause, ok := s.commanded(from, m); ok {
		s.finish(machine.Ending{Outcome: procedure.Aborted, Cause: cause, Message: m})
		return
	}
	screened := false
	var cause procedure.Cause
	var ok bool
	for _, a := range slices.Clone(s.attempts) {
		if !a.expects(from, m) {
			continue
		}
		if !screened {
			cause, ok = s.Screen(from, m)
			screened = true
		}
		if ok {
			a.receive(m)
		} else if m.Header().Kind != ie.Initiating {
			a.cancel(machine.Ending{Outcome: procedure.Refused, Cause: cause, Message: m})
		}
	}
}

// cancel calls off the open attempts for which is holds, and reports whether there were any.
func (s *source) cancel(ending machine.Ending, is func(*attempt) bool) (found bool) {
	for _, a := range s.attempts {
		if a.open() && is(a) {
			a.cancel(ending)
			found = true
		}
	}
	return found
}

func (s *source) cancelAllBut(kept *attempt) {
	s.cancel(machine.Ending{Outcome: procedure.Cancelled, Cause: procedure.CauseHandoverCancelled}, func(a *attempt) bool { return a != kept })
}

func (s *source) Cancel(now time.Time, cause procedure.Cause) error {
	if s.fate == cutOff { // the UE is back
		s.Tick(now)
		s.stopWaiting(held)
		return nil
	}
	return s.cancelByHost(now, cause, func(*attempt) bool { return true })
}

func (s *source) CancelCandidate(now time.Time, cell ie.CGI, cause procedure.Cause) error {
	return s.cancelByHost(now, cause, func(a *attempt) bool { return a.cell == cell })
}

func (s *source) cancelByHost(now time.Time, cause procedure.Cause, is func(*attempt) bool) error {
	s.Tick(now)
	if !s.cancel(machine.Ending{Outcome: procedure.Cancelled, Cause: cmp.Or(cause, procedure.CauseHandoverCancelled)}, is) {
		return procedure.ErrEnded
	}
	return nil
}

func (s *source) TransferStatus(now time.Time, status procedure.Status) error {
	s.Tick(now)
	var sends []*procedure.Send
	for _, a := range s.attempts {
		if a.state != executed && (a.state != prepared || a.conditional && status.Stage == procedure.StageFinal) {
			continue
		}
		if err := machine.CheckStatus(ie.XnAP, status, a.transferred); err != nil {
			return err
		}
		send, err := s.Encode(a.link.peer, writeStatus(a.link.source, a.link.target, status))
		if err != nil {
			return err
		}
		sends = append(sends, send)
	}
	if len(sends) == 0 && s.find((*attempt).open) == nil {
		return procedure.ErrEnded
	}
	if len(sends) == 0 {
		return fmt.Errorf("%w: no target is ready for that status", procedure.ErrState)
	}
	for _, send := range sends {
		s.Emit(send)
	}
	return nil
}

func (s *source) PeerLost(now time.Time, peer procedure.Peer) {
	s.Tick(now)
	ending := machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable}
	if peer == s.Context.Peer && !s.Done() {
		s.finish(ending)
	}
	for _, a := range slices.Clone(s.attempts) {
		if a.link.peer != peer {
			continue
		}
		gone := a.state == executed || a.state == prepared && !a.conditional
		if a.end(ending); gone { // no release will come
			s.loseNeighbour()
		}
	}
}

func (s *source) Abort(now time.Time, cause procedure.Cause) {
	s.Tick(now)
	s.endAll(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
}

func (s *source) endAll(ending machine.Ending) {
	if a := s.find(func(a *attempt) bool { return a.state == executed }); a != nil && machine.Abandoned(ending.Cause) {
		// The AMF has dropped this connection for the target's, before the target could say so.
		a.end(machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseSuccessfulHandover})
	}
	s.cancel(ending, func(*attempt) bool { return true })
	for len(s.attempts) > 0 {
		s.attempts[0].end(ending)
	}
	s.stopWaiting(released)
}

// finish ends every attempt, and the context.
func (s *source) finish(ending machine.Ending) {
	s.endAll(ending)
	s.release(ending.Cause)
}

func (s *source) Done() bool { return len(s.attempts) == 0 && !s.waiting() }

// AppendKeys implements [machine.Routed].
func (s *source) AppendKeys(keys []machine.Key) []machine.Key {
	for _, a := range s.attempts {
		keys = append(keys, ownKey(a.link.source))
	}
	return keys
}
