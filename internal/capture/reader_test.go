package capture

import (
	"bufio"
	"bytes"
	"net/netip"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
)

func TestLinkTypes(t *testing.T) {
	macs, tag := make([]byte, 12), be16(100)
	tests := []struct {
		name   string
		link   layers.LinkType
		header []byte
	}{
		{"Ethernet", layers.LinkTypeEthernet, slices.Concat(macs, be16(0x0800))},
		{"VLAN", layers.LinkTypeEthernet, slices.Concat(macs, be16(0x8100), tag, be16(0x0800))},
		{"stacked VLANs", layers.LinkTypeEthernet, slices.Concat(macs, be16(0x88a8), tag, be16(0x8100), tag, be16(0x0800))},
		{"Linux cooked", layers.LinkTypeLinuxSLL, slices.Concat(make([]byte, 14), be16(0x0800))},
		{"Linux cooked v2", layers.LinkTypeLinuxSLL2, slices.Concat(be16(0x0800), make([]byte, 18))},
		{"BSD loopback", layers.LinkTypeNull, []byte{2, 0, 0, 0}},
		{"raw", layers.LinkTypeRaw, nil},
	}
	want := []Message{{Frame: 1, Time: noon, From: gnb, To: amf, Protocol: ie.NGAP, Stream: 1, PDU: []byte("pdu")}}
	for _, tt := range tests {
		frame := slices.Concat(tt.header, uplink(data(whole, 1, ngapPPID, "pdu")), []byte("trailer"))
		assert.Equal(t, want, collect(t, pcap(t, tt.link, frame)), tt.name)
	}
}

func TestUnknownLinkTypeIsReportedOnce(t *testing.T) {
	file := pcap(t, layers.LinkTypeIEEE802_11, []byte{1}, []byte{2})
	assert.Equal(t, []string{"frame 1: unsupported link type 105"}, results(file))
}

func TestExportedPDUs(t *testing.T) {
	ends := slices.Concat(tagged(tagSourcePort, be32(5000)), tagged(tagIPv6Source, gnb6.Addr().AsSlice()),
		tagged(tagIPv6Destination, amf6.Addr().AsSlice()), tagged(tagDestinationPort, be32(38412)))
	assert.Equal(t, []Message{{Frame: 1, Time: noon, From: gnb6, To: amf6, Protocol: ie.NGAP, PDU: []byte("one")}},
		collect(t, pcap(t, linkTypeExportedPDU, exported("ngap", "one", ends))))

	assert.Equal(t, []string{"2 s1ap two", "frame 3: truncated: the packet was not captured whole"},
		results(pcap(t, linkTypeExportedPDU,
			exported("f1ap", "one", nil), exported("s1ap\x00\x00\x00\x00", "two", nil), exported("xnap", "", nil)[:6])))
}

func TestInPacket(t *testing.T) {
	packet := uplink(data(whole, 1, ngapPPID, "one"), data(whole, 2, ngapPPID, "two"))
	for name, header := range map[string][]byte{
		"raw":             nil,
		"Ethernet":        slices.Concat(make([]byte, 12), be16(0x0800)),
		"Linux cooked":    slices.Concat(make([]byte, 14), be16(0x0800)),
		"Linux cooked v2": slices.Concat(be16(0x0800), make([]byte, 18)),
	} {
		messages, ok := InPacket(slices.Concat(header, packet))
		require.True(t, ok, name)
		require.Len(t, messages, 2, name)
		assert.Equal(t, "two", string(messages[1].PDU), name)
	}
}

func TestNoPDUIsTakenForAPacket(t *testing.T) {
	for _, v := range fixture.Vectors(t, "ngap", "xnap", "s1ap") {
		_, ok := InPacket(v.Hex)
		assert.False(t, ok, v.Name)
	}
}

type packetTest struct {
	name    string
	packets [][]byte
	want    []string
}

func runPacketTests(t *testing.T, tests []packetTest) {
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, tt.want, results(pcap(t, layers.LinkTypeRaw, tt.packets...)))
		})
	}
}

