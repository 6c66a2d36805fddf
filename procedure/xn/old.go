package xn

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

// OldNode is Retrieve UE Context at the old node (8.2.4). HandOut, Keep and
// Refuse answer a [procedure.RetrievalRequest].
type OldNode interface {
	procedure.Machine
	// HandOut sends the context, with its HandoverPreparationInformation.
	HandOut(now time.Time, rrc []byte) error
	// Keep keeps the context of a UE that resumes, and sends it an RRC message
	// instead. The context moves to the request's key, PCI and C-RNTI, as the UE has.
	// The message has the NCC of the UE's Suspension, and fresh I-RNTIs, which the host puts there.
	Keep(now time.Time, rrc []byte) error
	// Refuse keeps the context as it is.
	Refuse(now time.Time, cause procedure.Cause) error
	// TransferStatus sends the final PDCP status of a UE that re-establishes, after HandOut.
	TransferStatus(now time.Time, status procedure.Status) error
}

// Lookup finds the context that a retrieval asks for, and the new node's cell,
// of which r has no PLMN. It returns nil for what is unknown, and for a context
// that another machine is handing out.
type Lookup func(r procedure.Retrieval) (*procedure.UE, *procedure.Neighbour)

// StartOldNode takes a new node's request, and verifies its MAC. It refuses at once,
// with nothing of the context, or emits a [procedure.RetrievalRequest].
//
// After HandOut the host gets [procedure.Prepared] if there is data to forward,
// then [procedure.Ended] and [procedure.Released].
func StartOldNode(env *procedure.Env, now time.Time, from procedure.Peer, request *xnap.RetrieveUEContextRequest, lookup Lookup) OldNode {
	o := &old{leaving: leaving{Base: machine.Begin(env, now, nil)}, request: request, link: link{peer: from, target: request.NewNGRANnodeUEXnAPID, hasTarget: true}}
	o.timer.Bind(&o.Base, o)
	if _, ok := o.Screen(from, request); !ok {
		return o
	}
	r := readRetrieval(from, request)
	ue, cell := lookup(r)
	if ue == nil || (r.Resume != nil) != (ue.Suspension != nil) {
		o.sendFailure(procedure.CauseContextNotKnown, nil)
		return o
	}
	o.Context, o.state, o.resume = ue, deciding, r.Resume
	if !verify(ue, r) {
		o.refuse(procedure.Refused, procedure.CauseIntegrityFailure)
		return o
	}
	switch {
	case cell == nil:
		o.refuse(procedure.Refused, procedure.CauseCellNotAvailable)
	case o.Overloaded():
		o.refuse(procedure.Refused, procedure.CauseOverload)
	default:
		o.cell = *cell
		key, _ := o.departure(nil).Key()
		o.timer.Start(timers.Host)
		o.Emit(&procedure.RetrievalRequest{UE: ue, Peer: from, Cell: cell.Cell, Resume: r.Resume, Key: key, Message: request})
	}
	return o
}

func readPCI(pci xnap.NGRANCellPCI) uint16 {
	if pci.NR != nil {
		return uint16(*pci.NR)
	}
	return uint16(*cmp.Or(pci.EUTRA, new(xnap.EUTRAPCI)))
}

func readRetrieval(from procedure.Peer, m *xnap.RetrieveUEContextRequest) procedure.Retrieval {
	r := procedure.Retrieval{Xn: from, MAC: uint16(m.MACI)}
	if id := m.NewNGRANCellIdentity; id.NR != nil {
		r.Cell.Cell = uint64(*id.NR)
	} else if id.EUTRA != nil {
		r.Cell = ie.CGI{RAT: ie.EUTRA, Cell: uint64(*id.EUTRA)}
	}
	if again := m.UEContextID.RRRCReestablishment; again != nil {
		r.Reestablishment = &procedure.Reestablishment{PCI: readPCI(again.FailureCellPCI), CRNTI: uint16(again.CRnti)}
	}
	if resume := m.UEContextID.RRCResume; resume != nil {
		r.Resume = &procedure.Resume{CRNTI: uint16(resume.AllocatedCRnti), Short: resume.IRnti.IRNTIShort != nil,
			RNAUpdate: m.RRCResumeCause != nil && *m.RRCResumeCause == xnap.RRCResumeCauseRNAUpdate}
		if r.Resume.Short {
			r.Resume.IRNTI = uint64(*resume.IRnti.IRNTIShort)
		} else if resume.IRnti.IRNTIFull != nil {
			r.Resume.IRNTI = uint64(*resume.IRnti.IRNTIFull)
		}
	}
	return r
}

