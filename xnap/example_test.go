package xnap_test

import (
	"fmt"
	"log"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/xnap"
)

func Example() {
	cell := ie.CGI{PLMN: ie.MustParsePLMN("001-01"), Cell: 0x4001}
	wire, err := xnap.Encode(&xnap.HandoverSuccess{SourceNGRANnodeUEXnAPID: 7, RequestedTargetCellGlobalID: xnap.NewTargetCGI(cell)})
	if err != nil {
		log.Fatal(err)
	}
	var success xnap.HandoverSuccess
	if err := success.UnmarshalBinary(wire); err != nil {
		log.Fatal(err)
	}
	fmt.Println(success.RequestedTargetCellGlobalID.Value())
	// Output: 001-01 NR 0x4001 true
}

func ExampleNewUESecurityCapabilities() {
	capabilities := xnap.NewUESecurityCapabilities(ie.Capabilities{NRCiphering: ie.AlgorithmsOf(ie.NEA1, ie.NEA2)})
	fmt.Println("XnAP:", capabilities.NREncyptionAlgorithms, "NGAP:", capabilities.Value().NRCiphering.Bitmap())
	// Output: XnAP: 6000/16 NGAP: c000/16
}
