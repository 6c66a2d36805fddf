package procedure_test

import (
	"fmt"
	"log"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

func ExampleParseConfig() {
	_, err := procedure.ParseConfig("gnb.yaml", []byte("type: gnb\ncells:\n  - {id: 0x4001, pci: 1100, plmns: 00101}\n"))
	fmt.Println(err)
	// Output: gnb.yaml:3: cells[0].pci: 1100 is too large: want 0 to 1007
}

// Admission can judge a context without any message.
func ExampleAdmission_Check() {
	plmn, rates := ie.MustParsePLMN("001-01"), &procedure.BitRates{Downlink: 1e9, Uplink: 1e8}
	admission, err := procedure.NewAdmission(procedure.Config{
		Cells: []procedure.Cell{{ID: 0x4001, PLMNs: []ie.PLMN{plmn}, Slices: []ie.SNSSAI{{SST: 1}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	ue := &procedure.UE{Cell: ie.CGI{PLMN: plmn, Cell: 0x4001}}
	ue.Security.Capabilities.NRIntegrity = ie.AlgorithmsOf(ie.NIA1)
	for id := range uint8(2) {
		ue.Sessions = append(ue.Sessions, procedure.Session{
			ID: id + 1, Slice: ie.SNSSAI{SST: ie.SST(id + 1)}, AMBR: rates, Flows: []procedure.Flow{{ID: 1, FiveQI: 9}},
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100")}},
		})
	}

	plan := &procedure.Plan{UE: ue, Protocol: ie.NGAP}
	_, ok := admission.Check(plan)
	fmt.Println(ok, ue.Security.Ciphering, ue.Security.Integrity, plan.Lost)
	// Output: true nea0 nia1 [session 2: slice-not-supported]
}
