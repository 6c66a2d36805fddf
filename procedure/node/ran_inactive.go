package node

import (
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/xn"
)

// Suspend moves a UE to RRC_INACTIVE under the given I-RNTIs, frees its bit
// rates, cancels its conditional candidates, and tells the AMF if that has asked.
// ue.Suspension then holds the NCC for RRCRelease.
func (n *RAN) Suspend(now time.Time, ue *procedure.UE, fullIRNTI uint64, shortIRNTI uint32) error {
	return n.begin(ue, func(c *ranContext) error {
		s := &procedure.Suspension{FullIRNTI: fullIRNTI, ShortIRNTI: shortIRNTI, CRNTI: ue.CRNTI, NCC: ue.Security.NCC}
		cell := n.Config().Cell(ue.Cell.Cell)
		switch {
		case ue.Suspension != nil || cell == nil || n.Config().Type == ie.ENB:
			return fmt.Errorf("%w: only a connected UE in a cell of an NG-RAN node can be suspended", procedure.ErrState)
		case fullIRNTI>>40 != 0 || shortIRNTI>>24 != 0:
			return fmt.Errorf("the I-RNTIs %#x and %#x do not fit 40 and 24 bits", fullIRNTI, shortIRNTI)
		}
		if err := c.machines.idle(); err != nil {
			return err
		}
		if s.PCI = cell.PCI; ue.Security.NextHop.Unused { // TS 33.501 6.8.2.1.2
			s.NCC = ue.Security.NextHop.NCC
		}
		ue.Suspension = s
		if err := n.vacant(c, n.keysOf(c)); err != nil {
			ue.Suspension = nil
			return err
		}
		if m := c.machines.xnSource; m != nil {
			_ = m.Cancel(now, procedure.CauseHandoverCancelled) // ErrEnded if it has no open candidate
		}
		n.base.Admission().Reserve(ue)
		ng.ReportState(n.base.Env, now, ue)
		return nil
	})
}

// Resume takes back a suspended UE that has resumed in one of this node's own
// cells, derives its key for that cell, and tells the AMF if that has asked. The
// host checks the resumeMAC-I first, with package keys.
func (n *RAN) Resume(now time.Time, ue *procedure.UE, cell uint64, crnti uint16) error {
	return n.begin(ue, func(c *ranContext) error {
		own := n.Config().Cell(cell)
		if ue.Suspension == nil || own == nil {
			return fmt.Errorf("%w: only a suspended UE can resume, in a cell of this node", procedure.ErrState)
		}
		if err := c.machines.idle(); err != nil {
			return err
		}
		if crnti != 0 {
			if err := n.vacant(c, []machine.Key{radioKey(own.PCI, crnti)}); err != nil {
				return err
			}
		}
		ue.Cell.Cell = cell
		(&wire.Departure{UE: ue, Handover: procedure.Handover{Target: procedure.Neighbour{Cell: ue.Cell, PCI: own.PCI, ARFCN: own.ARFCN}}}).TakeKey()
		ue.Suspension, ue.CRNTI, ue.Since = nil, crnti, now
		n.base.Admission().Reserve(ue)
		ng.ReportState(n.base.Env, now, ue)
		return nil
	})
}

// Retrieve asks a neighbour for the context of a UE that resumes or
// re-establishes here. It returns the context that the effects will name, still
// empty. See [xn.StartNewNode] for what follows.
func (n *RAN) Retrieve(now time.Time, r procedure.Retrieval) (*procedure.UE, error) {
	if err := n.expect(r.Xn, ie.XnAP); err != nil {
		return nil, err
	}
	target, err := xn.StartNewNode(n.base.Env, now, r)
	if err != nil {
		return nil, err
	}
	n.adopt(target, true, 0)
	return target.UE(), nil
}

// HandOut answers a [procedure.RetrievalRequest] with the context and its HandoverPreparationInformation.
func (n *RAN) HandOut(now time.Time, ue *procedure.UE, rrc []byte) error {
	return n.withOld(ue, func(old xn.OldNode) error {
		n.noteAMF(ue)
		return old.HandOut(now, rrc)
	})
}

// Keep answers a [procedure.RetrievalRequest] with an RRC message for the UE,
// which stays suspended here; see [xn.OldNode].
func (n *RAN) Keep(now time.Time, ue *procedure.UE, rrc []byte) error {
	return n.withOld(ue, func(old xn.OldNode) error { return old.Keep(now, rrc) })
}

func (n *RAN) withOld(ue *procedure.UE, call func(xn.OldNode) error) error {
	return n.with(ue, func(c *ranContext) error {
		if c.machines.old == nil {
			return procedure.ErrEnded
		}
		return call(c.machines.old)
	})
}

// wanted returns the context that a retrieval asks for, if it can be handed out, and the new node's cell.
func (n *RAN) wanted(r procedure.Retrieval) (c *ranContext, cell *procedure.Neighbour) {
	switch {
	case r.Reestablishment != nil:
		c = n.byKey[radioKey(r.Reestablishment.PCI, r.Reestablishment.CRNTI)]
	case r.Resume != nil && r.Resume.Short:
		c = n.byKey[machine.Key{Kind: machine.ShortIRNTI, ID: r.Resume.IRNTI}]
	case r.Resume != nil:
		c = n.byKey[machine.Key{Kind: machine.FullIRNTI, ID: r.Resume.IRNTI}]
	}
	if c == nil || !c.machines.served() || c.machines.old != nil {
		return nil, nil
	}
	cells := n.link(r.Xn).Cells
	for i := range cells {
		if cells[i].Cell.RAT == r.Cell.RAT && cells[i].Cell.Cell == r.Cell.Cell && (cell == nil || cells[i].Cell.PLMN == c.ue.Cell.PLMN) {
			cell = &cells[i]
		}
	}
	return c, cell
}
