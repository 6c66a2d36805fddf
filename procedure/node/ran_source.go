package node

import (
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/procedure/xn"
)

// idle returns an error unless the UE is served here and is going nowhere. It may have conditional candidates.
func (m *ranMachines) idle() error {
	if !m.served() || m.source != nil || m.old != nil || m.xnSource != nil && m.xnSource.Busy() {
		return fmt.Errorf("%w: a handover or retrieval is under way", procedure.ErrState)
	}
	return nil
}

// Handover starts to move a UE: over Xn if h.Xn is set, else through its core
// node. Call it again to add or replace a conditional candidate. See
// [ng.StartSource], [xn.StartSource] and [s1.StartSource] for what follows.
func (n *RAN) Handover(now time.Time, ue *procedure.UE, h procedure.Handover) error {
	return n.begin(ue, func(c *ranContext) error {
		m := &c.machines
		if err := m.idle(); err != nil {
			return err
		}
		if h.Xn != "" {
			return n.handoverOverXn(now, c, h)
		}
		start := ng.StartSource
		if n.Config().Type == ie.ENB {
			start = s1.StartSource
		}
		source, err := start(n.base.Env, now, ue, h)
		if err == nil {
			m.source = source.(*relocation.Source)
		}
		return err
	})
}

func (n *RAN) handoverOverXn(now time.Time, c *ranContext, h procedure.Handover) error {
	if err := n.expect(h.Xn, ie.XnAP); err != nil {
		return err
	}
	n.noteAMF(c.ue)
	if c.machines.xnSource != nil {
		return c.machines.xnSource.Prepare(now, h)
	}
	source, err := xn.StartSource(n.base.Env, now, c.ue, h)
	if err == nil {
		c.machines.xnSource = source.(xnSource)
	}
	return err
}

// noteAMF puts what the link says of the AMF into a context that is about to cross Xn.
func (n *RAN) noteAMF(ue *procedure.UE) {
	l := n.link(ue.Peer)
	if l == nil {
		return
	}
	if l.Address.Len() > 0 {
		ue.FiveGS.AMFAddress = l.Address
	}
	if ue.FiveGS.GUAMI == (ie.GUAMI{}) && len(l.GUAMIs) > 0 {
		ue.FiveGS.GUAMI = l.GUAMIs[0]
	}
}

// Cancel calls off a UE's handover, and all its conditional candidates.
func (n *RAN) Cancel(now time.Time, ue *procedure.UE, cause procedure.Cause) error {
	return n.with(ue, func(c *ranContext) error {
		err := procedure.ErrEnded
		if m := c.machines.source; m != nil {
			err = m.Cancel(now, cause)
		}
		if m := c.machines.xnSource; m != nil && m.Cancel(now, cause) == nil {
			return nil
		}
		return err
	})
}

// CancelCandidate calls off a UE's Xn handover to one cell.
func (n *RAN) CancelCandidate(now time.Time, ue *procedure.UE, cell ie.CGI, cause procedure.Cause) error {
	return n.with(ue, func(c *ranContext) error {
		if m := c.machines.xnSource; m != nil {
			return m.CancelCandidate(now, cell, cause)
		}
		return procedure.ErrEnded
	})
}

// TransferStatus sends a UE's PDCP status to its target, after [procedure.Prepared].
func (n *RAN) TransferStatus(now time.Time, ue *procedure.UE, status procedure.Status) error {
	return n.with(ue, func(c *ranContext) error {
		switch m := &c.machines; {
		case m.old != nil:
			return m.old.TransferStatus(now, status)
		case m.xnSource != nil && (m.source == nil || m.xnSource.Busy()):
			return m.xnSource.TransferStatus(now, status)
		case m.source != nil:
			return m.source.TransferStatus(now, status)
		}
		return procedure.ErrEnded
	})
}
