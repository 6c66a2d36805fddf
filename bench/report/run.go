package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"
)

// suite is the benchmarks of one package.
type suite struct {
	name, dir string
	// patterns are run one at a time, each in a process of its own, so that none inherits another's heap.
	patterns []string
}

const (
	ours   = "ours"
	newest = "v1.2.0"
	bridge = "v1.1.3"
)

var suites = []suite{
	{ours, "../internal/codec", []string{"Decode", "Encode"}},
	{newest, ".", []string{"Decode", "Encode"}},
	{bridge, "../ngap/free5gc", []string{"Decode", "Encode"}},
	{ours, "../procedure/node", []string{"Target", "Handover", "Crowd"}},
}

type runner struct {
	rounds, procs int
	benchtime     time.Duration
}

// measure takes turns between the suites, so that a change in the machine's speed touches all alike.
func (r runner) measure() (results, error) {
	dir, err := os.MkdirTemp("", "handover-bench")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary := func(i int) string { return filepath.Join(dir, strconv.Itoa(i)+".exe") }
	for i, s := range suites {
		fmt.Fprintln(os.Stderr, "building", s.dir)
		if _, err := s.run("go", "test", "-c", "-o", binary(i)); err != nil {
			return nil, err
		}
	}
	measured := results{}
	for round := range r.rounds {
		fmt.Fprintf(os.Stderr, "round %d of %d\n", round+1, r.rounds)
		for i, s := range suites {
			for _, pattern := range s.patterns {
				output, err := s.run(binary(i), "-test.run=^$", "-test.bench=^Benchmark"+pattern+"$", "-test.benchmem",
					"-test.benchtime="+r.benchtime.String(), "-test.cpu="+strconv.Itoa(r.procs))
				if err != nil {
					return nil, err
				}
				measured.add(s.name, output, r.procs)
			}
		}
	}
	return measured, nil
}

func (s suite) run(program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	command.Dir = s.dir
	start := time.Now()
	output, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("in %s: %w\n%s", s.dir, err, output)
	}
	const busy = 0.8
	used := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	if share := used.Seconds() / time.Since(start).Seconds(); share < busy && program != "go" {
		fmt.Fprintf(os.Stderr, "warning: %s got %.0f%% of a processor, so its times are too long\n", s.dir, 100*share)
	}
	return string(output), nil
}
