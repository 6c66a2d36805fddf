package node_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/internal/wire"
)

// field is one IE of a PDU, as it is on the wire.
type field struct {
	id          ie.ID
	criticality ie.Criticality
	value       []byte
}

func cutLength(b []byte) (value, rest []byte) {
	if b[0] < 0x80 {
		return b[1 : 1+b[0]], b[1+b[0]:]
	}
	n := 2 + binary.BigEndian.Uint16(b)&0x3fff
	return b[2:n], b[n:]
}

func appendLength(b, value []byte) []byte {
	if len(value) < 0x80 {
		return append(append(b, byte(len(value))), value...)
	}
	return append(binary.BigEndian.AppendUint16(b, 0x8000|uint16(len(value))), value...)
}

// fieldsOf splits a PDU of less than 16 K, so that a test can build what the encoder refuses.
func fieldsOf(pdu []byte) (fields []field) {
	body, _ := cutLength(pdu[3:])
	for rest := body[3:]; len(rest) > 0; {
		f := field{id: ie.ID(binary.BigEndian.Uint16(rest)), criticality: ie.Criticality(rest[2] >> 6)}
		f.value, rest = cutLength(rest[3:])
		fields = append(fields, f)
	}
	return fields
}

func withFields(f tn.Flight, fields []field) tn.Flight {
	body := binary.BigEndian.AppendUint16([]byte{0}, uint16(len(fields)))
	for _, one := range fields {
		body = appendLength(append(binary.BigEndian.AppendUint16(body, uint16(one.id)), byte(one.criticality)<<6), one.value)
	}
	f.PDU = appendLength(slices.Clone(f.PDU[:3]), body)
	return f
}

// tampered runs check after each PDU of a whole handover has been delivered in
// each of its variants, with the messages that its receiver sent in return.
func tampered(t *testing.T, r route, variants func([]field) [][]field, check func(n *tn.Net, got ie.Message, receiver procedure.Peer, replies []string)) {
	t.Helper()
	for steps := 0; ; steps++ {
		n, more := r.script(t, steps)
		if !more {
			return
		}
		if len(n.InFlight()) == 0 || n.InFlight()[0].PDU == nil {
			continue
		}
		for _, fields := range variants(fieldsOf(n.InFlight()[0].PDU)) {
			n, _ := r.script(t, steps)
			f, before := withFields(n.TakeAt(0), fields), len(n.Names())
			got, _ := codec.For(f.Message.Header().Protocol).Decode(f.PDU)
			n.Deliver(f)
			check(n, got, f.To, n.Names()[before:])
			holders := n.Holders()
			assert.LessOrEqual(t, len(holders), 3, "after %s: %v", f.Name, got.Findings())
			assert.Len(t, n.Outcomes(r.from), 1, "after %s: %v", f.Name, got.Findings())
		}
	}
}

var refusals = []string{"HandoverFailure", "HandoverPreparationFailure", "PathSwitchRequestFailure", "ErrorIndication"}

// assertRejected checks that a request got one refusal and nothing else, and that a response completed nothing.
func assertRejected(t *testing.T, n *tn.Net, got ie.Message, receiver procedure.Peer, replies []string) {
	t.Helper()
	place := fmt.Sprint(got.MessageName(), got.Findings(), replies)
	if got.Header().Kind == ie.Initiating {
		require.Len(t, replies, 1, place)
		assert.Contains(t, refusals, replies[0], place)
		return
	}
	assert.NotContains(t, replies, "ErrorIndication", place)
	assert.NotContains(t, replies, "HandoverCommand", place)
	assert.NotContains(t, replies, "UEContextRelease", place)
	if got.MessageName() != "UEContextReleaseComplete" {
		assert.Empty(t, tn.Events[*procedure.PathSwitched](n, receiver), place)
		assert.True(t, n.Core[receiver] != nil || len(tn.Events[*procedure.Prepared](n, receiver)) == 0, place)
	}
}

func TestEachIELeftOutFollowsItsCriticality(t *testing.T) {
	each(t, allRoutes, func(t *testing.T, r route) {
		tampered(t, r, func(fields []field) (variants [][]field) {
			for i := range fields {
				variants = append(variants, slices.Delete(slices.Clone(fields), i, i+1))
			}
			return variants
		}, func(n *tn.Net, got ie.Message, receiver procedure.Peer, replies []string) {
			if got.Findings().Err() != nil {
				assertRejected(t, n, got, receiver, replies)
			} else if got.Header().Kind == ie.Initiating && got.MessageName() != "HandoverRequired" {
				assert.NotContains(t, replies, "ErrorIndication", "%s %v", got.MessageName(), got.Findings())
				assert.NotContains(t, replies, "HandoverFailure", "%s %v", got.MessageName(), got.Findings())
			}
		})
	})
}

func withUnknown(criticality ie.Criticality) func([]field) [][]field {
	return func(fields []field) [][]field { return [][]field{append(fields, field{9001, criticality, []byte{1}})} }
}

