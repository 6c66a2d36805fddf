package capture

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/gopacket/gopacket/layers"
)

var (
	errUnknownLink = errors.New("unsupported link type")
	errPacketCut   = fmt.Errorf("%w: the packet was not captured whole", ErrTruncated)
)

// Numbers that some systems write in place of the registered ones.
const (
	linkTypeRawOld      layers.LinkType     = 12
	linkTypeRawOpenBSD  layers.LinkType     = 14
	ethernetTypeQinQOld layers.EthernetType = 0x9100
)

// stripLink returns the IP packet in a frame, or nil if it holds something else.
func stripLink(link layers.LinkType, data []byte) ([]byte, error) {
	switch link {
	case layers.LinkTypeEthernet:
		return stripTypedHeader(data, 12, 14)
	case layers.LinkTypeLinuxSLL:
		return stripTypedHeader(data, 14, 16)
	case layers.LinkTypeLinuxSLL2:
		return stripTypedHeader(data, 0, 20)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		// The address family differs between systems; IP's version does not.
		const familySize = 4
		if len(data) < familySize {
			return nil, errPacketCut
		}
		return data[familySize:], nil
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkTypeRawOld, linkTypeRawOpenBSD:
		return data, nil
	default:
		return nil, fmt.Errorf("%w %d", errUnknownLink, link)
	}
}

// stripTypedHeader removes a header that holds an EtherType, and any VLAN tags behind it.
func stripTypedHeader(data []byte, typeOffset, size int) ([]byte, error) {
	for len(data) >= size {
		switch layers.EthernetType(binary.BigEndian.Uint16(data[typeOffset:])) {
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			return data[size:], nil
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, ethernetTypeQinQOld:
			data, typeOffset, size = data[size:], 2, 4
		default:
			return nil, nil
		}
	}
	return nil, errPacketCut
}
