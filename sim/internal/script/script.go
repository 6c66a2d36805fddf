// Package script is the scenario file: its keys, their defaults and their checks.
// docs/simulator.md is the reference.
package script

import (
	"cmp"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/yamlfile"
)

// The limits keep the virtual clock from overflowing, and default identities apart.
const (
	MostUEs      = 10_000_000
	mostNodes    = 32
	mostSteps    = 1000
	mostSessions = 11 // E-RABs 5 to 15
	longest      = time.Hour
)

// Script is a network, what each UE does in it, and what goes wrong.
type Script struct {
	Description string  `yaml:"description"`
	RAN         []RAN   `yaml:"ran,required"`
	Core        []Core  `yaml:"core"`
	Links       []Link  `yaml:"links"`
	UE          UE      `yaml:"ue"`
	Steps       []Step  `yaml:"steps,required"`
	Faults      []Fault `yaml:"faults"`
	UEs         int     `yaml:"ues"`
	Seed        uint64  `yaml:"seed"`
}

// Link sets the qualities of the link between two nodes or, without Between, of all.
type Link struct {
	Between []string       `yaml:"between"`
	Delay   *time.Duration `yaml:"delay"`
	Jitter  *time.Duration `yaml:"jitter"`
	Loss    *float64       `yaml:"loss"`
}

// UE is what every UE starts with.
type UE struct {
	Sessions []Session `yaml:"sessions"`
}

// Session is a PDU session of one flow, or an E-RAB.
type Session struct {
	Slice *ie.SNSSAI `yaml:"slice"`
	GBR   uint64     `yaml:"gbr"`
}

// Parse reads a scenario file.
func Parse(filename string, content []byte) (*Script, error) {
	s := new(Script)
	if err := yamlfile.Read(filename, content, s); err != nil {
		return nil, err
	}
	return s, nil
}

// Sessions returns the UE's sessions: by default one for data and one for voice.
func (s *Script) Sessions() []Session {
	if s.UE.Sessions == nil {
		return []Session{{}, {GBR: 128_000}}
	}
	return s.UE.Sessions
}

// Quality returns what the link between two nodes is like. Later entries win.
func (s *Script) Quality(a, b string) (delay, jitter time.Duration, loss float64) {
	delay = 5 * time.Millisecond
	for _, l := range s.Links {
		if l.Between == nil || Among(a, l.Between) && Among(b, l.Between) {
			delay, jitter, loss = *cmp.Or(l.Delay, &delay), *cmp.Or(l.Jitter, &jitter), *cmp.Or(l.Loss, &loss)
		}
	}
	return delay, jitter, loss
}

// With returns a copy of the script that has one more fault.
func (s *Script) With(f Fault) *Script {
	with := *s
	with.Faults = append(slices.Clip(s.Faults), f)
	return &with
}

// Unexpecting returns a copy of the script in which any outcome will do.
func (s *Script) Unexpecting() *Script {
	open := *s
	open.Steps = slices.Clone(s.Steps)
	for i := range open.Steps {
		open.Steps[i].Expect, open.Steps[i].Cause = 0, nil
	}
	return &open
}

// Validate returns an error for the first thing that cannot be right.
func (s *Script) Validate() error {
	switch {
	case len(s.RAN) == 0 || len(s.RAN) > mostNodes:
		return yamlfile.Errorf("ran", "want 1 to %d nodes", mostNodes)
	case len(s.Core) > mostNodes:
		return yamlfile.Errorf("core", "want at most %d nodes", mostNodes)
	case len(s.Steps) == 0 || len(s.Steps) > mostSteps:
		return yamlfile.Errorf("steps", "want 1 to %d steps", mostSteps)
	case s.UEs > MostUEs:
		return yamlfile.Errorf("ues", "want 1 to %d", MostUEs)
	}
	n := s.Network()
	return cmp.Or(each("core", s.Core, n.checkCore), each("ran", n.RAN, n.checkRAN), each("links", s.Links, n.checkLink),
		each("steps", s.Steps, n.checkStep), each("faults", s.Faults, n.checkFault))
}

func each[T any](key string, items []T, check func(int, *T) error) error {
	for i := range items {
		if err := check(i, &items[i]); err != nil {
			return yamlfile.Within(key, i, err)
		}
	}
	return nil
}

func (n *Network) checkLink(_ int, l *Link) error {
	if l.Loss != nil && (*l.Loss < 0 || *l.Loss > 1) {
		return yamlfile.Errorf("loss", "want a probability from 0 to 1, such as 0.05")
	}
	err := cmp.Or(checkDuration("delay", l.Delay), checkDuration("jitter", l.Jitter))
	if err == nil && l.Between != nil {
		err = n.checkPair("between", l.Between)
	}
	return err
}

func checkDuration(key string, d *time.Duration) error {
	if d != nil && *d > longest {
		return yamlfile.Errorf(key, "%s is too long: want at most 1h", *d)
	}
	return nil
}

// Validate returns an error if the UE cannot have the sessions.
func (u *UE) Validate() error {
	if u.Sessions != nil && (len(u.Sessions) == 0 || len(u.Sessions) > mostSessions) {
		return yamlfile.Errorf("sessions", "want 1 to %d", mostSessions)
	}
	return nil
}

// Validate returns an error for a rate that not every protocol can carry.
func (s *Session) Validate() error {
	const mostRate = 4_000_000_000_000
	if s.GBR > mostRate {
		return yamlfile.Errorf("gbr", "want at most 4e12 bit/s")
	}
	return nil
}
