package world

import (
	"cmp"
	"slices"
	"time"

	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/radio"
	"github.com/handover/handover/sim/internal/script"
)

// thinking is how long a host takes to answer.
const thinking = 2 * time.Millisecond

// serve does what a host does about an effect.
func (w *world) serve(c *context, effect procedure.Effect) {
	switch e := effect.(type) {
	case *procedure.Plan:
		w.consider(c, e)
	case *procedure.SessionRequest:
		w.consultGateway(c, e)
	case *procedure.RetrievalRequest:
		w.ask(c, script.RetrievalRequest, func(now time.Time, f fate) error { return w.handOut(now, c, e, f) })
	case *procedure.Send:
		if c.plan != nil && e.Message.MessageName() == "HandoverRequestAcknowledge" {
			w.offer(c)
		}
	case *procedure.Prepared:
		if c.station.ran != nil && e.RRC != nil {
			w.prepared(c, e)
		}
	case *procedure.Executed:
		w.transferStatus(c, procedure.StageFinal)
	case *procedure.PathSwitched:
		w.checkNextHop(c)
	case *procedure.Ended:
		w.ended(c, e)
	case *procedure.Released:
		c.plan = nil
		delete(c.station.crntis, c.crnti)
	}
}

// ask has the simulated host answer a question, as the faults allow. The caller's own host answers for itself.
func (w *world) ask(c *context, question script.Message, answer func(time.Time, fate) error) {
	s := c.station
	if s.host != nil {
		return
	}
	f := w.fateOf(c.owner, question, s.name, s.name, thinking)
	w.dispatch(f, func(fate ladder.Fate) {
		if fate == ladder.Lost {
			w.note(s.name, string(question)+" goes unanswered")
			return
		}
		w.after(thinking, func() { w.call(c, func(now time.Time) error { return answer(now, f) }) })
	})
}

func (w *world) consultGateway(c *context, r *procedure.SessionRequest) {
	if r.Step == procedure.StepSwitchFailed {
		return
	}
	w.ask(c, script.SessionRequest, func(now time.Time, f fate) error {
		if f.refused {
			return c.station.core.Answer(now, r, procedure.SessionAnswer{Refused: true, Cause: cmp.Or(f.cause, procedure.CauseFailureInTarget)})
		}
		return c.station.core.Answer(now, r, c.station.gateway.Answer(r))
	})
}

func (w *world) consider(c *context, plan *procedure.Plan) {
	ran := c.station.ran
	if c.plan = plan; c.crnti == 0 {
		w.giveCRNTI(c)
	}
	c.CRNTI = c.crnti
	if plan.Retrieved && c.station.host != nil { // no message shows when that host accepts
		w.after(thinking, func() { w.welcome(c) })
	}
	w.ask(c, script.Plan, func(now time.Time, f fate) error {
		switch {
		case f.refused:
			return ran.Refuse(now, c.UE, cmp.Or(f.cause, procedure.CauseNoRadioResources))
		case c.Peer == "":
			return ran.Refuse(now, c.UE, procedure.CauseUnknownGUAMI)
		case c.plan != nil:
			plan.RRC = radio.Command(c.order(plan.NAS))
			ran.Admission().Fill(plan)
		}
		err := ran.Accept(now, plan)
		if err == nil && plan.Retrieved {
			w.welcome(c)
		}
		return err
	})
}

// giveCRNTI reserves a C-RNTI for the context, or zero if the node has none left.
// Counting on across nodes keeps the RRC containers of one UE apart.
func (w *world) giveCRNTI(c *context) {
	const most = 0xffef // TS 38.321 7.1
	inUse := c.station.crntis
	delete(inUse, c.crnti)
	for c.crnti = 0; c.crnti == 0 && len(inUse) < most; {
		if w.crnti = w.crnti%most + 1; !inUse[w.crnti] {
			c.crnti, inUse[w.crnti] = w.crnti, true
		}
	}
}

func (w *world) handOut(now time.Time, c *context, r *procedure.RetrievalRequest, f fate) error {
	switch ran := c.station.ran; {
	case f.refused:
		return ran.Refuse(now, c.UE, f.cause)
	case r.Resume != nil && r.Resume.RNAUpdate:
		return ran.Keep(now, c.UE, radio.Suspension(r.Cell.RAT))
	default:
		return ran.HandOut(now, c.UE, radio.Preparation())
	}
}

// prepared sends the UE its command, and the target the status that is due.
func (w *world) prepared(c *context, e *procedure.Prepared) {
	switch o := w.command(c, e); {
	case o == nil || o.target.station.eps != c.station.eps:
	case o.conditional && slices.ContainsFunc(c.attempts, func(a attempt) bool { return !a.prepared }): // one status serves all
	case o.conditional || slices.ContainsFunc(e.DAPS, func(d procedure.DAPSAnswer) bool { return d.Accepted }):
		w.transferStatus(c, procedure.StageFirstDownlink)
	default:
		w.transferStatus(c, procedure.StageFinal)
	}
}

func (w *world) transferStatus(c *context, stage procedure.Stage) {
	status := procedure.Status{Stage: stage}
	for _, id := range c.bearers() {
		status.Bearers = append(status.Bearers, procedure.BearerStatus{ID: id,
			Uplink: procedure.Count{Value: 1000, SNBits: 12}, Downlink: procedure.Count{Value: 5000, SNBits: 12}})
	}
	w.tolerate(c, c.station.ran.TransferStatus(w.time(), c.UE, status))
}

// equip gives each session a DRB, and proposes forwarding for every flow.
func (c *context) equip() {
	for i := range c.Sessions {
		s := &c.Sessions[i]
		var flows procedure.FlowSet
		for j := range s.Flows {
			s.Flows[j].ForwardDownlink = true
			flows |= procedure.FlowsOf(s.Flows[j].ID)
		}
		if len(s.DRBs) == 0 && !c.station.eps {
			s.DRBs = []procedure.DRB{{ID: s.ID, Flows: flows}}
		}
	}
}

// bearers returns the DRBs or, in EPS, the E-RABs.
func (c *context) bearers() (ids []uint8) {
	for i := range c.Sessions {
		if c.station.eps {
			ids = append(ids, c.Sessions[i].ID)
		}
		for _, drb := range c.Sessions[i].DRBs {
			ids = append(ids, drb.ID)
		}
	}
	return ids
}