// verify checks the MAC with the key that the UE last used (TS 33.501 6.8.2.1.3, 6.11).
func verify(ue *procedure.UE, r procedure.Retrieval) bool {
	in := keys.MACInput{TargetCell: r.Cell.Cell, EUTRA: ue.Cell.RAT == ie.EUTRA}
	switch {
	case r.Resume != nil:
		in.SourcePCI, in.SourceCRNTI = ue.Suspension.PCI, ue.Suspension.CRNTI
	case r.Reestablishment != nil:
		in.SourcePCI, in.SourceCRNTI = r.Reestablishment.PCI, r.Reestablishment.CRNTI
	default:
		return false
	}
	s := &ue.Security
	return keys.VerifyShortMAC(s.Integrity, keys.AlgorithmKey(keys.FiveGS, s.Key, keys.RRCIntegrity, uint8(s.Integrity)), in, r.MAC)
}

type oldState uint8

const (
	closed    oldState = iota
	deciding           // for the host
	handedOut          // for the new node's release
)

type old struct {
	leaving
	timer     machine.Timer
	link      link
	state     oldState
	request   *xnap.RetrieveUEContextRequest
	resume    *procedure.Resume
	cell      procedure.Neighbour
	addressed bool
}

func (o *old) departure(rrc []byte) *wire.Departure {
	return &wire.Departure{Handover: procedure.Handover{Target: o.cell, RRC: rrc, DirectPath: true}, Config: o.Env.Config(), UE: o.Context, Now: o.Engine().Now}
}

func (o *old) HandOut(now time.Time, rrc []byte) error {
	o.Tick(now)
	switch {
	case o.state != deciding:
		return machine.Late(o.state == handedOut)
	case len(o.Context.Sessions) == 0:
		return procedure.ErrNoSession
	case len(rrc) == 0:
		return errors.New("the context has no RRC container")
	}
	id, err := newID(&o.Base)
	var context xnap.HandoverRequest
	if err == nil {
		err = writeContext(&context, o.departure(rrc))
	}
	if err != nil {
		return err
	}
	if iab := o.Context.FiveGS.IAB; iab != nil && *iab != ngap.IABAuthorizedAuthorized {
		context.IABNodeIndication = nil // the response has no status, so this would pass for an authorisation
	}
	m := &xnap.RetrieveUEContextResponse{NewNGRANnodeUEXnAPID: o.link.target, OldNGRANnodeUEXnAPID: id,
		CriticalityDiagnostics: wire.Report{Findings: o.request.Findings()}.XnAP()}
	carryRetrieved(wire.Write, m, &context)
	if err := o.Send(o.link.peer, m); err != nil {
		return err
	}
	o.state, o.link.source, o.link.hasSource = handedOut, id, true
	o.timer.Start(timers.XnRelocOverall)
	return nil
}

func (o *old) Keep(now time.Time, rrc []byte) error {
	o.Tick(now)
	ue := o.Context
	switch {
	case o.state != deciding:
		return machine.Late(o.state == handedOut)
	case o.resume == nil || ue.Suspension == nil || len(rrc) == 0:
		return fmt.Errorf("%w: only a suspended UE can be kept, and it needs an RRC message", procedure.ErrState)
	}
	o.departure(nil).TakeKey()
	ue.Suspension = new(*ue.Suspension) // 8.2.4.3
	ue.Suspension.PCI, ue.Suspension.CRNTI, ue.Suspension.NCC = readPCI(o.request.UEContextID.RRCResume.AccessPCI), o.resume.CRNTI, ue.Security.NCC
	o.sendFailure(procedure.CauseContextKept, rrc)
	o.end(machine.Ending{Outcome: procedure.Refused, Cause: procedure.CauseContextKept})
	return nil
}

