package capture

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	snapLength = 65535
	hopLimit   = 64
	mtu        = 1500
	// maxChunkData fits the MTU with either version of IP.
	maxChunkData = mtu - ipv6HeaderSize - sctpHeaderSize - dataHeaderSize
)

// Writer writes messages as a pcap file of Ethernet, IP and SCTP. The same
// messages always give the same file.
type Writer struct {
	file    *pcapgo.Writer
	senders map[path]*sender
	err     error // the first failure to write, after which the file is of no use
}

type path struct{ from, to netip.AddrPort }

// sender numbers the chunks of one direction of an association.
type sender struct {
	tag, tsn  uint32
	sequences map[uint16]uint16 // the next one of each stream
}

// NewWriter writes the file header at once, so that a capture without messages
// is valid too. If that fails, so does every Write.
func NewWriter(w io.Writer) *Writer {
	file := pcapgo.NewWriter(w)
	return &Writer{file: file, senders: map[path]*sender{}, err: file.WriteFileHeader(snapLength, layers.LinkTypeEthernet)}
}

// Write appends m in as many frames as its PDU needs. Its time is kept to the
// microsecond; one before 1970, such as the zero time, is written as 1970.
func (w *Writer) Write(m Message) error {
	if err := checkWritable(m); err != nil {
		return err
	}
	s := w.senderOn(path{m.From, m.To})
	for offset := 0; offset < len(m.PDU) && w.err == nil; offset += maxChunkData {
		data := m.PDU[offset:min(offset+maxChunkData, len(m.PDU))]
		s.tsn++
		w.err = w.writeFrame(m, s.tag, layers.SCTPData{
			SCTPChunk:       layers.SCTPChunk{Type: layers.SCTPChunkTypeData, Length: uint16(dataHeaderSize + len(data))},
			BeginFragment:   offset == 0,
			EndFragment:     offset+len(data) == len(m.PDU),
			TSN:             s.tsn,
			StreamId:        m.Stream,
			StreamSequence:  s.sequences[m.Stream],
			PayloadProtocol: layers.SCTPPayloadProtocol(m.Protocol.PPID()),
			Payload:         data,
		})
	}
	s.sequences[m.Stream]++
	return w.err
}

func checkWritable(m Message) error {
	switch {
	case !m.From.IsValid() || m.From.Addr().BitLen() != m.To.Addr().BitLen():
		return fmt.Errorf("cannot send from %v to %v: want two addresses of one IP version", m.From, m.To)
	case m.Protocol.PPID() == 0:
		return fmt.Errorf("cannot send %v: it has no PPID", m.Protocol)
	case len(m.PDU) == 0:
		return errors.New("cannot send an empty PDU")
	default:
		return nil
	}
}

func (w *Writer) senderOn(p path) *sender {
	s, ok := w.senders[p]
	if !ok {
		s = &sender{tag: uint32(len(w.senders) + 1), sequences: map[uint16]uint16{}}
		w.senders[p] = s
	}
	return s
}

func (w *Writer) writeFrame(m Message, tag uint32, data layers.SCTPData) error {
	from, to := m.From.Addr(), m.To.Addr()
	etherType, ip := ipHeader(from, to)
	buffer := gopacket.NewSerializeBuffer()
	err := gopacket.SerializeLayers(buffer, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true},
		&layers.Ethernet{SrcMAC: hardwareAddress(from), DstMAC: hardwareAddress(to), EthernetType: etherType},
		ip,
		&layers.SCTP{SrcPort: layers.SCTPPort(m.From.Port()), DstPort: layers.SCTPPort(m.To.Port()), VerificationTag: tag},
		&data,
	)
	if err != nil {
		return err
	}
	at := m.Time
	if at.Unix() < 0 {
		at = time.Unix(0, 0)
	}
	size := len(buffer.Bytes())
	return w.file.WritePacket(gopacket.CaptureInfo{Timestamp: at, CaptureLength: size, Length: size}, buffer.Bytes())
}

func ipHeader(from, to netip.Addr) (layers.EthernetType, gopacket.SerializableLayer) {
	if from.Is4() {
		return layers.EthernetTypeIPv4, &layers.IPv4{
			Version: 4, Flags: layers.IPv4DontFragment, TTL: hopLimit, Protocol: layers.IPProtocolSCTP,
			SrcIP: from.AsSlice(), DstIP: to.AsSlice(),
		}
	}
	return layers.EthernetTypeIPv6, &layers.IPv6{
		Version: 6, HopLimit: hopLimit, NextHeader: layers.IPProtocolSCTP,
		SrcIP: from.AsSlice(), DstIP: to.AsSlice(),
	}
}

// hardwareAddress makes up a locally administered address that ends as ip does.
func hardwareAddress(ip netip.Addr) net.HardwareAddr {
	octets := ip.As16()
	return append(net.HardwareAddr{0x02, 0x00}, octets[12:]...)
}
