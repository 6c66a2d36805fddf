package free5gc_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/free5gc/ngap/ngapType"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/ngap/free5gc"
)

func Example() {
	ours := &ngap.HandoverCancel{AMFUENGAPID: 7, RANUENGAPID: 1, Cause: ngap.CauseRadioNetworkHandoverCancelled.Cause()}

	pdu, err := free5gc.ToPDU(ours) // a *ngapType.NGAPPDU, for existing handlers
	if err != nil {
		log.Fatal(err)
	}
	ies := pdu.InitiatingMessage.Value.HandoverCancel.ProtocolIEs.List
	ies[1].Value.RANUENGAPID.Value = 2

	back, err := free5gc.FromPDU(pdu) // an ngap.Message, for the procedures
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(back.(*ngap.HandoverCancel).RANUENGAPID)
	// Output: 2
}

func ExampleLossError() {
	ours := &ngap.PathSwitchRequestAcknowledgeTransfer{
		QosFlowParametersList: ngap.QosFlowParametersList{{QosFlowIdentifier: 5}}, // of Release 16
	}

	transfer, err := free5gc.ToTransfer[ngapType.PathSwitchRequestAcknowledgeTransfer](ours)
	if loss, ok := errors.AsType[*free5gc.LossError](err); ok {
		fmt.Println("going on without", loss.Paths)
	} else if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transfer.IEExtensions == nil)
	// Output:
	// going on without [PathSwitchRequestAcknowledgeTransfer.QosFlowParametersList]
	// true
}
