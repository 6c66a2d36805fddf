package capture

import (
	"encoding/binary"
	"errors"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

const (
	ipv4HeaderSize = 20
	ipv6HeaderSize = 40
	fragmentUnit   = 8 // fragment offsets count in these
)

// datagram is an IP packet, or a fragment of one, without the headers read so far.
type datagram struct {
	from, to netip.Addr
	protocol layers.IPProtocol // of what the payload starts with
	payload  []byte
	cut      bool // the capture lacks the end of the payload

	id, offset    uint32
	moreFragments bool
}

func (d datagram) isFragment() bool { return d.offset != 0 || d.moreFragments }

// parseIP returns a datagram without a payload for what is not IP.
func parseIP(packet []byte) (datagram, error) {
	switch {
	case len(packet) == 0:
		return datagram{}, errPacketCut
	case packet[0]>>4 == 4:
		return parseIPv4(packet)
	case packet[0]>>4 == 6:
		return parseIPv6(packet)
	default:
		return datagram{protocol: layers.IPProtocolNoNextHeader}, nil
	}
}

func parseIPv4(packet []byte) (datagram, error) {
	headerSize := 4 * int(packet[0]&0x0f)
	if len(packet) < max(headerSize, ipv4HeaderSize) {
		return datagram{}, errPacketCut
	}
	length := int(binary.BigEndian.Uint16(packet[2:]))
	if length == 0 { // left for the network card to fill in
		length = len(packet)
	}
	if headerSize < ipv4HeaderSize || length < headerSize {
		return datagram{}, errors.New("malformed IPv4 header")
	}
	fragment := binary.BigEndian.Uint16(packet[6:])
	return datagram{
		from:          netip.AddrFrom4([4]byte(packet[12:])),
		to:            netip.AddrFrom4([4]byte(packet[16:])),
		protocol:      layers.IPProtocol(packet[9]),
		payload:       packet[headerSize:min(length, len(packet))],
		cut:           len(packet) < length,
		id:            uint32(binary.BigEndian.Uint16(packet[4:])),
		offset:        uint32(fragment&0x1fff) * fragmentUnit,
		moreFragments: fragment&0x2000 != 0,
	}, nil
}

func parseIPv6(packet []byte) (datagram, error) {
	if len(packet) < ipv6HeaderSize {
		return datagram{}, errPacketCut
	}
	length := ipv6HeaderSize + int(binary.BigEndian.Uint16(packet[4:]))
	if length == ipv6HeaderSize { // a jumbogram, or left for the network card
		length = len(packet)
	}
	return datagram{
		from:     netip.AddrFrom16([16]byte(packet[8:])),
		to:       netip.AddrFrom16([16]byte(packet[24:])),
		protocol: layers.IPProtocol(packet[6]),
		payload:  packet[ipv6HeaderSize:min(length, len(packet))],
		cut:      len(packet) < length,
	}.skipExtensions()
}

func (d datagram) startsWithExtension() bool {
	switch d.protocol {
	case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Fragment,
		layers.IPProtocolIPv6Destination, layers.IPProtocolAH:
		return true
	default:
		return false
	}
}

// skipExtensions reads extension headers, up to the payload or to where a
// fragment's share of the packet starts.
func (d datagram) skipExtensions() (datagram, error) {
	for d.startsWithExtension() && !d.isFragment() {
		header := d.payload
		size := 8
		if len(header) < size {
			return datagram{}, errPacketCut
		}
		switch d.protocol {
		case layers.IPProtocolIPv6Fragment:
			fragment := binary.BigEndian.Uint16(header[2:])
			d.offset, d.moreFragments = uint32(fragment>>3)*fragmentUnit, fragment&1 != 0
			d.id = binary.BigEndian.Uint32(header[4:])
		case layers.IPProtocolAH:
			size += 4 * int(header[1])
		default:
			size += 8 * int(header[1])
		}
		if len(header) < size {
			return datagram{}, errPacketCut
		}
		d.protocol, d.payload = layers.IPProtocol(header[0]), header[size:]
	}
	return d, nil
}
