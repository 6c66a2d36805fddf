package live

import (
	"io"

	"github.com/handover/handover/ie"
)

// Conn is a reliable connection that keeps messages apart, such as an SCTP
// association. One goroutine reads, another writes, and a third closes it, once.
type Conn interface {
	// ReadPDU waits for the next whole message, of any stream. The octets need to
	// stay valid only until the next call. An error ends the connection.
	ReadPDU() ([]byte, error)
	// WritePDU sends one message, ordered within its stream. The PPID is a plain
	// number, not in network byte order. An error ends the connection.
	WritePDU(pdu []byte, stream uint16, ppid uint32) error
	// Streams returns how many outbound streams there are. It is asked once.
	Streams() uint16
	// Close makes a ReadPDU or WritePDU that waits return.
	Close() error
}

// Messages returns a [Conn] with one stream, for a transport on which each Read
// gives one message and each Write sends one. TCP is not such a transport. It
// holds a buffer of [ie.MaxPDUSize].
func Messages(transport io.ReadWriteCloser) Conn {
	// With an octet to spare, a message that has been cut short is too long to decode.
	return &messages{ReadWriteCloser: transport, buffer: make([]byte, ie.MaxPDUSize+1)}
}

type messages struct {
	io.ReadWriteCloser
	buffer []byte
	err    error // kept back if it came with a message
}

func (m *messages) ReadPDU() ([]byte, error) {
	for m.err == nil {
		var n int
		if n, m.err = m.Read(m.buffer); n > 0 && n <= len(m.buffer) {
			return m.buffer[:n], nil
		}
	}
	return nil, m.err
}

func (m *messages) WritePDU(pdu []byte, _ uint16, _ uint32) error {
	_, err := m.Write(pdu)
	return err
}

func (*messages) Streams() uint16 { return 1 }