func (o *old) Refuse(now time.Time, cause procedure.Cause) error {
	o.Tick(now)
	if o.state != deciding {
		return machine.Late(o.state == handedOut)
	}
	o.refuse(procedure.Refused, cause)
	return nil
}

func (o *old) TransferStatus(now time.Time, status procedure.Status) error {
	o.Tick(now)
	switch {
	case o.state == closed:
		return procedure.ErrEnded
	case o.state == deciding || o.resume != nil || status.Stage != procedure.StageFinal:
		return fmt.Errorf("%w: only a final status can follow a context, and only for a re-establishment", procedure.ErrState)
	}
	if err := machine.CheckStatus(ie.XnAP, status, nil); err != nil {
		return err
	}
	return o.Send(o.link.peer, writeStatus(o.link.source, o.link.target, status))
}

func (o *old) sendFailure(cause procedure.Cause, rrc []byte) {
	o.Tell(o.link.peer, &xnap.RetrieveUEContextFailure{NewNGRANnodeUEXnAPID: o.link.target, Cause: cause.XnAP(),
		OldtoNewNGRANnodeResumeContainer: rrc, CriticalityDiagnostics: wire.Report{Findings: o.request.Findings()}.XnAP()})
}

func (o *old) refuse(outcome procedure.Outcome, cause procedure.Cause) {
	o.sendFailure(cause, nil)
	o.end(machine.Ending{Outcome: outcome, Cause: cause})
}

func (o *old) Receive(now time.Time, from procedure.Peer, message ie.Message) {
	o.Tick(now)
	if o.Done() {
		return
	}
	if cause, ok := o.commanded(from, message); ok {
		o.Abort(now, cause)
		o.release(cause)
		return
	}
	addresses, isAddresses := message.(*xnap.XnUAddressIndication)
	_, isRelease := message.(*xnap.UEContextRelease)
	if expected := isRelease || isAddresses && !o.addressed; !expected || o.state != handedOut || !o.link.carries(from, message, true) {
		return
	}
	if _, ok := o.Screen(from, message); !ok {
		return
	}
	if isRelease {
		o.end(machine.Ending{Outcome: procedure.Completed, Cause: procedure.CauseContextTransfer, Message: message})
		o.release(procedure.CauseContextTransfer)
		return
	}
	o.addressed = true
	o.Emit(&procedure.Prepared{UE: o.Context, Target: o.cell.Cell, Reply: readAddresses(addresses), Message: message})
}

func (o *old) Expire(timers.Name) {
	if o.state == deciding {
		o.refuse(procedure.TimedOut, procedure.CauseUnspecified)
		return
	}
	o.strand()
	o.end(machine.Ending{Outcome: procedure.TimedOut, Cause: procedure.CauseXnOverallExpiry})
}

func (o *old) PeerLost(now time.Time, peer procedure.Peer) {
	o.Tick(now)
	switch {
	case o.Done():
	case peer == o.Context.Peer:
		o.Abort(now, procedure.CauseTransportUnavailable)
		o.release(procedure.CauseTransportUnavailable)
	case peer == o.link.peer:
		if o.state == handedOut {
			o.loseNeighbour()
		}
		o.end(machine.Ending{Outcome: procedure.Aborted, Cause: procedure.CauseTransportUnavailable})
	}
}

func (o *old) Abort(now time.Time, cause procedure.Cause) {
	o.Tick(now)
	if o.state == deciding {
		o.sendFailure(procedure.CauseContextNotKnown, nil)
	}
	o.end(machine.Ending{Outcome: procedure.Aborted, Cause: cause})
	o.stopWaiting(released)
}

func (o *old) Done() bool { return o.state == closed && !o.waiting() }

// AppendKeys implements [machine.Routed].
func (o *old) AppendKeys(all []machine.Key) []machine.Key {
	if o.state == handedOut {
		all = append(all, ownKey(o.link.source))
	}
	if o.state != closed {
		all = append(all, machine.Key{Kind: machine.XnNew, Peer: o.link.peer, ID: uint64(o.link.target)})
	}
	return all
}

func (o *old) end(ending machine.Ending) {
	o.timer.Stop()
	if o.state != closed {
		o.End(procedure.AsSource, o.cell.Cell, ending)
	}
	o.state = closed
}