func TestIP(t *testing.T) {
	packet := sctp(gnb.Port(), amf.Port(), 1, data(whole, 1, ngapPPID, "a long message"))
	v4 := func(fragment uint16, part []byte) []byte {
		return ipv4(gnb.Addr(), amf.Addr(), layers.IPProtocolSCTP, fragment, part)
	}
	head, middle, tail := v4(0x2000, packet[:16]), v4(0x2002, packet[16:32]), v4(4, packet[32:])
	options := func(next layers.IPProtocol) []byte { return append([]byte{byte(next), 1}, make([]byte, 14)...) }
	v6 := func(fragment uint16, parts ...[]byte) []byte {
		header := slices.Concat([]byte{byte(layers.IPProtocolIPv6Destination), 0}, be16(fragment), be32(9))
		return ipv6(layers.IPProtocolIPv6Fragment, header, slices.Concat(parts...))
	}

	runPacketTests(t, []packetTest{
		{"other traffic", [][]byte{ipv4(gnb.Addr(), amf.Addr(), layers.IPProtocolUDP, 0x2000, packet)}, nil},
		{"fragments out of order", [][]byte{tail, head, middle}, []string{"3 ngap a long message"}},
		{"fragments captured twice", [][]byte{head, head, middle, middle, tail, tail}, []string{"5 ngap a long message"}},
		{"a fragment missing", [][]byte{head, tail}, []string{"frame 1: truncated: fragments of an IP packet are missing"}},
		{"IPv6 extension headers", [][]byte{
			ipv6(layers.IPProtocolIPv6HopByHop, options(layers.IPProtocolIPv6Routing), options(layers.IPProtocolSCTP), packet),
		}, []string{"1 ngap a long message"}},
		{"IPv6 fragments", [][]byte{
			v6(32, packet[16:]), v6(1, options(layers.IPProtocolSCTP), packet[:16]),
		}, []string{"2 ngap a long message"}},
		{"a header too short", [][]byte{append([]byte{0x41}, head[1:]...)}, []string{"frame 1: malformed IPv4 header"}},
	})
}

func TestSCTP(t *testing.T) {
	const sack, diameterPPID = 3, 46
	one, two := data(whole, 1, ngapPPID, "one"), data(whole, 2, ngapPPID, "two")
	bundle := uplink(one, two)
	otherPath := netip.MustParseAddrPort("198.51.100.1:5000")
	otherPort := netip.MustParseAddrPort("192.0.2.2:9999")

	runPacketTests(t, []packetTest{
		{"several chunks", [][]byte{uplink(rawChunk(sack, 0, make([]byte, 12)), one, two)}, []string{"1 ngap one", "1 ngap two"}},
		{"protocol by PPID, else by port", [][]byte{
			uplink(data(whole, 1, 61, "a")),
			between(gnb, otherPort, 1, data(whole, 2, 18, "b")),
			between(amf, gnb, 2, data(whole, 3, 0, "c")),
			between(gnb, otherPort, 1, data(whole, 4, diameterPPID, "d"), data(flagFirst, 5, diameterPPID, "e")),
		}, []string{"1 xnap a", "2 s1ap b", "3 ngap c"}},

		{"fragments out of order across the last TSN", [][]byte{
			uplink(data(flagLast, 1, ngapPPID, "c")),
			uplink(data(flagFirst, 0xffffffff, ngapPPID, "a")),
			uplink(data(0, 0, ngapPPID, "b")),
		}, []string{"3 ngap abc"}},
		{"unordered messages side by side", [][]byte{
			uplink(data(flagUnordered|flagLast, 2, ngapPPID, "b"), data(flagUnordered|flagFirst, 3, ngapPPID, "c")),
			uplink(data(flagUnordered|flagLast, 4, ngapPPID, "d"), data(flagUnordered|flagFirst, 1, ngapPPID, "a")),
		}, []string{"2 ngap cd", "2 ngap ab"}},
		{"interleaved messages", [][]byte{
			uplink(interleaved(flagFirst, 1, 0, 61, "a"), interleaved(flagFirst, 2, 1, 18, "x")),
			uplink(interleaved(flagLast, 5, 0, 2, "c"), interleaved(flagLast, 4, 1, 1, "y")),
			uplink(interleaved(0, 3, 0, 1, "b")),
		}, []string{"2 s1ap xy", "3 xnap abc"}},
		{"a fragment missing", [][]byte{
			uplink(data(flagFirst, 5, ngapPPID, "a")), uplink(data(flagLast, 7, ngapPPID, "c")), uplink(one),
		}, []string{"3 ngap one", "frame 1: truncated: fragments of an SCTP message are missing"}},

		{"retransmission", [][]byte{uplink(one), bundle, bundle}, []string{"1 ngap one", "2 ngap two"}},
		{"retransmission on another path", [][]byte{uplink(one), between(otherPath, amf, 1, one)}, []string{"1 ngap one"}},
		{"the same PDU sent again", [][]byte{uplink(one), uplink(data(whole, 2, ngapPPID, "one"))}, []string{"1 ngap one", "2 ngap one"}},
		{"restart with a new tag", [][]byte{uplink(one), between(gnb, amf, 2, one)}, []string{"1 ngap one", "2 ngap one"}},
		{"restart with the same tag", [][]byte{
			uplink(one), between(amf, gnb, 2, rawChunk(chunkInitAck, 0, be32(1), make([]byte, 12))), uplink(one), uplink(one),
		}, []string{"1 ngap one", "3 ngap one"}},
		{"made up without tags or TSNs", [][]byte{
			between(gnb, amf, 0, one), between(otherPath, amf, 0, one), between(gnb, amf, 0, data(whole, 1, ngapPPID, "two")),
		}, []string{"1 ngap one", "2 ngap one", "3 ngap two"}},

		{"cut by the snap length", [][]byte{bundle[:len(bundle)-3], uplink(two)},
			[]string{"1 ngap one", "frame 1: truncated: the packet was not captured whole", "2 ngap two"}},
		{"a chunk of length 0", [][]byte{uplink(one, make([]byte, 4)), uplink(two)},
			[]string{"1 ngap one", "frame 1: malformed SCTP chunk", "2 ngap two"}},
	})
}

