package node

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
)

// adopt gives a target that has not refused its request a place in the node.
func (n *RAN) adopt(target procedure.Target, overXn bool, digest uint32) {
	if !target.Done() {
		c := n.newContext(target.UE())
		c.machines = ranMachines{target: target.(machine.Arriving), overXn: overXn, digest: digest}
		n.settle(c)
	}
}

func (n *RAN) withTarget(ue *procedure.UE, call func(*ranContext, procedure.Target) error) error {
	return n.with(ue, func(c *ranContext) error {
		if c.machines.target == nil {
			return fmt.Errorf("%w: %s did not come by handover", procedure.ErrState, ue)
		}
		return call(c, c.machines.target)
	})
}

// Accept answers a [procedure.Plan], once the host has filled it in. If the host
// has refused so much of it that too little is left, the answer is a failure,
// which [procedure.Ended] tells. A second call returns [procedure.ErrState].
func (n *RAN) Accept(now time.Time, plan *procedure.Plan) error {
	if plan == nil {
		return errors.New("no plan to accept")
	}
	c, err := n.contextOf(plan.UE)
	if err == nil {
		err = n.check(c)
	}
	if err != nil {
		return err
	}
	return n.withTarget(plan.UE, func(_ *ranContext, t procedure.Target) error { return t.Accept(now, plan) })
}

// Refuse says no to what a UE's last [procedure.Plan] or [procedure.RetrievalRequest]
// asks. After Accept, it withdraws the plan.
func (n *RAN) Refuse(now time.Time, ue *procedure.UE, cause procedure.Cause) error {
	if c := n.byUE[ue]; c != nil && c.machines.old != nil {
		return n.with(ue, func(c *ranContext) error { return c.machines.old.Refuse(now, cause) })
	}
	return n.withTarget(ue, func(_ *ranContext, t procedure.Target) error { return t.Refuse(now, cause) })
}

// Arrived says that the UE of an accepted plan has completed its RRC procedure in the cell.
func (n *RAN) Arrived(now time.Time, ue *procedure.UE) error {
	return n.withTarget(ue, func(_ *ranContext, t procedure.Target) error { return t.Arrived(now) })
}

// AutoAccept is Effects with a ready-made host: it fills in every plan from the
// configuration, as [procedure.Admission.Fill] does, and accepts it. The loop
// sees the plan first, and may change, accept or refuse it itself.
func (n *RAN) AutoAccept(now time.Time) iter.Seq[procedure.Effect] {
	return func(yield func(procedure.Effect) bool) { n.autoAccept(now, yield) }
}

func (n *RAN) autoAccept(now time.Time, yield func(procedure.Effect) bool) {
	n.base.Engine().Drain(func(e procedure.Effect) bool {
		plan, isPlan := e.(*procedure.Plan)
		if !isPlan {
			return yield(e)
		}
		n.Admission().Fill(plan)
		more := yield(e)
		if err := n.Accept(now, plan); err != nil && !errors.Is(err, procedure.ErrEnded) && !errors.Is(err, procedure.ErrState) {
			n.base.Emit(&procedure.Fault{UE: plan.UE, Peer: plan.Peer, Err: errors.Join(err, n.Refuse(now, plan.UE, procedure.CauseSemanticError))})
		}
		return more
	})
}
