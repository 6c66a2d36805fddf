// Package sim plays handovers between real nodes, which exchange real bytes on a
// virtual clock, over links with delay, loss and scripted faults. The same
// scenario and seed always give the same run.
//
// Every run is checked. The simulated UE derives its keys on its own, and they
// must be the network's; each host must be told one outcome for each attempt;
// one node at most may go on serving the UE; and nothing may leak.
//
// A [Scenario] is a YAML file, which docs/simulator.md describes. With [Own], a
// test puts its own gNB or AMF in place of a simulated one.
package sim

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/sim/internal/world"
)

// Scenario is a network, what each UE does in it, and what goes wrong. It can be
// run any number of times, also at once.
type Scenario struct{ script *script.Script }

// Parse reads a scenario file. An error names the file and the line, and says what is allowed.
func Parse(filename string, content []byte) (*Scenario, error) {
	s, err := script.Parse(filename, content)
	if err != nil {
		return nil, err
	}
	return &Scenario{s}, nil
}

//go:embed scenarios/*.yaml
var builtins embed.FS

// Builtins returns the names of the built-in scenarios, sorted.
func Builtins() []string {
	names, _ := fs.Glob(builtins, "scenarios/*.yaml") // the pattern is valid
	for i, name := range names {
		names[i] = strings.TrimSuffix(strings.TrimPrefix(name, "scenarios/"), ".yaml")
	}
	slices.Sort(names)
	return names
}

// Builtin returns the built-in scenario of that name, in any letter case.
func Builtin(name string) (*Scenario, error) {
	file := strings.ToLower(name) + ".yaml"
	content, err := builtins.ReadFile("scenarios/" + file)
	if err != nil {
		return nil, fmt.Errorf("unknown scenario %q: want one of %s", name, strings.Join(Builtins(), ", "))
	}
	return Parse(file, content)
}

// Description returns what the file says the scenario shows.
func (s *Scenario) Description() string { return s.script.Description }

// Config returns the configuration of the named node, from which to make an [Own] one.
func (s *Scenario) Config(name string) (procedure.Config, error) {
	network := s.script.Network()
	place := network.Index(name)
	if place < 0 {
		return procedure.Config{}, fmt.Errorf("unknown node %q: want one of %s", name, strings.Join(network.Names(), ", "))
	}
	config := world.Config(network, place)
	config.Cells, config.TraceTimers = slices.Clone(config.Cells), true
	return config, nil
}

// MaxUEs is the most UEs that a run can have: ten million.
const MaxUEs = script.MostUEs

// Options change a run. The zero value plays the scenario as it is written.
type Options struct {
	// UEs is how many UEs go through the steps, and Seed decides losses, jitter
	// and keys. Left zero, each is the scenario's, by default 1.
	UEs  int
	Seed uint64
	// Loss, if above zero, is the probability with which every link loses a
	// message. The steps' expectations are then not checked.
	Loss float64
	// Capture, if set, gets every PDU that is sent, as a pcap file.
	Capture io.Writer
	// Own are the caller's nodes.
	Own []Own
}

// Run plays the scenario until all timers have run. If a check fails, or a step
// ends otherwise than it expects, the error says so and comes with the result.
// The result is nil only if the scenario could not be played.
func (s *Scenario) Run(o Options) (*Result, error) {
	switch {
	case o.UEs < 0 || o.UEs > MaxUEs:
		return nil, fmt.Errorf("%d UEs: want 1 to %d", o.UEs, MaxUEs)
	case !(o.Loss >= 0 && o.Loss <= 1):
		return nil, fmt.Errorf("a loss of %v: want a probability from 0 to 1", o.Loss)
	}
	options := world.Options{UEs: o.UEs, Seed: o.Seed, Loss: o.Loss, Capture: o.Capture, Ladder: cmp.Or(o.UEs, s.script.UEs) <= 1}
	for _, own := range o.Own {
		options.Own = append(options.Own, own.inside())
	}
	report, err := world.Run(s.script, options)
	if err != nil {
		return nil, err
	}
	return resultOf(report), report.Err()
}
