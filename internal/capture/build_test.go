package capture

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/require"
)

// This file builds captures octet by octet, apart from the Writer.

const (
	ngapPPID = 60
	whole    = flagFirst | flagLast
)

var (
	gnb, amf   = netip.MustParseAddrPort("192.0.2.1:5000"), netip.MustParseAddrPort("192.0.2.2:38412")
	gnb6, amf6 = netip.MustParseAddrPort("[2001:db8::1]:5000"), netip.MustParseAddrPort("[2001:db8::2]:38412")
	noon       = time.Date(2025, time.March, 1, 12, 0, 0, 0, time.UTC)
)

func be16(v uint16) []byte { return binary.BigEndian.AppendUint16(nil, v) }
func be32(v uint32) []byte { return binary.BigEndian.AppendUint32(nil, v) }

func rawChunk(kind chunkType, flags uint8, fields ...[]byte) []byte {
	value := slices.Concat(fields...)
	return slices.Concat([]byte{byte(kind), flags}, be16(uint16(4+len(value))), value, make([]byte, -len(value)&3))
}

func data(flags uint8, tsn, ppid uint32, text string) []byte {
	return rawChunk(chunkData, flags, be32(tsn), be16(1), be16(0), be32(ppid), []byte(text))
}

func interleaved(flags uint8, tsn, message, ppidOrPosition uint32, text string) []byte {
	return rawChunk(chunkInterleavedData, flags, be32(tsn), be16(1), be16(0), be32(message), be32(ppidOrPosition), []byte(text))
}

func sctp(fromPort, toPort uint16, tag uint32, chunks ...[]byte) []byte {
	return slices.Concat(be16(fromPort), be16(toPort), be32(tag), be32(0), slices.Concat(chunks...))
}

func ipv4(from, to netip.Addr, protocol layers.IPProtocol, fragment uint16, payload []byte) []byte {
	return slices.Concat([]byte{0x45, 0}, be16(uint16(20+len(payload))), be16(7), be16(fragment),
		[]byte{64, byte(protocol), 0, 0}, from.AsSlice(), to.AsSlice(), payload)
}

func ipv6(next layers.IPProtocol, parts ...[]byte) []byte {
	payload := slices.Concat(parts...)
	return slices.Concat(be32(6<<28), be16(uint16(len(payload))), []byte{byte(next), 64},
		gnb6.Addr().AsSlice(), amf6.Addr().AsSlice(), payload)
}

func between(from, to netip.AddrPort, tag uint32, chunks ...[]byte) []byte {
	return ipv4(from.Addr(), to.Addr(), layers.IPProtocolSCTP, 0, sctp(from.Port(), to.Port(), tag, chunks...))
}

// uplink returns an IPv4 packet from the gNB to the AMF.
func uplink(chunks ...[]byte) []byte { return between(gnb, amf, 1, chunks...) }

func tagged(tag exportTag, value []byte) []byte {
	return slices.Concat(be16(uint16(tag)), be16(uint16(len(value))), value)
}

func exported(dissector, pdu string, tags []byte) []byte {
	return slices.Concat(tagged(tagDissector, []byte(dissector)), tags, tagged(tagEnd, nil), []byte(pdu))
}

func infoOf(frame []byte) gopacket.CaptureInfo {
	return gopacket.CaptureInfo{Timestamp: noon, CaptureLength: len(frame), Length: len(frame)}
}

func pcap(t testing.TB, link layers.LinkType, frames ...[]byte) []byte {
	var file bytes.Buffer
	w := pcapgo.NewWriter(&file)
	require.NoError(t, w.WriteFileHeader(snapLength, link))
	for _, frame := range frames {
		require.NoError(t, w.WritePacket(infoOf(frame), frame))
	}
	return file.Bytes()
}

// mixedPcapNG returns a capture of "one" on a raw interface and "two" on a loopback.
func mixedPcapNG(t testing.TB) []byte {
	var file bytes.Buffer
	w, err := pcapgo.NewNgWriter(&file, layers.LinkTypeRaw)
	require.NoError(t, err)
	loopback, err := w.AddInterface(pcapgo.NgInterface{LinkType: layers.LinkTypeNull})
	require.NoError(t, err)

	one, two := uplink(data(whole, 1, ngapPPID, "one")), append(be32(2), uplink(data(whole, 2, ngapPPID, "two"))...)
	require.NoError(t, w.WritePacket(infoOf(one), one))
	info := infoOf(two)
	info.InterfaceIndex = loopback
	require.NoError(t, w.WritePacket(info, two))
	require.NoError(t, w.Flush())
	return file.Bytes()
}

func gzipped(t testing.TB, file []byte) []byte {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, err := w.Write(file)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return zipped.Bytes()
}

// results lists each message as its frame, protocol and PDU, or as its error.
func results(file []byte) []string {
	var out []string
	for m, err := range Messages(bytes.NewReader(file)) {
		if err != nil {
			out = append(out, err.Error())
		} else {
			out = append(out, fmt.Sprintf("%d %v %s", m.Frame, m.Protocol, m.PDU))
		}
	}
	return out
}

func collect(t *testing.T, file []byte) []Message {
	var messages []Message
	for m, err := range Messages(bytes.NewReader(file)) {
		require.NoError(t, err)
		messages = append(messages, m)
	}
	return messages
}