func TestAnUnknownIEFollowsItsCriticalityInEveryMessage(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		tampered(t, r, withUnknown(ie.Reject), func(n *tn.Net, got ie.Message, receiver procedure.Peer, replies []string) {
			assertRejected(t, n, got, receiver, replies)
			assert.NotEmpty(t, tn.Events[*procedure.Fault](n, receiver))
		})
		tampered(t, r, withUnknown(ie.Ignore), func(n *tn.Net, _ ie.Message, receiver procedure.Peer, replies []string) {
			assert.NotContains(t, replies, "ErrorIndication")
			assert.Empty(t, tn.Events[*procedure.Fault](n, receiver))
		})
		tampered(t, r, withUnknown(ie.Notify), func(n *tn.Net, got ie.Message, receiver procedure.Peer, _ []string) {
			n.Run()
			reports := 0
			for _, name := range slices.Compact(slices.Sorted(slices.Values(n.Names()))) {
				for _, f := range n.Flights(name) {
					if text, err := json.Marshal(f.Message); err == nil && f.From == receiver && bytes.Contains(text, []byte(`"iE-ID":9001`)) {
						reports++
					}
				}
			}
			assert.Equal(t, 1, reports, "%s: %v", got.MessageName(), n.Names())
			assert.Len(t, tn.Events[*procedure.Prepared](n, r.from), 1)
		})
	})
}

func TestARepeatedIEIsRejectedInEveryMessage(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		tampered(t, r, func(fields []field) [][]field { return [][]field{append(fields, fields[len(fields)-1])} },
			func(n *tn.Net, got ie.Message, receiver procedure.Peer, replies []string) {
				assertRejected(t, n, got, receiver, replies)
			})
	})
}

func TestIEsOutOfOrderPassUnlessTheNodeIsStrict(t *testing.T) {
	each(t, protocols, func(t *testing.T, r route) {
		for strict, want := range map[bool]procedure.Cause{false: procedure.CauseSuccessfulHandover, true: procedure.CauseFalselyConstructed} {
			n := tn.New(t, tn.With(r.to, func(c *procedure.Config) { c.StrictOrder = strict }))
			ue, _ := n.Attach(r.from, 1)
			n.Start(r.from, ue, r.handover(r.to))
			if r.name != overXn.name {
				n.Step("HandoverRequired")
			}
			request := n.Take("HandoverRequest")
			fields := fieldsOf(request.PDU)
			slices.Reverse(fields)
			n.Deliver(withFields(request, fields))
			if n.Run(); !strict {
				n.Arrive(r.to)
				n.Run()
			}
			assert.Equal(t, want, tn.Last[*procedure.Ended](n, r.from).Cause)
		}
	})
}

func TestAnErrorIndicationIsNeverAnswered(t *testing.T) {
	for _, link := range [][2]procedure.Peer{{tn.A, tn.AMF}, {tn.AMF, tn.A}, {tn.E, tn.MME}, {tn.MME, tn.E}, {tn.A, tn.B}} {
		n := tn.New(t)
		protocol := ie.NGAP
		if slices.Contains(link[:], tn.MME) {
			protocol = ie.S1AP
		} else if link[1] == tn.B {
			protocol = ie.XnAP
		}
		pdu, err := wire.SpeakerOf(protocol).ErrorIndication(nil, wire.Report{Cause: procedure.CauseUnknownID}).AppendBinary(nil)
		require.NoError(t, err)
		whole := tn.Flight{From: link[0], To: link[1], PDU: pdu}
		n.Deliver(whole)
		n.Deliver(withFields(whole, withUnknown(ie.Reject)(fieldsOf(pdu))[0]))
		for cut := 2; cut < len(pdu); cut++ {
			require.Error(t, n.Node(link[1]).Receive(n.Now, link[0], pdu[:cut]))
		}
		assert.Empty(t, n.Names(), link)
		assert.Len(t, tn.Events[*procedure.Unhandled](n, link[1]), 2)
	}
}

func TestANotifyBeforeTheCommandIsALogicalError(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n, _ := r.started(t)
		r.untilTheTargetHasAnswered(n)
		n.Arrive(r.to)
		n.Step("HandoverNotify")
		_, indication := r.envelope(t, n, "ErrorIndication")
		assert.Equal(t, procedure.CauseWrongState, indication.Cause)
		assert.Empty(t, n.Outcomes(r.core()))
	})
}

func TestACommandForAnUnknownUEIsIndicated(t *testing.T) {
	each(t, throughCore, func(t *testing.T, r route) {
		n, ue := r.started(t)
		n.Step("HandoverRequired", "HandoverRequest", "HandoverRequestAcknowledge")
		require.NoError(t, n.RAN[r.from].Remove(n.Now, ue, procedure.CauseRadioLinkLost))
		n.Take("HandoverCancel")
		n.Step("HandoverCommand")
		flight, indication := r.envelope(t, n, "ErrorIndication")
		assert.Equal(t, r.from, flight.From)
		assert.Equal(t, wire.IDsOf(ue.Connection), indication.IDs)
		n.Run()
		assert.Zero(t, n.Node(r.core()).Usage())
		assert.Zero(t, n.Node(r.to).Usage())
	})
}