func TestEveryCutOfAPacketIsReported(t *testing.T) {
	packet := sctp(gnb.Port(), amf.Port(), 1, data(whole, 1, ngapPPID, "four"))
	frame := slices.Concat(make([]byte, 12), be16(0x86dd),
		ipv6(layers.IPProtocolIPv6HopByHop, []byte{byte(layers.IPProtocolSCTP), 0, 0, 0, 0, 0, 0, 0}, packet))
	for size := range len(frame) {
		assert.Equal(t, []string{"frame 1: truncated: the packet was not captured whole"},
			results(pcap(t, layers.LinkTypeEthernet, frame[:size])), "%d octets", size)
	}
}

func TestFileFormats(t *testing.T) {
	classic := pcap(t, layers.LinkTypeRaw, uplink(data(whole, 1, ngapPPID, "one")), uplink(data(whole, 2, ngapPPID, "two")))
	for _, file := range [][]byte{classic, mixedPcapNG(t), gzipped(t, classic), gzipped(t, mixedPcapNG(t))} {
		assert.True(t, Detect(bufio.NewReader(bytes.NewReader(file))))
		assert.Equal(t, []string{"1 ngap one", "2 ngap two"}, results(file))

		// No cut falls between two records, where a shorter file is whole.
		for missing := 1; missing <= 60; missing++ {
			var last error
			for _, err := range Messages(bytes.NewReader(file[:len(file)-missing])) {
				last = err
			}
			require.ErrorIs(t, last, ErrTruncated, "%d octets missing", missing)
		}
	}
	assert.Equal(t, []string{"1 ngap one", "frame 2: truncated: the file ends early"}, results(classic[:len(classic)-1]))
	assert.Equal(t, []string{"file header: truncated: the file ends early"}, results(classic[:10]))
	assert.Equal(t, []string{"file header: neither pcap nor pcapng"}, results(gzipped(t, []byte("000d"))))
}

func TestDetectReadsNoFurtherThanItMust(t *testing.T) {
	for text, unread := range map[string]int{"": 0, "00\n": 2, "\n00\n": 2} {
		source := strings.NewReader(text)
		assert.False(t, Detect(bufio.NewReader(iotest.OneByteReader(source))))
		assert.Equal(t, unread, source.Len())
	}
}

