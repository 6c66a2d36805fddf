package live_test

import (
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/node"
)

// fake is a connection whose other end is the test. It takes a PDU only when the test does.
type fake struct {
	protocol ie.Protocol
	in       chan []byte // closed for an end of file
	out      chan written
	refuse   chan error // fails one write
	closed   chan struct{}
}

type written struct {
	pdu    []byte
	stream uint16
	ppid   uint32
}

const fakeStreams = 5

func newFake(protocol ie.Protocol) *fake {
	return &fake{protocol: protocol, in: make(chan []byte), out: make(chan written), refuse: make(chan error), closed: make(chan struct{})}
}

func (f *fake) ReadPDU() ([]byte, error) {
	select {
	case pdu, ok := <-f.in:
		if !ok {
			return nil, io.EOF
		}
		return pdu, nil
	case <-f.closed:
		return nil, net.ErrClosed
	}
}

func (f *fake) WritePDU(pdu []byte, stream uint16, ppid uint32) error {
	select {
	case f.out <- written{pdu, stream, ppid}:
		return nil
	case err := <-f.refuse:
		return err
	case <-f.closed:
		return net.ErrClosed
	}
}

func (*fake) Streams() uint16 { return fakeStreams }

// Close panics the second time.
func (f *fake) Close() error {
	close(f.closed)
	return nil
}

func (f *fake) isClosed() bool {
	synctest.Wait()
	select {
	case <-f.closed:
		return true
	default:
		return false
	}
}

// drain takes all that waits.
func (f *fake) drain() (all []written) {
	for {
		synctest.Wait()
		select {
		case w := <-f.out:
			all = append(all, w)
		default:
			return all
		}
	}
}

// names drains, and returns the names of the messages.
func (f *fake) names(t *testing.T) (names []string) {
	for _, w := range f.drain() {
		m, err := codec.For(f.protocol).Decode(w.pdu)
		require.NoError(t, err)
		names = append(names, m.MessageName())
	}
	return names
}

// bench is gNB A in a bubble, with one UE, and fakes for the AMF and for gNB B.
type bench struct {
	*host
	gnb     *node.RAN
	ue      *procedure.UE
	amf, xn *fake
}

var (
	amfLink = node.Link{Peer: tn.AMF, Protocol: ie.NGAP}
	xnLink  = node.Link{Peer: tn.B, Protocol: ie.XnAP}
)

func onBench(t *testing.T, options live.Options, test func(*testing.T, *bench)) {
	synctest.Test(t, func(t *testing.T) {
		gnb, err := node.NewRAN(tn.Config(tn.A))
		require.NoError(t, err)
		b := &bench{host: start(t, gnb, options), gnb: gnb, amf: newFake(ie.NGAP), xn: newFake(ie.XnAP)}
		b.connect(amfLink, b.amf)
		b.connect(xnLink, b.xn)
		b.ue = b.add(1)
		test(t, b)
	})
}

func (b *bench) add(id uint32) *procedure.UE {
	ue := tn.UE(tn.A, id)
	b.do(func(*live.Turn) error { return b.gnb.Add(ue) })
	return ue
}

func (b *bench) handover(ue *procedure.UE, h procedure.Handover) {
	b.do(func(*live.Turn) error { return b.gnb.Handover(time.Now(), ue, h) })
}

// told returns the effects that the handler has had since the last call.
func (b *bench) told() (texts []string) {
	synctest.Wait()
	for len(b.effects) > 0 {
		texts = append(texts, (<-b.effects).String())
	}
	return texts
}
