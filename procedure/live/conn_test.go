package live_test

import (
	"bytes"
	"io"
	"net"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/live"
)

func TestMessagesKeepsMessagesApart(t *testing.T) {
	near, far := net.Pipe()
	sender, receiver := live.Messages(near), live.Messages(far)
	largest := bytes.Repeat([]byte{7}, ie.MaxPDUSize)
	go func() {
		for _, pdu := range [][]byte{update, {}, largest, updateAcknowledge} {
			assert.NoError(t, sender.WritePDU(pdu, 0, 0))
		}
		assert.NoError(t, sender.Close())
	}()
	for _, want := range [][]byte{update, largest, updateAcknowledge} {
		pdu, err := receiver.ReadPDU()
		require.NoError(t, err)
		assert.Equal(t, want, pdu)
	}
	_, err := receiver.ReadPDU()
	require.ErrorIs(t, err, io.EOF)
	require.ErrorIs(t, receiver.WritePDU(update, 0, 0), io.ErrClosedPipe)
}

type readOnly struct {
	io.Reader
	io.WriteCloser
}

func TestMessagesGivesAMessageThatCameWithAnError(t *testing.T) {
	conn := live.Messages(readOnly{Reader: iotest.DataErrReader(bytes.NewReader(update))})
	pdu, err := conn.ReadPDU()
	require.NoError(t, err)
	assert.Equal(t, update, pdu)
	_, err = conn.ReadPDU()
	require.ErrorIs(t, err, io.EOF)
}

func TestMessagesNeverCutsAMessageToALegalSize(t *testing.T) {
	pdu, err := live.Messages(readOnly{Reader: bytes.NewReader(make([]byte, 2*ie.MaxPDUSize))}).ReadPDU()
	require.NoError(t, err)
	assert.Greater(t, len(pdu), ie.MaxPDUSize)
}
