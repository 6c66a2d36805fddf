package capture

import (
	"fmt"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

// rememberedIPFragments is small because IPv4 soon reuses an identification.
const rememberedIPFragments = 1 << 10

var errPacketIncomplete = fmt.Errorf("%w: fragments of an IP packet are missing", ErrTruncated)

// datagramKey is what the fragments of one IP packet have in common.
type datagramKey struct {
	from, to netip.Addr
	protocol layers.IPProtocol
	id       uint32
}

// ipReceiver reassembles the IP packets that carry SCTP.
type ipReceiver struct {
	seen      duplicateFilter[datagramKey]
	fragments reassembler[datagramKey]
}

func newIPReceiver(fail func(frame int, cause error)) ipReceiver {
	return ipReceiver{
		seen: newDuplicateFilter[datagramKey](rememberedIPFragments),
		fragments: reassembler[datagramKey]{abandoned: func(f fragment[datagramKey]) {
			fail(f.frame, errPacketIncomplete)
		}},
	}
}

// receive returns the SCTP packet that an IP packet is or completes, if any.
func (r *ipReceiver) receive(frame int, packet []byte) (d datagram, isSCTP bool, err error) {
	d, err = parseIP(packet)
	if err != nil || d.protocol != layers.IPProtocolSCTP && !d.startsWithExtension() {
		return datagram{}, false, err
	}
	if d.isFragment() {
		if d.cut {
			return datagram{}, false, errPacketCut
		}
		payload, whole := r.reassemble(frame, d)
		if !whole {
			return datagram{}, false, nil
		}
		d = datagram{from: d.from, to: d.to, protocol: d.protocol, payload: payload}
	}
	d, err = d.skipExtensions()
	return d, d.protocol == layers.IPProtocolSCTP && !d.isFragment(), err
}

func (r *ipReceiver) reassemble(frame int, d datagram) (payload []byte, whole bool) {
	key := datagramKey{d.from, d.to, d.protocol, d.id}
	if r.seen.repeats(key, d.offset, d.payload) {
		return nil, false
	}
	return r.fragments.add(fragment[datagramKey]{
		key: key, frame: frame, data: d.payload,
		start: d.offset, end: d.offset + uint32(len(d.payload)),
		first: d.offset == 0, last: !d.moreFragments,
	})
}
