package capture

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/gopacket/gopacket/layers"
)

// linkTypeExportedPDU is what Wireshark's "Export PDUs" and some RAN stacks
// write: tags with a length and a value, and then the PDU.
const linkTypeExportedPDU layers.LinkType = 252

type exportTag uint16

const (
	tagEnd             exportTag = 0
	tagDissector       exportTag = 12
	tagIPv4Source      exportTag = 20
	tagIPv4Destination exportTag = 21
	tagIPv6Source      exportTag = 22
	tagIPv6Destination exportTag = 23
	tagSourcePort      exportTag = 25
	tagDestinationPort exportTag = 26
)

// exportedMessage returns the message in f, if it is of one of the three
// protocols. An address that the tags leave out is 0.0.0.0.
func exportedMessage(f frame) (m Message, wanted bool, err error) {
	const tagHeaderSize, portSize = 4, 4
	unknown := netip.AddrPortFrom(netip.IPv4Unspecified(), 0)
	m = Message{Frame: f.number, Time: f.time, From: unknown, To: unknown}
	for rest := f.data; len(rest) >= tagHeaderSize; {
		tag, end := exportTag(binary.BigEndian.Uint16(rest)), tagHeaderSize+int(binary.BigEndian.Uint16(rest[2:]))
		if end > len(rest) {
			break
		}
		value, endpoint := rest[tagHeaderSize:end], &m.From
		if rest = rest[end:]; tag == tagIPv4Destination || tag == tagIPv6Destination || tag == tagDestinationPort {
			endpoint = &m.To
		}
		switch tag {
		case tagEnd:
			m.PDU = slices.Clone(rest)
			return m, wanted && len(rest) > 0, nil
		case tagDissector:
			wanted = m.Protocol.UnmarshalText(bytes.TrimRight(value, "\x00")) == nil
		case tagIPv4Source, tagIPv4Destination, tagIPv6Source, tagIPv6Destination:
			if addr, ok := netip.AddrFromSlice(value); ok {
				*endpoint = netip.AddrPortFrom(addr, endpoint.Port())
			}
		case tagSourcePort, tagDestinationPort:
			if len(value) == portSize {
				*endpoint = netip.AddrPortFrom(endpoint.Addr(), uint16(binary.BigEndian.Uint32(value)))
			}
		}
	}
	return Message{}, false, errPacketCut
}
