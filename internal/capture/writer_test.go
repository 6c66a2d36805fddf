package capture

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"io"
	"testing"
	"time"

	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
)

func written(t *testing.T, messages ...Message) []byte {
	var file bytes.Buffer
	w := NewWriter(&file)
	for _, m := range messages {
		require.NoError(t, w.Write(m))
	}
	return file.Bytes()
}

func TestWrittenMessagesReadBack(t *testing.T) {
	later := noon.Add(1500 * time.Microsecond)
	messages := []Message{
		{1, noon, gnb, amf, ie.NGAP, 1, []byte("again")},
		{2, noon, gnb, amf, ie.NGAP, 1, []byte("again")},
		{3, later, amf, gnb, ie.S1AP, 0, bytes.Repeat([]byte{1}, maxChunkData)},
		{5, later, gnb6, amf6, ie.XnAP, 7, bytes.Repeat([]byte{2}, maxChunkData+1)},
		{103, later, amf6, gnb6, ie.NGAP, 7, bytes.Repeat([]byte("1234567"), 20_000)},
	}
	assert.Equal(t, messages, collect(t, written(t, messages...)))
}

// tshark finds both checksums of this frame correct.
func TestWrittenFrame(t *testing.T) {
	const fileHeaderSize = 24
	file := written(t, Message{From: gnb, To: amf, Protocol: ie.NGAP, Stream: 1, PDU: []byte{0xab}})
	assert.Equal(t, "00000000000000004200000042000000"+ // time and lengths
		"0200c00002020200c00002010800"+ // Ethernet
		"45000034000040004084b642c0000201c0000202"+ // IPv4
		"1388960c00000001a30156a3"+ // SCTP
		"0003001100000001000100000000003cab000000", // DATA
		hex.EncodeToString(file[fileHeaderSize:]))
}

func TestChunksAreNumberedForEachDirectionAndStream(t *testing.T) {
	short, long := []byte{1}, make([]byte, maxChunkData+1)
	r, err := pcapgo.NewReader(bytes.NewReader(written(t,
		Message{From: gnb, To: amf, Protocol: ie.NGAP, Stream: 1, PDU: long},
		Message{From: amf, To: gnb, Protocol: ie.NGAP, Stream: 1, PDU: short},
		Message{From: gnb, To: amf, Protocol: ie.NGAP, Stream: 0, PDU: short},
		Message{From: gnb, To: amf, Protocol: ie.NGAP, Stream: 1, PDU: short},
	)))
	require.NoError(t, err)

	type numbers struct {
		tsn      uint32
		sequence uint16
	}
	for _, want := range []numbers{{1, 0}, {2, 0}, {1, 0}, {3, 0}, {4, 1}} {
		frame, _, err := r.ReadPacketData()
		require.NoError(t, err)
		const ethernetHeaderSize = 14
		value := frame[ethernetHeaderSize+ipv4HeaderSize+sctpHeaderSize+chunkHeaderSize:]
		assert.Equal(t, want, numbers{binary.BigEndian.Uint32(value), binary.BigEndian.Uint16(value[6:])})
	}
}

func TestEmptyCaptureIsValid(t *testing.T) {
	assert.Empty(t, results(written(t)))
}

func TestWriterRefuses(t *testing.T) {
	tests := map[string]Message{
		"cannot send from 192.0.2.1:5000 to [2001:db8::2]:38412: want two addresses of one IP version": {From: gnb, To: amf6},
		"cannot send protocol(0): it has no PPID":                                                      {From: gnb, To: amf},
		"cannot send an empty PDU":                                                                     {From: gnb, To: amf, Protocol: ie.NGAP},
	}
	for want, m := range tests {
		assert.EqualError(t, NewWriter(io.Discard).Write(m), want)
	}
}

func TestFailedHeaderFailsWrite(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	assert.ErrorIs(t, NewWriter(w).Write(Message{From: gnb, To: amf, Protocol: ie.NGAP, PDU: []byte{1}}), io.ErrClosedPipe)
}
