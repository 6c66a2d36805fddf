package bench_test

import (
	"testing"

	free5gcie "github.com/free5gc/ngap/ie"
	"github.com/free5gc/ngap/message"

	"github.com/handover/handover/internal/fixture"
)

// request is a HANDOVER REQUEST taken whole: with its transfers and its container.
type request struct {
	message   *message.HandoverRequest
	transfers []free5gcie.PDUSessionResourceSetupRequestTransfer
	container free5gcie.SourceNGRANNodeToTargetNGRANNodeTransparentContainer
}

func (r *request) Decode(wire []byte) error {
	m, err := message.Parse(wire)
	if err != nil {
		return err
	}
	*r = request{message: m.(*message.HandoverRequest)}
	sessions := r.message.PDUSessionResourceSetupListHOReq.List
	r.transfers = make([]free5gcie.PDUSessionResourceSetupRequestTransfer, len(sessions))
	for i, session := range sessions {
		if err := free5gcie.UnmarshalBinary(*session.HandoverRequestTransfer, &r.transfers[i]); err != nil {
			return err
		}
	}
	return free5gcie.UnmarshalBinary(r.message.SourceToTargetTransparentContainer.Value, &r.container)
}

func (r *request) Encode() (wire []byte, err error) {
	for i, session := range r.message.PDUSessionResourceSetupListHOReq.List {
		if *session.HandoverRequestTransfer, err = free5gcie.MarshalBinary(&r.transfers[i]); err != nil {
			return nil, err
		}
	}
	if r.message.SourceToTargetTransparentContainer.Value, err = free5gcie.MarshalBinary(&r.container); err != nil {
		return nil, err
	}
	return r.message.MarshalBinary()
}

func BenchmarkDecode(b *testing.B) { fixture.MeasureDecode(b, new(request)) }
func BenchmarkEncode(b *testing.B) { fixture.MeasureEncode(b, new(request)) }