func TestCorruptLengthAllocatesLittle(t *testing.T) {
	const huge = "\xff\xff\xff\x7f"
	file := pcap(t, layers.LinkTypeRaw, uplink(data(whole, 1, ngapPPID, "one")))
	copy(file[16:], huge)      // the snap length
	copy(file[32:], huge+huge) // the record's lengths

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	assert.Equal(t, []string{"frame 1: truncated: the file ends early"}, results(file))
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(4<<20))
}

func TestMemoryIsBounded(t *testing.T) {
	var abandoned []int
	r := reassembler[int]{abandoned: func(f fragment[int]) { abandoned = append(abandoned, f.key) }}
	for key := range maxWaitingFragments + 2 {
		r.add(fragment[int]{key: key, first: true, data: []byte{1}})
	}
	assert.Equal(t, []int{0, 1}, abandoned)
	r.add(fragment[int]{key: -1, first: true, data: make([]byte, maxWaitingOctets)})
	assert.Len(t, r.waiting, 1)

	filter := newDuplicateFilter[int](4)
	for position := range uint32(100) {
		assert.False(t, filter.repeats(0, position, nil))
	}
	assert.True(t, filter.repeats(0, 96, nil))
	assert.False(t, filter.repeats(0, 91, nil))
}

func TestCallerMayStopWithinAPacket(t *testing.T) {
	file := pcap(t, layers.LinkTypeRaw, uplink(data(whole, 1, ngapPPID, "one"), data(whole, 2, ngapPPID, "two")))
	for m, err := range Messages(bytes.NewReader(file)) {
		require.NoError(t, err)
		assert.Equal(t, "one", string(m.PDU))
		break
	}
}

func TestRealCapture(t *testing.T) {
	file, err := os.ReadFile(fixture.Shared(t, "real/s1-handover.pcap"))
	require.NoError(t, err)

	var procedures []byte
	for _, m := range collect(t, file) {
		assert.Equal(t, ie.S1AP, m.Protocol)
		procedures = append(procedures, m.PDU[1])
	}
	assert.Equal(t, []byte{12, 11, 13, 11, 13, 9, 22, 9, 13, 11, 0, 1, 1, 0, 24, 25, 2, 23, 23, 18, 23, 23, 12, 9, 9, 0, 1, 1, 0, 24, 25, 2, 23, 23}, procedures)
}

func FuzzMessages(f *testing.F) {
	f.Add(mixedPcapNG(f))
	f.Add(pcap(f, linkTypeExportedPDU, exported("ngap", "one", tagged(tagIPv4Source, gnb.Addr().AsSlice()))))
	f.Add(gzipped(f, mixedPcapNG(f)))
	f.Add(pcap(f, layers.LinkTypeRaw,
		uplink(data(flagFirst, 1, ngapPPID, "a"), interleaved(flagLast, 3, 0, 1, "y")),
		ipv6(layers.IPProtocolSCTP, sctp(gnb.Port(), amf.Port(), 1, data(flagLast, 2, ngapPPID, "b"))),
	))
	f.Fuzz(func(t *testing.T, file []byte) {
		for m, err := range Messages(bytes.NewReader(file)) {
			if err == nil {
				require.NotEmpty(t, m.PDU)
				require.NotZero(t, m.Protocol.PPID())
				require.True(t, m.From.IsValid() && m.To.IsValid())
			}
		}
	})
}

func FuzzInPacket(f *testing.F) {
	f.Add(uplink(data(flagFirst, 1, ngapPPID, "a"), data(flagLast, 2, ngapPPID, "b")))
	f.Add(slices.Concat(make([]byte, 12), be16(0x86dd),
		ipv6(layers.IPProtocolSCTP, sctp(gnb.Port(), amf.Port(), 1, interleaved(whole, 2, 0, ngapPPID, "b")))))
	f.Fuzz(func(t *testing.T, packet []byte) {
		messages, _ := InPacket(packet)
		for _, m := range messages {
			require.NoError(t, checkWritable(m))
		}
	})
}
