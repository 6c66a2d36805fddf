package live_test

import (
	"bytes"
	"context"
	"io"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/pion/sctp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/live"
)

const sctpStreams = 4

// association is a [live.Conn] over pion's SCTP, which has a reader for each stream.
type association struct {
	*sctp.Association
	streams  []*sctp.Stream
	received chan []byte
	closed   chan struct{}
	readers  sync.WaitGroup
}

func (a *association) ReadPDU() ([]byte, error) {
	if pdu, ok := <-a.received; ok {
		return pdu, nil
	}
	return nil, io.EOF
}

func (a *association) WritePDU(pdu []byte, stream uint16, ppid uint32) error {
	_, err := a.streams[stream].WriteSCTP(pdu, sctp.PayloadProtocolIdentifier(ppid))
	return err
}

func (a *association) Streams() uint16 { return uint16(len(a.streams)) }

func (a *association) Close() error {
	close(a.closed)
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if a.Shutdown(ctx) != nil {
		a.Abort("closed")
	}
	defer a.readers.Wait()
	return a.Association.Close()
}

// read checks what a peer could hold against the sender: the PPID, and that
// stream 0 has the messages without a UE and no others.
func (a *association) read(t *testing.T, protocol ie.Protocol, stream *sctp.Stream) {
	buffer := make([]byte, ie.MaxPDUSize)
	for {
		n, ppid, err := stream.ReadSCTP(buffer)
		if err != nil {
			return
		}
		pdu := bytes.Clone(buffer[:n])
		assert.EqualValues(t, protocol.PPID(), ppid)
		assert.Equal(t, bytes.Equal(pdu, update) || bytes.Equal(pdu, updateAcknowledge), stream.StreamIdentifier() == 0)
		select {
		case a.received <- pdu:
		case <-a.closed:
		}
	}
}

// datagrams is a UDP socket that talks to one other.
type datagrams struct {
	*net.UDPConn
	remote net.Addr
}

func (d datagrams) Write(packet []byte) (int, error) { return d.WriteTo(packet, d.remote) }
func (d datagrams) RemoteAddr() net.Addr             { return d.remote }

// associate returns both ends of an SCTP association over loopback UDP.
func associate(t *testing.T, protocol ie.Protocol) (client, server live.Conn) {
	var sockets [2]*net.UDPConn
	for i := range sockets {
		var err error
		sockets[i], err = net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		require.NoError(t, err)
	}
	var ends [2]*sctp.Association
	var errs [2]error
	var handshake sync.WaitGroup
	size := sctp.WithMaxMessageSize(ie.MaxPDUSize)
	handshake.Go(func() {
		ends[0], errs[0] = sctp.ClientWithOptions(sctp.WithNetConn(datagrams{sockets[0], sockets[1].LocalAddr()}), size)
	})
	ends[1], errs[1] = sctp.ServerWithOptions(sctp.WithNetConn(datagrams{sockets[1], sockets[0].LocalAddr()}), size)
	handshake.Wait()
	require.Equal(t, [2]error{}, errs)
	return openStreams(t, protocol, ends[0]), openStreams(t, protocol, ends[1])
}

func openStreams(t *testing.T, protocol ie.Protocol, end *sctp.Association) *association {
	a := &association{Association: end, received: make(chan []byte), closed: make(chan struct{})}
	for id := range uint16(sctpStreams) {
		stream, err := end.OpenStream(id, 0)
		require.NoError(t, err)
		a.streams = append(a.streams, stream)
		a.readers.Go(func() { a.read(t, protocol, stream) })
	}
	go func() {
		a.readers.Wait()
		close(a.received)
	}()
	return a
}
