package xn

import (
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
	"github.com/handover/handover/xnap"
)

// StartNewNode begins Retrieve UE Context at the new node (8.2.4): it asks r.Xn for
// the context of a UE that resumes or re-establishes in one of its cells.
//
// If the context comes, the machine goes on as a target does, from its
// [procedure.Plan], which needs no RRC container. If not, [procedure.Ended] says
// why, and has the old node's message for the UE if there is one.
func StartNewNode(env *procedure.Env, now time.Time, r procedure.Retrieval) (procedure.Target, error) {
	cell := env.Config().Cell(r.Cell.Cell)
	switch {
	case cell == nil || r.Cell.RAT != env.Config().Type.RAT():
		return nil, fmt.Errorf("%s is not a cell of this node", r.Cell)
	case (r.Resume == nil) == (r.Reestablishment == nil):
		return nil, errors.New("a retrieval is for either a resume or a re-establishment")
	}
	n, base := new(newNode), machine.Begin(env, now, &procedure.UE{Cell: r.Cell})
	if r.Resume != nil {
		base.Context.CRNTI = r.Resume.CRNTI
	}
	id, err := newID(&base)
	if err != nil {
		return nil, err
	}
	n.init(base, n, link{peer: r.Xn, target: id, hasTarget: true}, asking)
	if err := n.Send(r.Xn, writeRetrieval(id, r, cell.PCI)); err != nil {
		return nil, err
	}
	n.timer.Start(timers.Retrieval)
	return n, nil
}

func writeRetrieval(id xnap.NGRANnodeUEXnAPID, r procedure.Retrieval, accessPCI uint16) *xnap.RetrieveUEContextRequest {
	m := &xnap.RetrieveUEContextRequest{NewNGRANnodeUEXnAPID: id, MACI: xnap.MACI(r.MAC)}
	pci := func(pci uint16) xnap.NGRANCellPCI { return xnap.NGRANCellPCI{NR: new(xnap.NRPCI(pci))} }
	if r.Cell.RAT == ie.EUTRA {
		pci = func(pci uint16) xnap.NGRANCellPCI { return xnap.NGRANCellPCI{EUTRA: new(xnap.EUTRAPCI(pci))} }
		m.NewNGRANCellIdentity.EUTRA = new(xnap.EUTRACellIdentity(r.Cell.Cell))
	} else {
		m.NewNGRANCellIdentity.NR = new(xnap.NRCellIdentity(r.Cell.Cell))
	}
	if again := r.Reestablishment; again != nil {
		m.UEContextID.RRRCReestablishment = &xnap.UEContextIDforRRCReestablishment{CRnti: xnap.CRNTI(again.CRNTI), FailureCellPCI: pci(again.PCI)}
		return m
	}
	resume := &xnap.UEContextIDforRRCResume{AllocatedCRnti: xnap.CRNTI(r.Resume.CRNTI), AccessPCI: pci(accessPCI)}
	if r.Resume.Short {
		resume.IRnti.IRNTIShort = new(xnap.IRNTIIRNTIShort(min(r.Resume.IRNTI, 1<<32-1)))
	} else {
		resume.IRnti.IRNTIFull = new(xnap.IRNTIIRNTIFull(r.Resume.IRNTI))
	}
	m.UEContextID.RRCResume, m.RRCResumeCause = resume, wire.Flag[xnap.RRCResumeCause](r.Resume.RNAUpdate)
	return m
}

type newNode struct{ arrival }

func (n *newNode) receive(message ie.Message) {
	if status, ok := message.(*xnap.SNStatusTransfer); ok {
		n.takeStatus(status)
	} else if n.state == asking && message.Header().Kind != ie.Initiating {
		n.answered(message)
	}
}

func (n *newNode) answered(message ie.Message) {
	ending := machine.Ending{Outcome: procedure.Refused, Message: message}
	var ok bool
	ending.Cause, ok = n.Screen(n.link.peer, message)
	switch m := message.(type) {
	case *xnap.RetrieveUEContextFailure:
		ending.Cause, ending.RRC = procedure.CauseFromXnAP(m.Cause), m.OldtoNewNGRANnodeResumeContainer
	case *xnap.RetrieveUEContextResponse:
		if ok && m.Extra.Lacks(xnap.IDOldNGRANnodeUEXnAPID) { // its criticality is ignore, but no release can go without it
			ending.Cause = procedure.CauseSemanticError
		} else if ok {
			n.link.source, n.link.hasSource = m.OldNGRANnodeUEXnAPID, true
			var context xnap.HandoverRequest
			carryRetrieved(wire.Read, m, &context)
			p := &procedure.Plan{UE: n.Context, Peer: n.link.peer, Protocol: ie.XnAP, Request: m, Retrieved: true}
			readContext(&context, p)
			p.DAPS = nil
			n.admit(p)
			return
		}
	}
	n.release(ending)
}

// accept sends XN-U ADDRESS INDICATION (8.2.6), if there is anything to forward.
func (n *newNode) accept(p *procedure.Plan) error {
	m := writeAddresses(p)
	if m == nil {
		return nil
	}
	m.NewNGRANnodeUEXnAPID, m.OldNGRANnodeUEXnAPID = n.link.target, n.link.source
	return n.Send(n.link.peer, m)
}

// withdraw has no message: the old node's timer ends its wait.
func (n *newNode) withdraw(procedure.Cause) {}
