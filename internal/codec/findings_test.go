package codec_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
)

func TestEachIELeftOutFollowsItsCriticality(t *testing.T) {
	eachProtocol(t, func(t *testing.T, p ie.Protocol) {
		pdu, mandatory := typical(t, p), 0
		for i, left := range pdu.ies {
			m, err := pdu.with(slices.Delete(slices.Clone(pdu.ies), i, i+1)...).decode()
			if m.Findings() == nil {
				require.NoError(t, err)
				continue
			}
			mandatory++
			require.Equal(t, []ie.Problem{ie.Missing}, problems(m))
			require.Equal(t, left.ID, m.Findings()[0].ID)
			require.Equal(t, left.Criticality == ie.Reject, err != nil)
			require.ErrorContains(t, refusal(m), m.Findings()[0].Path+": this mandatory IE was not received")
		}
		require.Equal(t, map[ie.Protocol]int{ie.NGAP: 10, ie.XnAP: 6, ie.S1AP: 8}[p], mandatory)
	})
}

func TestIrregularIEs(t *testing.T) {
	foreign := func(c ie.Criticality) ie.UnknownIE {
		return ie.UnknownIE{ID: 60000, Criticality: c, Value: []byte{1, 2}}
	}
	type ies = []ie.UnknownIE
	for name, test := range map[string]struct {
		damage          func(ies) ies
		want            []ie.Problem
		fatal, repaired bool
	}{
		"unknown, ignore":   {damage: func(s ies) ies { return slices.Insert(s, 2, foreign(ie.Ignore)) }, want: []ie.Problem{ie.UnknownID}},
		"unknown, notify":   {damage: func(s ies) ies { return append(s, foreign(ie.Notify)) }, want: []ie.Problem{ie.UnknownID}},
		"unknown, reject":   {damage: func(s ies) ies { return slices.Insert(s, 0, foreign(ie.Reject)) }, want: []ie.Problem{ie.UnknownID}, fatal: true},
		"repeated at once":  {damage: func(s ies) ies { return slices.Insert(s, 1, s[0]) }, want: []ie.Problem{ie.Repeated}, fatal: true},
		"repeated later":    {damage: func(s ies) ies { return append(s, s[1]) }, want: []ie.Problem{ie.Repeated}, fatal: true},
		"swapped":           {damage: func(s ies) ies { s[0], s[1] = s[1], s[0]; return s }, want: []ie.Problem{ie.OutOfOrder}, repaired: true},
		"other criticality": {damage: func(s ies) ies { s[0].Criticality = ie.Notify; return s }, want: []ie.Problem{ie.OtherCriticality}, repaired: true},
		"cut short":         {damage: func(s ies) ies { s[0].Value = s[0].Value[:2]; return s }, want: []ie.Problem{ie.Unreadable}, fatal: true},
		"empty":             {damage: func(s ies) ies { s[0].Value = nil; return s }, want: []ie.Problem{ie.Unreadable}, fatal: true},
		"too long":          {damage: func(s ies) ies { s[0].Value = append(s[0].Value, 1); return s }, want: []ie.Problem{ie.Unreadable}, fatal: true},
		"padded with zeros": {damage: func(s ies) ies { s[0].Value = append(s[0].Value, 0, 0); return s }, repaired: true},
		"dirty padding":     {damage: func(s ies) ies { s[0].Value[0] |= 0x1f; return s }, repaired: true},
	} {
		t.Run(name, func(t *testing.T) {
			eachProtocol(t, func(t *testing.T, p ie.Protocol) {
				pdu := typical(t, p)
				want := pdu.wire()
				pdu.ies = test.damage(pdu.ies)
				m, err := pdu.decode()
				require.Equal(t, test.want, problems(m))
				require.Equal(t, test.fatal, err != nil)
				if !test.repaired {
					want = pdu.wire()
				}
				require.Equal(t, want, encode(t, m))
			})
		})
	}
}

func TestAnIERepeatedAfterOneOutOfOrderIsFound(t *testing.T) {
	pdu := typical(t, ie.NGAP)
	m, _ := pdu.with(slices.Insert(pdu.ies, 0, pdu.ies[1])...).decode()
	require.Equal(t, []ie.Problem{ie.OutOfOrder, ie.Repeated}, problems(m))
}

