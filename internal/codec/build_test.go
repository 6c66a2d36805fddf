package codec_test

import (
	"encoding/binary"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
)

func unhex(t testing.TB, text string) []byte {
	t.Helper()
	octets, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	require.NoError(t, err)
	return octets
}

func eachProtocol(t *testing.T, test func(*testing.T, ie.Protocol)) {
	for p := ie.NGAP; p <= ie.S1AP; p++ {
		t.Run(p.String(), func(t *testing.T) { test(t, p) })
	}
}

// rawPDU is a PDU of less than 16 K, taken apart without the codec so that tests can damage it.
type rawPDU struct {
	protocol ie.Protocol
	header   []byte
	ies      []ie.UnknownIE
}

func cutOpenType(wire []byte) (contents, rest []byte) {
	head, n := 1, int(wire[0])
	if n >= 0x80 {
		head, n = 2, int(binary.BigEndian.Uint16(wire)&0x3fff)
	}
	return wire[head : head+n : head+n], wire[head+n:]
}

func appendOpenType(wire, contents []byte) []byte {
	if len(contents) >= 0x80 {
		wire = append(wire, 0x80|byte(len(contents)>>8))
	}
	return append(append(wire, byte(len(contents))), contents...)
}

func split(p ie.Protocol, wire []byte) rawPDU {
	pdu := rawPDU{protocol: p, header: wire[:3:3]}
	message, _ := cutOpenType(wire[3:])
	for rest := message[3:]; len(rest) > 0; {
		u := ie.UnknownIE{ID: ie.ID(binary.BigEndian.Uint16(rest)), Criticality: ie.Criticality(rest[2] >> 6), Position: len(pdu.ies)}
		u.Value, rest = cutOpenType(rest[3:])
		pdu.ies = append(pdu.ies, u)
	}
	return pdu
}

// typical returns the protocol's typical HANDOVER REQUEST. Its first IE is the UE's identifier.
func typical(t testing.TB, p ie.Protocol) rawPDU {
	return split(p, fixture.Named(t, p, "typical").Request)
}

func (pdu rawPDU) with(ies ...ie.UnknownIE) rawPDU {
	pdu.ies = ies
	return pdu
}

func (pdu rawPDU) wire() []byte {
	message := binary.BigEndian.AppendUint16([]byte{0}, uint16(len(pdu.ies)))
	for _, u := range pdu.ies {
		message = appendOpenType(append(binary.BigEndian.AppendUint16(message, uint16(u.ID)), byte(u.Criticality)<<6), u.Value)
	}
	return appendOpenType(pdu.header, message)
}

func (pdu rawPDU) decode() (ie.Message, error) { return codec.For(pdu.protocol).Decode(pdu.wire()) }

// roundTrip returns the wire of m, which must decode to m again.
func roundTrip(t *testing.T, m ie.Message) []byte {
	t.Helper()
	wire := encode(t, m)
	again, err := codec.For(m.Header().Protocol).Decode(wire)
	require.NoError(t, err)
	require.Equal(t, m, again)
	return wire
}

// valueOf returns the octets of the IE id in m, which must decode to m again.
func valueOf(t *testing.T, m ie.Message, id ie.ID) string {
	t.Helper()
	for _, u := range split(m.Header().Protocol, roundTrip(t, m)).ies {
		if u.ID == id {
			return hex.EncodeToString(u.Value)
		}
	}
	return "absent"
}

func refusal(m ie.Message) error {
	_, err := m.AppendBinary(nil)
	return err
}

func typicalAs[M ie.Message](t *testing.T, p ie.Protocol) M {
	t.Helper()
	m, err := typical(t, p).decode()
	require.NoError(t, err)
	return m.(M)
}

func problems(v codec.Value) (found []ie.Problem) {
	for _, f := range v.Findings() {
		found = append(found, f.Problem)
	}
	return found
}
