// Package timers names the timers of the handover procedures, gives each a
// default duration, and keeps their deadlines in one queue for a whole node.
// It reads no clock and starts no goroutine.
package timers

import (
	"cmp"
	"fmt"
	"time"
)

// Name is one of the timers.
type Name uint8

// The six timers that 3GPP names, then a guard for every other wait.
// [Durations] says what each waits for.
const (
	NGRelocPrep Name = iota
	NGRelocOverall
	XnRelocPrep
	XnRelocOverall
	S1RelocPrep
	S1RelocOverall
	Host
	Allocation
	HandOff
	Execution
	Arrival
	Conditional
	Cancel
	Status
	PathSwitch
	Retrieval
	Release
	count
)

var labels = [count]string{
	"TNGRELOCprep", "TNGRELOCoverall", "TXnRELOCprep", "TXnRELOCoverall", "TS1RELOCprep", "TS1RELOCoverall",
	"host", "allocation", "hand-off", "execution", "arrival", "conditional", "cancel", "status", "path-switch",
	"retrieval", "release",
}

// String returns 3GPP's name for the timer, or the guard's key in a node file.
func (n Name) String() string {
	if n >= count {
		return fmt.Sprintf("timer(%d)", uint8(n))
	}
	return labels[n]
}

// Durations says how long each timer runs. A zero field takes its default.
// The defaults let an inner wait end before the wait around it, so that the
// node nearest to a fault is the one that reports it.
type Durations struct {
	NGRelocPrep    time.Duration `yaml:"tngrelocprep"`    // source, for HANDOVER COMMAND: 5 s
	NGRelocOverall time.Duration `yaml:"tngrelocoverall"` // source, from the command to its release: 10 s
	XnRelocPrep    time.Duration `yaml:"txnrelocprep"`    // source, for the acknowledge: 2 s
	XnRelocOverall time.Duration `yaml:"txnrelocoverall"` // source, from the acknowledge to its release: 10 s
	S1RelocPrep    time.Duration `yaml:"ts1relocprep"`    // as NGRelocPrep: 5 s
	S1RelocOverall time.Duration `yaml:"ts1relocoverall"` // as NGRelocOverall: 10 s

	Host        time.Duration `yaml:"host"`        // any node, for an answer from its host: 1 s
	Allocation  time.Duration `yaml:"allocation"`  // core, for the target's answer: 2 s
	HandOff     time.Duration `yaml:"hand-off"`    // core, for another core node's answer: 4.5 s
	Execution   time.Duration `yaml:"execution"`   // core, from the command to HANDOVER NOTIFY: 12 s
	Arrival     time.Duration `yaml:"arrival"`     // target or new node, for the UE: 15 s
	Conditional time.Duration `yaml:"conditional"` // both ends, the life of a prepared candidate: 60 s
	Cancel      time.Duration `yaml:"cancel"`      // source, for HANDOVER CANCEL ACKNOWLEDGE: 2 s
	Status      time.Duration `yaml:"status"`      // core or Xn target, for the last status transfer: 1 s
	PathSwitch  time.Duration `yaml:"path-switch"` // RAN node, for the AMF's answer: 3 s
	Retrieval   time.Duration `yaml:"retrieval"`   // new node, for the old node's answer: 2 s
	Release     time.Duration `yaml:"release"`     // any node, for a release to be commanded or completed: 6 s
}

var defaults = Durations{
	NGRelocPrep: 5 * time.Second, NGRelocOverall: 10 * time.Second,
	XnRelocPrep: 2 * time.Second, XnRelocOverall: 10 * time.Second,
	S1RelocPrep: 5 * time.Second, S1RelocOverall: 10 * time.Second,
	Host: time.Second, Allocation: 2 * time.Second, HandOff: 4500 * time.Millisecond,
	Execution: 12 * time.Second, Arrival: 15 * time.Second, Conditional: time.Minute,
	Cancel: 2 * time.Second, Status: time.Second, PathSwitch: 3 * time.Second,
	Retrieval: 2 * time.Second, Release: 6 * time.Second,
}

func (d *Durations) byName() [count]*time.Duration {
	return [count]*time.Duration{
		&d.NGRelocPrep, &d.NGRelocOverall, &d.XnRelocPrep, &d.XnRelocOverall, &d.S1RelocPrep, &d.S1RelocOverall,
		&d.Host, &d.Allocation, &d.HandOff, &d.Execution, &d.Arrival, &d.Conditional, &d.Cancel, &d.Status, &d.PathSwitch,
		&d.Retrieval, &d.Release,
	}
}

// Of returns how long the named timer runs.
func (d Durations) Of(name Name) time.Duration {
	return cmp.Or(*d.byName()[name], *defaults.byName()[name])
}

// WithDefaults returns d with no field left zero.
func (d Durations) WithDefaults() Durations {
	for name, field := range d.byName() {
		*field = d.Of(Name(name))
	}
	return d
}

// Validate returns an error if a duration is negative.
func (d Durations) Validate() error {
	for name := range count {
		if d.Of(name) < 0 {
			return fmt.Errorf("timer %s is %s: want a positive duration", name, d.Of(name))
		}
	}
	return nil
}