func TestAnUnreadableIEIsNotMistakenForZeroWhateverItsCriticality(t *testing.T) {
	pdu := typical(t, ie.NGAP)
	pdu.ies[0].Value, pdu.ies[0].Criticality = []byte{0xff}, ie.Ignore
	m, err := pdu.decode()
	require.ErrorAs(t, err, new(*ie.RejectError))
	require.True(t, m.(*ngap.HandoverRequest).Extra.Lacks(ngap.IDAMFUENGAPID))
}

func TestFindingsAndErrorsNameThePlace(t *testing.T) {
	m := typicalAs[*ngap.HandoverRequest](t, ie.NGAP)
	session := &m.PDUSessionResourceSetupListHOReq[1]
	session.SNSSAI.Extra = &ie.Extra{Unknown: []ie.UnknownIE{{ID: 999, Criticality: ie.Notify, Value: []byte{0}}}}
	again, err := ngap.Decode(encode(t, m))
	require.NoError(t, err)
	require.Equal(t, ie.Findings{{
		Problem: ie.UnknownID, Path: "HandoverRequest.PDUSessionResourceSetupListHOReq[1].SNSSAI", ID: 999, InIE: true, Criticality: ie.Notify,
	}}, again.Findings())

	transfer, err := session.HandoverRequestTransfer.Get()
	require.NoError(t, err)
	transfer.QosFlowSetupRequestList[1].QosFlowLevelQosParameters.AllocationAndRetentionPriority.PriorityLevelARP = 16
	session.HandoverRequestTransfer = ngap.Contain(transfer)
	require.EqualError(t, refusal(m), "HandoverRequest.PDUSessionResourceSetupListHOReq[1].HandoverRequestTransfer."+
		"QosFlowSetupRequestList[1].QosFlowLevelQosParameters.AllocationAndRetentionPriority.PriorityLevelARP: 16 is outside 1..15")

	pdu := typical(t, ie.S1AP)
	list := pdu.ies[4].Value
	list[len(list)-len(list)/3] ^= 0xff // in the head of the last E-RAB
	s1, _ := pdu.decode()
	require.Equal(t, "HandoverRequest.ERABToBeSetupListHOReq", s1.Findings()[0].Path)
	require.Contains(t, s1.Findings()[0].Detail, "HandoverRequest.ERABToBeSetupListHOReq[3]")
	require.Nil(t, s1.(*s1ap.HandoverRequest).ERABToBeSetupListHOReq)
}

func TestAnUnknownProcedureIsKept(t *testing.T) {
	eachProtocol(t, func(t *testing.T, p ie.Protocol) {
		for text, fatal := range map[string]bool{"00fa00 02 abcd": true, "20fa40 01 00": false} {
			m, err := codec.For(p).Decode(unhex(t, text))
			require.Equal(t, fatal, err != nil)
			require.Equal(t, []ie.Problem{ie.UnknownProcedure}, problems(m))
			require.Equal(t, unhex(t, text), encode(t, m))
		}
	})
}

func TestUnknownAlternativesAreKeptAndUnknownAdditionsSkipped(t *testing.T) {
	cancel := &s1ap.HandoverCancel{Cause: s1ap.Cause{Extra: &ie.Extra{Alternative: &ie.UnknownAlternative{Index: 2, Value: []byte{7}}}}}
	pdu := split(ie.S1AP, encode(t, cancel))
	require.Equal(t, unhex(t, "82 01 07"), pdu.ies[2].Value)
	m, err := pdu.decode()
	require.NoError(t, err)
	require.Equal(t, []ie.Problem{ie.UnknownValue}, problems(m))
	require.Equal(t, cancel.Cause, m.(*s1ap.HandoverCancel).Cause)

	var container ngap.TargetNGRANNodeToSourceNGRANNodeTransparentContainer
	require.NoError(t, container.UnmarshalBinary(unhex(t, "80 01 aa 0540 01 bb 02 ccdd"))) // three additions, two present
	require.Equal(t, unhex(t, "00 01 aa"), encode(t, &container))
}
