package ng_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
)

// The transfers here are no valid encodings, so they arrive only if the AMF never reads them.
func TestAMFRelaysEachSessionsTransfersUnread(t *testing.T) {
	n := trial{wire: on(func(m *ngap.HandoverRequired) {
		m.SourceToTargetTransparentContainer = []byte("source")
		for i := range m.PDUSessionResourceListHORqd {
			m.PDUSessionResourceListHORqd[i].HandoverRequiredTransfer.Bytes = fmt.Append(nil, "required ", i+1)
		}
	})}.attach(t)
	n.Slow[tn.AMF] = true
	// answer lets the second SMF answer first, and checks that the AMF waits for both.
	answer := func(prefix string) (asked []string) {
		requests := tn.Events[*procedure.SessionRequest](n.Net, tn.AMF)
		for _, r := range slices.Backward(requests[len(requests)-2:]) {
			assert.Empty(t, n.InFlight())
			asked = append(asked, fmt.Sprintf("%s: %s", r, r.Transfer))
			require.NoError(t, n.Core[tn.AMF].Answer(n.Now, r, procedure.SessionAnswer{Transfer: fmt.Append(nil, prefix, r.Session)}))
		}
		return asked
	}
	n.prepare()
	assert.Equal(t, []string{"session 2: prepare: required 2", "session 1: prepare: required 1"}, answer("setup "))

	request := n.Take("HandoverRequest").Message.(*ngap.HandoverRequest)
	assert.Equal(t, "source", string(request.SourceToTargetTransparentContainer))
	require.Len(t, request.PDUSessionResourceSetupListHOReq, 2)
	for i, item := range request.PDUSessionResourceSetupListHOReq {
		assert.Equal(t, fmt.Sprint("setup ", i+1), string(item.HandoverRequestTransfer.Bytes))
		assert.Equal(t, n.atCore.Sessions[i].Slice, item.SNSSAI.Value())
	}
	acknowledge := &ngap.HandoverRequestAcknowledge{AMFUENGAPID: request.AMFUENGAPID, RANUENGAPID: 9, TargetToSourceTransparentContainer: []byte("target"),
		PDUSessionResourceAdmittedList:           ngap.PDUSessionResourceAdmittedList{{PDUSessionID: 1}},
		PDUSessionResourceFailedToSetupListHOAck: ngap.PDUSessionResourceFailedToSetupListHOAck{{PDUSessionID: 2}}}
	acknowledge.PDUSessionResourceAdmittedList[0].HandoverRequestAcknowledgeTransfer.Bytes = []byte("yes")
	acknowledge.PDUSessionResourceFailedToSetupListHOAck[0].HandoverResourceAllocationUnsuccessfulTransfer.Bytes = []byte("no")
	n.Inject(tn.B, tn.AMF, acknowledge)
	assert.Equal(t, []string{"session 2: refused: no", "session 1: admitted: yes"}, answer("command "))

	command := tn.Sent[*ngap.HandoverCommand](n.Net)
	assert.Equal(t, "target", string(command.TargetToSourceTransparentContainer))
	require.Len(t, command.PDUSessionResourceHandoverList, 1)
	assert.Equal(t, "command 1", string(command.PDUSessionResourceHandoverList[0].HandoverCommandTransfer.Bytes))
	require.Len(t, command.PDUSessionResourceToReleaseListHOCmd, 1)
	assert.Equal(t, "command 2", string(command.PDUSessionResourceToReleaseListHOCmd[0].HandoverPreparationUnsuccessfulTransfer.Bytes))
}

func TestASessionThatTheCoreRefusesIsNotRequested(t *testing.T) {
	n := trial{}.attach(t)
	n.atCore.Sessions = n.atCore.Sessions[1:]
	n.prepare()
	assert.Equal(t, []uint8{2}, sessionIDs(n.plan().UE))
	assert.Equal(t, []procedure.Loss{{Session: 1, Cause: procedure.CauseUnknownSession}}, n.told().Lost)

	n = trial{}.attach(t)
	n.Slow[tn.AMF] = true
	for _, r := range tn.Events[*procedure.SessionRequest](n.prepare().Net, tn.AMF) {
		require.NoError(t, n.Core[tn.AMF].Answer(n.Now, r, procedure.SessionAnswer{Refused: true}))
	}
	assert.Equal(t, []string{"HandoverRequired", "HandoverPreparationFailure"}, n.Names())
	assert.Equal(t, procedure.CauseFailureInTarget, n.causeOf("HandoverPreparationFailure"))
}

