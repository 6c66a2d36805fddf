package sim_test

import (
	"fmt"
	"log"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim"
)

func Example() {
	scenario, err := sim.Parse("lost-command.yaml", []byte(`
ran: [{name: A}, {name: B}]
steps:
  - {handover: B, expect: timed-out}
  - {handover: B, expect: completed}
faults:
  - {drop: HandoverCommand, nth: 1}
`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := scenario.Run(sim.Options{})
	fmt.Println(result.Completed, "of", result.Started, "completed; error:", err)
	// Output: 1 of 2 completed; error: <nil>
}

// A gNB whose admission takes 40 ms, and has no room for voice, is the target of the scenario ng.
func ExampleOwn() {
	scenario, _ := sim.Builtin("ng")
	config, _ := scenario.Config("target")
	gnb, _ := node.NewRAN(config)
	host := func(clock sim.Clock, effect procedure.Effect) {
		switch e := effect.(type) {
		case *procedure.Plan:
			clock.After(40*time.Millisecond, func() {
				e.RefuseSession(2, procedure.CauseNoRadioResources)
				gnb.Admission().Fill(e)
				fmt.Println("accept:", gnb.Accept(clock.Now(), e))
			})
		case *procedure.Ended:
			fmt.Println(e.Outcome, "with", len(e.UE.Sessions), "session")
		}
	}
	_, err := scenario.Run(sim.Options{Own: []sim.Own{{Name: "target", Node: gnb, Host: host}}})
	fmt.Println("checks:", err)
	// Output:
	// accept: <nil>
	// completed with 1 session
	// checks: <nil>
}
