package free5gc_test

import (
	"testing"

	"github.com/free5gc/aper"
	theirs "github.com/free5gc/ngap"
	"github.com/free5gc/ngap/ngapType"

	"github.com/handover/handover/internal/fixture"
)

// request is a HANDOVER REQUEST taken whole by free5gc/ngap v1.1.3: with its transfers and its container.
type request struct {
	pdu   *ngapType.NGAPPDU
	parts []part
}

// part is a transfer or container, and its octets in the PDU.
type part struct {
	octets *aper.OctetString
	value  any
}

func (r *request) Decode(wire []byte) (err error) {
	if r.pdu, err = theirs.Decoder(wire); err != nil {
		return err
	}
	r.parts = r.parts[:0]
	for _, field := range r.pdu.InitiatingMessage.Value.HandoverRequest.ProtocolIEs.List {
		if sessions := field.Value.PDUSessionResourceSetupListHOReq; sessions != nil {
			for i := range sessions.List {
				r.parts = append(r.parts, part{&sessions.List[i].HandoverRequestTransfer, new(ngapType.PDUSessionResourceSetupRequestTransfer)})
			}
		}
		if container := field.Value.SourceToTargetTransparentContainer; container != nil {
			r.parts = append(r.parts, part{&container.Value, new(ngapType.SourceNGRANNodeToTargetNGRANNodeTransparentContainer)})
		}
	}
	for _, p := range r.parts {
		if err := aper.UnmarshalWithParams(*p.octets, p.value, "valueExt"); err != nil {
			return err
		}
	}
	return nil
}

func (r *request) Encode() (wire []byte, err error) {
	for _, p := range r.parts {
		if *p.octets, err = aper.MarshalWithParams(p.value, "valueExt"); err != nil {
			return nil, err
		}
	}
	return theirs.Encoder(*r.pdu)
}

func BenchmarkDecode(b *testing.B) { fixture.MeasureDecode(b, new(request)) }
func BenchmarkEncode(b *testing.B) { fixture.MeasureEncode(b, new(request)) }
