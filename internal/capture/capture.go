// Package capture reads NGAP, XnAP and S1AP messages from pcap and pcapng
// files, and writes them as pcap.
//
// Reading peels a frame layer by layer: file, link, IP, SCTP. Checksums are not
// verified, since a capture on the sending host precedes the card that fills them in.
package capture

import (
	"errors"
	"net/netip"
	"time"

	"github.com/handover/handover/ie"
)

// ErrTruncated matches the errors for data that a capture lacks: the end of the
// file, the end of a packet, or some fragments of a message.
var ErrTruncated = errors.New("truncated")

// Message is one PDU on its way between two SCTP endpoints.
type Message struct {
	Frame    int // that completed the message, counted from 1; unused in writing
	Time     time.Time
	From, To netip.AddrPort
	Protocol ie.Protocol
	Stream   uint16
	PDU      []byte
}
