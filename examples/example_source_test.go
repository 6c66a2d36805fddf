package examples_test

import (
	"fmt"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim"
)

// fiveAttempts tries five neighbours, each with another outcome.
const fiveAttempts = `
ran: [{name: source}, {name: full}, {name: silent}, {name: faint}, {name: gone}, {name: good}]
steps:
  - handover: full
  - xn-handover: silent
  - handover: faint
  - {xn-handover: gone, at: 5s}
  - handover: good
faults:
  - {refuse: Plan, to: full, cause: no-radio-resources}
  - {drop: HandoverRequest, to: silent}
  - {refuse: RRCReconfiguration, nth: 1}
  - {disconnect: [source, gone], at: 5001ms}
`

// sourceHost is the program around a source gNB. The simulator calls Handover,
// TransferStatus and Cancel for it.
func sourceHost(_ sim.Clock, effect procedure.Effect) {
	switch e := effect.(type) {
	case *procedure.Prepared:
		fmt.Printf("%v prepared: command the UE, and forward %d sessions\n", e.Target, len(e.Forwarding))
	case *procedure.Ended:
		fmt.Printf("%v %v (%v): %s\n", e.Target, e.Outcome, e.Cause, reaction(e))
	case *procedure.Released:
		fmt.Println("released: free the UE's resources")
	}
}

// reaction frees nothing: a context lives until Released, whatever the outcome.
func reaction(ended *procedure.Ended) string {
	switch ended.Outcome {
	case procedure.Completed:
		return "the UE has moved"
	case procedure.Refused:
		return "try another cell"
	case procedure.Cancelled:
		return "go on serving the UE"
	case procedure.TimedOut:
		if ended.Cause == procedure.CausePreparationExpiry {
			return "avoid this neighbour for a while"
		}
		return "the UE is lost, so wait for its release"
	case procedure.Aborted:
		return "check the association"
	}
	return "log it"
}

// A source gNB reacts to each way in which a handover can end.
func Example_source() {
	scenario := must(sim.Parse("attempts.yaml", []byte(fiveAttempts)))
	gnb := must(node.NewRAN(must(scenario.Config("source"))))

	must(scenario.Run(sim.Options{Own: []sim.Own{{Name: "source", Node: gnb, Host: sourceHost}}}))
	// Output:
	// 001-01 NR 0x8001 refused (no-radio-resources): try another cell
	// 001-01 NR 0xc001 timed-out (preparation-expiry): avoid this neighbour for a while
	// 001-01 NR 0x10001 prepared: command the UE, and forward 2 sessions
	// 001-01 NR 0x10001 cancelled (handover-cancelled): go on serving the UE
	// 001-01 NR 0x14001 aborted (transport-unavailable): check the association
	// 001-01 NR 0x18001 prepared: command the UE, and forward 2 sessions
	// 001-01 NR 0x18001 completed (successful-handover): the UE has moved
	// released: free the UE's resources
}
