package ngap_test

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
)

func Example() {
	wire, err := ngap.Encode(&ngap.HandoverCancel{
		AMFUENGAPID: 7,
		RANUENGAPID: 1,
		Cause:       ngap.CauseRadioNetworkHandoverCancelled.Cause(),
	})
	if err != nil {
		log.Fatal(err)
	}

	msg, err := ngap.Decode(wire)
	if err != nil {
		log.Fatal(err)
	}
	if cancel, ok := msg.(*ngap.HandoverCancel); ok {
		fmt.Println(cancel.AMFUENGAPID, cancel.Cause)
	}
	// Output: 7 radioNetwork/handover-cancelled
}

func ExampleContaining() {
	forwarding := ie.Tunnel{Address: ie.MustParseAddress("192.0.2.20"), TEID: 1}
	wire, err := ngap.Encode(&ngap.HandoverCommand{
		PDUSessionResourceHandoverList: ngap.PDUSessionResourceHandoverList{{
			PDUSessionID: 5,
			HandoverCommandTransfer: ngap.Contain(&ngap.HandoverCommandTransfer{
				DLForwardingUPTNLInformation: new(ngap.NewUPTransportLayerInformation(forwarding)),
			}),
		}},
	})
	if err != nil {
		log.Fatal(err)
	}

	var command ngap.HandoverCommand
	if err := command.UnmarshalBinary(wire); err != nil {
		log.Fatal(err)
	}
	transfer, err := command.PDUSessionResourceHandoverList[0].HandoverCommandTransfer.Get()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transfer.DLForwardingUPTNLInformation.Value())
	// Output: 192.0.2.20 0x00000001
}

func ExampleDecode_rejected() {
	wire, _ := hex.DecodeString("000a000f000002000a00020007000f40020140") // a HANDOVER CANCEL without its RAN UE NGAP ID

	msg, err := ngap.Decode(wire)
	if reject, ok := errors.AsType[*ie.RejectError](err); ok {
		cancel := msg.(*ngap.HandoverCancel)
		if !cancel.Extra.Lacks(ngap.IDAMFUENGAPID) {
			fmt.Println("UE", cancel.AMFUENGAPID, "-", reject.Findings[0])
		}
	}
	// Output: UE 7 - HandoverCancel.RANUENGAPID: missing IE (id 85, reject)
}

func ExampleAppend() {
	buffer := make([]byte, 0, 1500)
	_, err := ngap.Append(buffer, &ngap.HandoverCancelAcknowledge{AMFUENGAPID: 1 << 40})
	fmt.Println(err)
	// Output: HandoverCancelAcknowledge.AMFUENGAPID: 1099511627776 is outside 0..1099511627775
}

func ExamplePDU() {
	text, err := json.Marshal(&ngap.ErrorIndication{AMFUENGAPID: new(ngap.AMFUENGAPID(7))})
	if err != nil {
		log.Fatal(err)
	}
	var pdu ngap.PDU
	if err := json.Unmarshal(text, &pdu); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n%s", text, ngap.Text(pdu.Message))
	// Output:
	// {"initiatingMessage":{"procedureCode":9,"criticality":"ignore","value":{"protocolIEs":[{"id":10,"criticality":"ignore","value":7}]}}}
	// ErrorIndication
	//   AMFUENGAPID: 7
}
