package ng_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

func TestStatusSplitsEachCountAndReachesTheTarget(t *testing.T) {
	received := new(ie.Bits(0b101, 3))
	short, long := procedure.Count{Value: 0xfedcba98, SNBits: 12}, procedure.Count{Value: 0xfedcba98, SNBits: 18}
	bearers := []procedure.BearerStatus{
		{ID: 1, Uplink: short, Downlink: long, Received: received, EndMarkers: procedure.FlowsOf(6)},
		{ID: 2, Uplink: long, Downlink: short, Received: received},
	}
	n := trial{ue: twoDRBs}.prepared(t)
	require.NoError(t, n.RAN[tn.A].TransferStatus(n.Now, n.atSource, procedure.Status{Bearers: bearers}))
	n.Run()

	in12, in18 := ngap.COUNTValueForPDCPSN12{PDCPSN12: 0xa98, HFNPDCPSN12: 0xfedcb}, ngap.COUNTValueForPDCPSN18{PDCPSN18: 0xba98, HFNPDCPSN18: 0x3fb7}
	assert.Equal(t, ngap.DRBsSubjectToStatusTransferList{{
		DRBID: 1, OldAssociatedQosFlowListULendmarkerexpected: ngap.AssociatedQosFlowList{{QosFlowIdentifier: 6}},
		DRBStatusUL: ngap.DRBStatusUL{DRBStatusUL12: &ngap.DRBStatusUL12{ULCOUNTValue: in12, ReceiveStatusOfULPDCPSDUs: received}},
		DRBStatusDL: ngap.DRBStatusDL{DRBStatusDL18: &ngap.DRBStatusDL18{DLCOUNTValue: in18}},
	}, {
		DRBID:       2,
		DRBStatusUL: ngap.DRBStatusUL{DRBStatusUL18: &ngap.DRBStatusUL18{ULCOUNTValue: in18, ReceiveStatusOfULPDCPSDUs: received}},
		DRBStatusDL: ngap.DRBStatusDL{DRBStatusDL12: &ngap.DRBStatusDL12{DLCOUNTValue: in12}},
	}}, tn.Sent[*ngap.DownlinkRANStatusTransfer](n.Net).RANStatusTransferTransparentContainer.DRBsSubjectToStatusTransferList)
	assert.Equal(t, bearers, tn.Last[*procedure.StatusReceived](n.Net, tn.B).Bearers)
}

func TestEarlyStatusReachesTheTarget(t *testing.T) {
	for name, c := range map[string]struct {
		trial
		bearer  uint8
		lengths []uint8
	}{"NG": {trial{}, 1, []uint8{12, 18}}, "S1": {overS1, 5, []uint8{12, 15, 18}}} {
		t.Run(name, func(t *testing.T) {
			c.decision = withDAPS(c.bearer)
			for _, bits := range c.lengths {
				n := c.prepared(t)
				for _, stage := range []procedure.Stage{procedure.StageFirstDownlink, procedure.StageDiscard} {
					status := procedure.Status{Stage: stage, Bearers: []procedure.BearerStatus{{ID: c.bearer, Downlink: procedure.Count{Value: 0xfedcba98, SNBits: bits}}}}
					require.NoError(t, n.RAN[n.from].TransferStatus(n.Now, n.atSource, status))
					n.Run()
					assert.Equal(t, status, tn.Last[*procedure.StatusReceived](n.Net, n.to).Status)
				}
			}
		})
	}
}

func TestAStatusWithoutAPreparedHandoverIsIgnored(t *testing.T) {
	done := trial{}.prepared(t)
	require.NoError(t, done.RAN[tn.A].TransferStatus(done.Now, done.atSource, tn.Status(procedure.StageFinal, 1)))
	done.Run()
	status := tn.Sent[*ngap.DownlinkRANStatusTransfer](done.Net)

	n := trial{}.attach(t)
	require.NoError(t, n.begin())
	n.Run()
	require.Equal(t, done.plan().UE.Connection, n.plan().UE.Connection)
	n.Inject(tn.AMF, tn.B, status)
	status.AMFUENGAPID, status.RANUENGAPID = 1001, 1
	n.Inject(tn.AMF, tn.A, status)
	assert.Empty(t, n.InFlight())
	assert.Empty(t, tn.Events[*procedure.StatusReceived](n.Net, tn.A))
	assert.Empty(t, tn.Events[*procedure.StatusReceived](n.Net, tn.B))
}
