package codec_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// request is a HANDOVER REQUEST taken whole: with its transfers and its container.
type request interface {
	decode(wire []byte) error
	append(dst []byte) ([]byte, error)
}

type ngRequest struct {
	message   *ngap.HandoverRequest
	container ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer
}

func (r *ngRequest) decode(wire []byte) error {
	m, err := ngap.Decode(wire)
	if err != nil {
		return err
	}
	r.message = m.(*ngap.HandoverRequest)
	for i := range r.message.PDUSessionResourceSetupListHOReq {
		transfer := &r.message.PDUSessionResourceSetupListHOReq[i].HandoverRequestTransfer
		if transfer.Value, err = transfer.Get(); err != nil {
			return err
		}
	}
	return r.container.UnmarshalBinary(r.message.SourceToTargetTransparentContainer)
}

func (r *ngRequest) append(dst []byte) (_ []byte, err error) {
	octets := &r.message.SourceToTargetTransparentContainer
	if *octets, err = r.container.AppendBinary((*octets)[:0]); err != nil {
		return dst, err
	}
	return ngap.Append(dst, r.message)
}

type s1Request struct {
	message   *s1ap.HandoverRequest
	container s1ap.SourceeNBToTargeteNBTransparentContainer
}

func (r *s1Request) decode(wire []byte) error {
	m, err := s1ap.Decode(wire)
	if err != nil {
		return err
	}
	r.message = m.(*s1ap.HandoverRequest)
	return r.container.UnmarshalBinary(r.message.SourceToTargetTransparentContainer)
}

func (r *s1Request) append(dst []byte) (_ []byte, err error) {
	octets := &r.message.SourceToTargetTransparentContainer
	if *octets, err = r.container.AppendBinary((*octets)[:0]); err != nil {
		return dst, err
	}
	return s1ap.Append(dst, r.message)
}

type xnRequest struct{ message xnap.Message }

func (r *xnRequest) decode(wire []byte) (err error) {
	r.message, err = xnap.Decode(wire)
	return err
}

func (r *xnRequest) append(dst []byte) ([]byte, error) { return xnap.Append(dst, r.message) }

// plain is an NGAP message whose transfers stay as they are.
type plain struct{ message ngap.Message }

func (r *plain) decode(wire []byte) (err error) {
	r.message, err = ngap.Decode(wire)
	return err
}

func (r *plain) append(dst []byte) ([]byte, error) { return ngap.Append(dst, r.message) }

type workload struct {
	name string
	request
	wire []byte
	// allocations is the most that decoding may take.
	allocations float64
}

func workloads(t testing.TB) []workload {
	const typical, tenfold = "typical", "ten times typical"
	cell := ie.CGI{PLMN: ie.MustParsePLMN("001-01"), Cell: 0x4001}
	notify := &ngap.HandoverNotify{AMFUENGAPID: 123456, RANUENGAPID: 1, UserLocationInformation: ngap.UserLocationInformation{
		UserLocationInformationNR: &ngap.UserLocationInformationNR{NRCGI: *ngap.NewNGRANCGI(cell).NRCGI, TAI: ngap.NewTAI(ie.TAI{PLMN: cell.PLMN, TAC: 1})},
	}}
	return []workload{
		{"ngap", new(ngRequest), fixture.Named(t, ie.NGAP, typical).Request, 8},
		{"xnap", new(xnRequest), fixture.Named(t, ie.XnAP, typical).Request, 7},
		{"s1ap", new(s1Request), fixture.Named(t, ie.S1AP, typical).Request, 5},
		{"ngap-tenfold", new(ngRequest), fixture.Named(t, ie.NGAP, tenfold).Request, 70},
		{"xnap-tenfold", new(xnRequest), fixture.Named(t, ie.XnAP, tenfold).Request, 50},
		{"notify", new(plain), encode(t, notify), 1},
	}
}

func TestAllocations(t *testing.T) {
	if raceDetector {
		t.Skip("under the race detector a sync.Pool drops what it is given")
	}
	for _, w := range workloads(t) {
		t.Run(w.name, func(t *testing.T) {
			var errDecode, errEncode error
			require.LessOrEqual(t, testing.AllocsPerRun(200, func() { errDecode = w.decode(w.wire) }), w.allocations)
			wire := make([]byte, 0, len(w.wire))
			require.Zero(t, testing.AllocsPerRun(200, func() { wire, errEncode = w.append(wire[:0]) }))
			require.NoError(t, errors.Join(errDecode, errEncode))
			require.Equal(t, w.wire, wire)
		})
	}
}

func benchmark(b *testing.B, work func(w *workload, buffer []byte) error) {
	for _, w := range workloads(b) {
		b.Run(w.name, func(b *testing.B) {
			require.NoError(b, w.decode(w.wire))
			buffer := make([]byte, 0, len(w.wire))
			b.ReportAllocs()
			for b.Loop() {
				if err := work(&w, buffer); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(w.wire)), "wire-B")
		})
	}
}

func BenchmarkDecode(b *testing.B) {
	benchmark(b, func(w *workload, _ []byte) error { return w.decode(w.wire) })
}

func BenchmarkEncode(b *testing.B) {
	benchmark(b, func(w *workload, buffer []byte) error {
		_, err := w.append(buffer)
		return err
	})
}
