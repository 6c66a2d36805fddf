package s1ap_test

import (
	"fmt"
	"log"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/s1ap"
)

// The IE around each E-RAB of a list is not seen in Go.
func Example() {
	wire, err := s1ap.Encode(&s1ap.HandoverRequestAcknowledge{
		ERABAdmittedList: s1ap.ERABAdmittedList{{ERABID: 5, TransportLayerAddress: ie.MustParseAddress("192.0.2.20"), GTPTEID: 1}},
	})
	if err != nil {
		log.Fatal(err)
	}
	msg, err := s1ap.Decode(wire)
	if err != nil {
		log.Fatal(err)
	}
	for _, bearer := range msg.(*s1ap.HandoverRequestAcknowledge).ERABAdmittedList {
		fmt.Println(bearer.ERABID, bearer.TransportLayerAddress, bearer.GTPTEID)
	}
	// Output: 5 192.0.2.20 0x00000001
}