func TestCoreRefusesATypeThatDoesNotFitTheTarget(t *testing.T) {
	for _, tr := range []trial{
		{wire: on(func(m *ngap.HandoverRequired) { m.HandoverType = ngap.HandoverTypeFiveGSToEPS })},
		{from: tn.E, wire: on(func(m *s1ap.HandoverRequired) { m.HandoverType = s1ap.HandoverTypeIntraLTE })},
	} {
		assert.Equal(t, procedure.CauseSemanticError, tr.prepared(t).causeOf("HandoverPreparationFailure"))
	}
}

func TestCoreMakesTheSelectedPLMNTheServingOne(t *testing.T) {
	for _, tr := range withinASystem {
		tr.target = func(c *procedure.Config) { c.Cells[0].PLMNs = []ie.PLMN{tn.PLMN, otherPLMN} }
		tr.decision = func(h *procedure.Handover) { h.Target.Cell.PLMN = otherPLMN }
		tr.ue = func(ue *procedure.UE) {
			ue.FiveGS.Restrictions = &ngap.MobilityRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}}
			ue.EPS.Restrictions = &s1ap.HandoverRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}}
		}
		n := tr.prepared(t)
		ue, _ := n.complete()
		assert.Equal(t, otherPLMN, ue.Cell.PLMN)
		require.NoError(t, n.RAN[n.to].Handover(n.Now, ue, tn.To(n.from)), "the old one is now an equivalent")
	}
}

func TestAnotherAMFTakesTheUEOverByHandOff(t *testing.T) {
	n := trial{to: tn.D, ue: func(ue *procedure.UE) { ue.FiveGS.GUAMI.Region = 9 }}.prepared(t)
	require.NoError(t, n.RAN[tn.A].TransferStatus(n.Now, n.atSource, tn.Status(procedure.StageFinal, 1)))
	n.deliver()
	ue, _ := n.complete()
	assert.Equal(t, []string{
		"HandoverRequired", "RelocationRequest", "HandoverRequest", "HandoverRequestAcknowledge", "RelocationResponse", "HandoverCommand",
		"UplinkRANStatusTransfer", "RelocationStatus", "DownlinkRANStatusTransfer",
		"HandoverNotify", "RelocationEnd", "UEContextReleaseCommand", "UEContextReleaseComplete",
	}, n.Names())
	assert.Equal(t, tn.GUAMI, ue.FiveGS.GUAMI, "the new AMF's own")
	assert.Empty(t, tn.Events[*procedure.SessionRequest](n.Net, tn.AMF), "the new AMF asks the SMFs")
	assert.Equal(t, []procedure.Peer{tn.D, tn.AMF2}, n.Holders())
}

func TestARefusalCrossesAHandOff(t *testing.T) {
	n := trial{to: tn.D, target: asCAGCell}.prepared(t)
	assert.Equal(t, procedure.CauseNPNAccessDenied, n.causeOf("HandoverPreparationFailure"))
	assert.Equal(t, []uint32{17, 18}, n.RAN[tn.A].Admission().CAGs(tn.Cell(tn.D).Cell))

	for _, tr := range []trial{toEPS, to5GS} {
		tr.target = func(c *procedure.Config) { c.Integrity = []ie.Integrity{ie.NIA3} }
		tr.ue = func(ue *procedure.UE) {
			ue.Security.Capabilities.NRIntegrity, ue.Security.Capabilities.EUTRAIntegrity = ie.AlgorithmsOf(ie.NIA2), ie.AlgorithmsOf(ie.NIA2)
		}
		n = tr.prepared(t)
		assert.Equal(t, procedure.CauseAlgorithmsNotSupported, n.causeOf("HandoverPreparationFailure"))
		assert.Equal(t, []procedure.Peer{n.from, tn.CoreOf(n.from)}, n.Holders())
	}
}

func TestAMFsHostGetsWhatTheReleaseCompleteAdds(t *testing.T) {
	location := ngap.UserLocationInformation{UserLocationInformationNR: &ngap.UserLocationInformationNR{NRCGI: *ngap.NewNGRANCGI(tn.Cell(tn.A).Cell).NRCGI}}
	n := trial{wire: on(func(m *ngap.UEContextReleaseComplete) { m.UserLocationInformation = &location })}.prepared(t)
	n.complete()
	m := tn.Last[*procedure.Unhandled](n.Net, tn.AMF).Message.(*ngap.UEContextReleaseComplete)
	assert.Equal(t, &location, m.UserLocationInformation)
	assert.Equal(t, ngap.PDUSessionResourceListCxtRelCpl{{PDUSessionID: 1}, {PDUSessionID: 2}}, m.PDUSessionResourceListCxtRelCpl)
}
