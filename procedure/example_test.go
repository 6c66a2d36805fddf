package procedure_test

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

func ExampleParseConfig() {
	_, err := procedure.ParseConfig("gnb.yaml", []byte("type: gnb\ncells:\n  - {id: 0x4001, pci: 1100, plmns: 00101}\n"))
	fmt.Println(err)
	// Output: gnb.yaml:3: cells[0].pci: 1100 is too large: want 0 to 1007
}

// A host fills in a plan's tunnels, and refuses what it cannot serve.
func ExamplePlan_Tunnels() {
	flows := []procedure.Flow{{ID: 1}}
	plan := &procedure.Plan{UE: &procedure.UE{Sessions: []procedure.Session{{ID: 1, Flows: flows}, {ID: 2, Flows: flows}}}} // as a target emits it
	plan.RefuseSession(2, procedure.CauseNoRadioResources)
	for use, tunnel := range plan.Tunnels() {
		*tunnel = ie.Tunnel{Address: ie.MustParseAddress("192.0.2.20"), TEID: 7}
		fmt.Println(use, "is", tunnel)
	}
	fmt.Println(plan.Lost)
	// Output:
	// session 1 downlink is 192.0.2.20 0x00000007
	// [session 2: no-radio-resources]
}
