package bench_test

import (
	"fmt"
	"log"

	"github.com/free5gc/ngap/message"

	"github.com/handover/handover/ngap"
)

// A user of free5gc/ngap v1.2.0 needs no bridge: both sides marshal to the same bytes.
func Example_marshalBinary() {
	ours := &ngap.HandoverCancel{AMFUENGAPID: 7, RANUENGAPID: 1, Cause: ngap.CauseRadioNetworkHandoverCancelled.Cause()}

	wire, err := ours.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	theirs, err := message.Parse(wire) // free5GC's message, for existing handlers
	if err != nil {
		log.Fatal(err)
	}
	theirs.(*message.HandoverCancel).RANUENGAPID.Value = 2

	if wire, err = theirs.MarshalBinary(); err != nil {
		log.Fatal(err)
	}
	back, err := ngap.Decode(wire) // or give the bytes to a node
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(back.(*ngap.HandoverCancel).RANUENGAPID)
	// Output: 2
}
