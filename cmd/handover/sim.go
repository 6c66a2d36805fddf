package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/handover/handover/sim"
)

type simFlags struct {
	sim.Options
	pcap       string
	json, list bool
}

func (a *app) simCommand() *cobra.Command {
	var flags simFlags
	cmd := &cobra.Command{
		Use:   "sim [NAME or FILE] [--pcap F] [--json] [--ues N] [--loss P] [--seed S] [--list]",
		Short: "Simulate handovers, and draw their ladder",
		Long: `Sim plays a built-in scenario (by default ng) or a scenario file between real nodes,
on a virtual clock. It draws the ladder of one UE, or sums up the run of many.
It fails if a step ends otherwise than the scenario expects, if the UE's keys differ
from the network's, or if anything leaks. With --loss, any outcome is expected.`,
		Example: `  handover sim xn-conditional --pcap cho.pcap
  handover sim ng --ues 100000 --loss 0.05 --json`,
		Args:                  oneInput,
		DisableFlagsInUseLine: true,
		ValidArgsFunction:     cobra.FixedCompletions(sim.Builtins(), cobra.ShellCompDirectiveDefault),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case flags.list:
				return a.listScenarios()
			case cmd.Flags().Changed("ues") && (flags.UEs < 1 || flags.UEs > sim.MaxUEs):
				return usageErrorf("--ues %d: want 1 to %d", flags.UEs, sim.MaxUEs)
			case !(flags.Loss >= 0 && flags.Loss <= 1):
				return usageErrorf("--loss %v: want a probability from 0 to 1, such as 0.05", flags.Loss)
			}
			return a.simulate(append(args, "ng")[0], flags)
		},
	}
	cmd.Flags().StringVar(&flags.pcap, "pcap", "", "write the PDUs to the capture file `F`")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the counts as one JSON object")
	cmd.Flags().IntVar(&flags.UEs, "ues", 0, "play the scenario with `N` UEs")
	cmd.Flags().Float64Var(&flags.Loss, "loss", 0, "lose each message with the probability `P`")
	cmd.Flags().Uint64Var(&flags.Seed, "seed", 0, "the seed `S` of losses, jitter and keys")
	cmd.Flags().BoolVar(&flags.list, "list", false, "list the built-in scenarios")
	return cmd
}

func (a *app) listScenarios() error {
	for _, name := range sim.Builtins() {
		scenario, err := sim.Builtin(name)
		if err == nil {
			_, err = fmt.Fprintf(a, "%-19s %s\n", name, scenario.Description())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// loadScenario prefers a built-in name, so that it means the same in every directory.
func loadScenario(name string) (*sim.Scenario, error) {
	if slices.Contains(sim.Builtins(), strings.ToLower(name)) {
		return sim.Builtin(name)
	}
	content, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%q is neither a file nor a built-in scenario: want one of %s", name, strings.Join(sim.Builtins(), ", "))
	}
	if err != nil {
		return nil, err
	}
	return sim.Parse(name, content)
}

func (a *app) simulate(name string, flags simFlags) (err error) {
	scenario, err := loadScenario(name)
	if err != nil {
		return err
	}
	if flags.pcap != "" {
		file, createErr := os.Create(flags.pcap)
		if createErr != nil {
			return createErr
		}
		buffer := bufio.NewWriter(file)
		defer func() { err = cmp.Or(err, buffer.Flush(), file.Close()) }()
		flags.Capture = buffer
	}
	result, failure := scenario.Run(flags.Options)
	switch {
	case result == nil:
		return failure
	case flags.json:
		err = json.NewEncoder(a).Encode(result)
	default:
		_, err = fmt.Fprint(a, result)
	}
	if failure != nil {
		for problem := range strings.SplitSeq(failure.Error(), "\n") {
			a.Errorf("%s", problem)
		}
	}
	return err
}
