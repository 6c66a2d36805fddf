package world

import (
	"errors"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/sim/internal/script"
)

// keptContext is the key of a context that its old node has kept, and the NCC in that node's RRCRelease.
type keptContext struct {
	key ie.Key
	ncc uint8
}

// suspend sends the UE to RRC_INACTIVE, to come back after a pause. It returns false if the node is busy.
func (w *world) suspend(c *context, m *move) bool {
	u := c.owner
	w.irnti = w.irnti%(1<<24-1) + 1
	switch err := c.station.ran.Suspend(w.time(), c.UE, uint64(w.irnti), w.irnti); {
	case errors.Is(err, procedure.ErrState) && !c.station.eps:
		return false
	case err != nil:
		w.impossible(u, m, err)
	default:
		u.stay, u.suspension, u.candidates = u.stay+1, new(*c.Suspension), nil
		w.noteRadio(c.station.name, script.TheUE, "RRCRelease", ladder.Delivered)
		w.after(pause, func() { w.knock(u, m) })
	}
	return true
}

// knock has the UE ask the step's cell to resume or re-establish its connection.
func (w *world) knock(u *ue, m *move) {
	if u.kept != nil { // its key is no longer the network's, through no node's fault
		u.lost = true
		return
	}
	t, old, last, stay := m.targets[0], u.at, u.keys.Last(), u.stay
	r, name := procedure.Retrieval{Xn: old.station.peer(), Cell: t.cell.Cell}, script.RRCResumeRequest
	if s := u.suspension; s != nil {
		r.Resume = &procedure.Resume{IRNTI: s.FullIRNTI, RNAUpdate: m.verb == script.RNAUpdate}
	} else {
		r.Reestablishment, name = &procedure.Reestablishment{PCI: last.Cell.PCI, CRNTI: last.CRNTI}, script.RRCReestablishmentRequest
	}
	var err error
	if r.MAC, err = u.keys.MAC(t.cell.Cell); err != nil {
		w.fail(u, "the UE cannot compute its MAC: %v", err)
	}
	w.transmit(u, name, script.TheUE, t.station.name, func(f fate) {
		r := r
		if f.corrupt {
			r.MAC = ^r.MAC
		}
		switch {
		case u.stay != stay:
		case t.station == old.station && m.verb == script.Resume:
			w.call(old, func(now time.Time) error { return w.resumeHere(now, old, m, r) })
		default:
			w.give(t.station, input{ue: u}, func() { w.retrieve(u, m, r) })
		}
	})
}

func (w *world) retrieve(u *ue, m *move, r procedure.Retrieval) {
	s := m.targets[0].station
	c := &context{station: s, owner: u, retrieval: m, askedIn: u.stay}
	if w.giveCRNTI(c); r.Resume != nil {
		r.Resume = new(*r.Resume)
		r.Resume.CRNTI = c.crnti
	}
	var err error
	if c.UE, err = s.ran.Retrieve(w.time(), r); err != nil {
		delete(s.crntis, c.crnti)
		w.impossible(u, m, err)
		return
	}
	c.arriving, c.CRNTI = true, c.crnti
	c.register()
	m.open++
}

// welcome tells the UE that the new node has its context.
func (w *world) welcome(c *context) {
	if c.plan == nil {
		return
	}
	u, o, name := c.owner, &offer{Order: c.order(nil), target: c, complete: script.RRCReestablishmentComplete}, script.RRCReestablishment
	if c.plan = nil; u.suspension != nil { // RRCRelease gave the NCC
		o.NCC, o.complete, name = u.suspension.NCC, script.RRCResumeComplete, script.RRCResume
	}
	if u.stay == c.askedIn {
		w.tell(c, name, func(f fate) { w.follow(u, o, f) })
	}
}

// stayInactive gives the UE its old node's RRCRelease, and reports whether it was waiting for that.
func (w *world) stayInactive(c *context) bool {
	u, kept := c.owner, c.owner.kept
	if kept == nil || u.suspension == nil || u.stay != c.askedIn {
		return false
	}
	w.noteRadio(c.station.name, script.TheUE, "RRCRelease", ladder.Delivered)
	o, next := c.order(nil), *u.suspension
	o.NCC, o.Integrity, next.NCC = next.NCC, u.keys.Last().Integrity, kept.ncc
	w.takeKeys(c, o, kept.key)
	u.kept, u.suspension = nil, &next
	return true
}

// resumeHere takes the UE back at the node that has its context. Checking the MAC is then the host's work.
func (w *world) resumeHere(now time.Time, c *context, m *move, r procedure.Retrieval) error {
	u, s := c.owner, &c.Security
	ending := Ending{procedure.Refused, procedure.CauseContextNotKnown}
	defer func() {
		w.note(c.station.name, ending.String())
		m.open++
		w.conclude(u, m, ending)
	}()
	if c.released || c.Suspension == nil {
		return nil
	}
	in := keys.MACInput{SourcePCI: c.Suspension.PCI, SourceCRNTI: c.Suspension.CRNTI, TargetCell: r.Cell.Cell, EUTRA: r.Cell.RAT == ie.EUTRA}
	if !keys.VerifyShortMAC(s.Integrity, keys.AlgorithmKey(keys.FiveGS, s.Key, keys.RRCIntegrity, uint8(s.Integrity)), in, r.MAC) {
		ending.Cause = procedure.CauseIntegrityFailure
		return nil
	}
	if err := c.station.ran.Resume(now, c.UE, r.Cell.Cell, c.crnti); err != nil {
		ending.Cause = procedure.CauseOtherProcedure
		return err
	}
	w.noteRadio(c.station.name, script.TheUE, script.RRCResume, ladder.Delivered)
	o := c.order(nil)
	o.NCC, ending = u.suspension.NCC, Ending{procedure.Completed, procedure.CauseContextKept}
	w.takeKeys(c, o, s.Key)
	return nil
}
