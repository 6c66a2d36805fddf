package capture

import (
	"encoding/binary"
	"fmt"
	"net/netip"

	"github.com/handover/handover/ie"
)

const (
	rememberedChunks     = 1 << 15
	rememberedHandshakes = 1 << 14
)

var errMessageIncomplete = fmt.Errorf("%w: fragments of an SCTP message are missing", ErrTruncated)

// flow is one direction of an association. Its tag identifies it and not its
// addresses, since a multihomed endpoint retransmits over another path.
type flow struct {
	fromPort, toPort uint16
	tag              uint32
	from, to         netip.Addr // only in a made-up capture, without tags
	handshake        int        // the frame that announced the tag, which a restart may reuse
}

func newFlow(from, to netip.AddrPort, tag uint32) flow {
	f := flow{fromPort: from.Port(), toPort: to.Port(), tag: tag}
	if tag == 0 {
		f.from, f.to = from.Addr(), to.Addr()
	}
	return f
}

// protocol goes by the PPID that starts payload and else by the ports, since
// some stacks send a PPID of 0 or in the wrong byte order.
func (f flow) protocol(payload []byte) (ie.Protocol, bool) {
	protocols := [...]ie.Protocol{ie.NGAP, ie.XnAP, ie.S1AP}
	for _, p := range protocols {
		if p.PPID() == binary.BigEndian.Uint32(payload) {
			return p, true
		}
	}
	for _, port := range [...]uint16{f.toPort, f.fromPort} {
		for _, p := range protocols {
			if p.Port() == port {
				return p, true
			}
		}
	}
	return 0, false
}

// messageKey is what the fragments of one user message have in common.
type messageKey struct {
	flow      flow
	stream    uint16
	message   uint32
	unordered bool
}

// sctpReceiver turns SCTP packets into user messages.
type sctpReceiver struct {
	handshakes recent[flow, int]
	seen       duplicateFilter[flow]
	fragments  reassembler[messageKey]
}

func newSCTPReceiver(fail func(frame int, cause error)) sctpReceiver {
	return sctpReceiver{
		handshakes: recent[flow, int]{capacity: rememberedHandshakes},
		seen:       newDuplicateFilter[flow](rememberedChunks),
		fragments: reassembler[messageKey]{abandoned: func(f fragment[messageKey]) {
			if f.first {
				if _, wanted := f.key.flow.protocol(f.data); !wanted {
					return
				}
			}
			fail(f.frame, errMessageIncomplete)
		}},
	}
}

// receive delivers the messages that d completes, up to any fault in it.
func (r *sctpReceiver) receive(f frame, d datagram, deliver func(Message)) error {
	if len(d.payload) < sctpHeaderSize {
		return errPacketCut
	}
	from := netip.AddrPortFrom(d.from, binary.BigEndian.Uint16(d.payload))
	to := netip.AddrPortFrom(d.to, binary.BigEndian.Uint16(d.payload[2:]))
	direction := newFlow(from, to, binary.BigEndian.Uint32(d.payload[4:]))
	direction.handshake, _ = r.handshakes.get(direction)

	chunks := d.payload[sctpHeaderSize:]
	for c, rest, ok := cutChunk(chunks); ok; c, rest, ok = cutChunk(rest) {
		chunks = rest
		switch c.kind {
		case chunkInit, chunkInitAck:
			r.noteHandshake(f.number, from, to, c)
		case chunkData, chunkInterleavedData:
			u, err := c.userData()
			if err != nil {
				return err
			}
			if protocol, pdu, ok := r.reassemble(f.number, direction, u); ok {
				deliver(Message{f.number, f.time, from, to, protocol, u.stream, pdu})
			}
		}
	}
	switch {
	case d.cut:
		return errPacketCut
	case len(chunks) > 0:
		return errMalformedChunk
	default:
		return nil
	}
}

// noteHandshake starts afresh the flow towards the sender of an INIT or INIT ACK.
func (r *sctpReceiver) noteHandshake(frame int, from, to netip.AddrPort, c chunk) {
	const tagSize = 4
	if len(c.value) >= tagSize {
		r.handshakes.put(newFlow(to, from, binary.BigEndian.Uint32(c.value)), frame)
	}
}

// reassemble returns the PDU that u completes, if it is new and of one of the three protocols.
func (r *sctpReceiver) reassemble(frame int, direction flow, u userData) (ie.Protocol, []byte, bool) {
	if r.seen.repeats(direction, u.tsn, u.payload) {
		return 0, nil, false
	}
	payload, whole := r.fragments.add(fragment[messageKey]{
		key: messageKey{direction, u.stream, u.message, u.unordered}, frame: frame, data: u.payload,
		start: u.position, end: u.position + 1, first: u.first, last: u.last,
	})
	if !whole {
		return 0, nil, false
	}
	protocol, wanted := direction.protocol(payload)
	return protocol, payload[ppidSize:], wanted
}
