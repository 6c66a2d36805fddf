package translate

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

var tmgi = [6]byte{0, 0, 1, 0x00, 0xf1, 0x10}

func xnActiveMBSSession() *xnap.ActiveMBSSessionInformation {
	return &xnap.ActiveMBSSessionInformation{
		MBSQoSFlowsToAddList: xnap.MBSQoSFlowsToAddList{{MBSQosFlowIdentifier: 1, MBSQosFlowLevelQosParameters: *xnFlow()}},
		MBSMappingandDataForwardingRequestInfofromSource: xnap.MBSMappingandDataForwardingRequestInfofromSource{{
			MRBID: 2, MBSQoSFlowList: xnap.MBSQoSFlowList{1},
			MRBProgressInformation: &xnap.MRBProgressInformation{PDCPSN12: new(xnap.MRBProgressInformationPDCPSN12(3))},
		}},
	}
}

func TestActiveMBSSessions(t *testing.T) {
	same(t, MBSActiveSessionInformationSourcetoTargetListToXn, MBSActiveSessionInformationSourcetoTargetListToNG,
		ngap.MBSActiveSessionInformationSourcetoTargetList{{
			MBSSessionID:             ngap.MBSSessionID{TMGI: tmgi},
			MBSQoSFlowsToBeSetupList: ngap.MBSQoSFlowsToBeSetupList{{MBSqosFlowIdentifier: 1, MBSqosFlowLevelQosParameters: *ngFlow()}},
			MBSMappingandDataForwardingRequestList: ngap.MBSMappingandDataForwardingRequestList{{
				MRBID: 2, MBSQoSFlowList: ngap.MBSQoSFlowList{1},
				MRBProgressInformation: &ngap.MRBProgressInformation{PDCPSNLength12: new(ngap.MRBProgressInformationPDCPSNLength12(3))},
			}},
		}},
		xnap.MBSSessionInformationList{{MBSSessionID: xnap.MBSSessionID{TMGI: tmgi}, ActiveMBSSessioInformation: xnActiveMBSSession()}})
	assert.Nil(t, MBSActiveSessionInformationSourcetoTargetListToNG(xnap.MBSSessionInformationList{{}}), "joined, but not active")
}

func TestMBSForwarding(t *testing.T) {
	same(t, MBSActiveSessionInformationTargettoSourceListToXn, MBSActiveSessionInformationTargettoSourceListToNG,
		ngap.MBSActiveSessionInformationTargettoSourceList{{MBSDataForwardingResponseMRBList: ngap.MBSDataForwardingResponseMRBList{{
			MRBID: 2, DLForwardingUPTNLInformation: ngap.NewUPTransportLayerInformation(tunnel),
			MRBProgressInformation: &ngap.MRBProgressInformation{PDCPSNLength18: new(ngap.MRBProgressInformationPDCPSNLength18(3))},
		}}}},
		xnap.MBSSessionInformationResponseList{{MBSDataForwardingResponseInfofromTarget: xnap.MBSDataForwardingResponseInfofromTarget{{
			MRBID: 2, DlForwardingUPTNL: xnap.NewUPTransportLayerInformation(tunnel),
			MRBProgressInformation: &xnap.MRBProgressInformation{PDCPSN18: new(xnap.MRBProgressInformationPDCPSN18(3))},
		}}}})
}

func TestJoinedMBSSessions(t *testing.T) {
	public, private := xnap.MBSSessionID{TMGI: tmgi}, xnap.MBSSessionID{TMGI: tmgi, NID: new(xnap.NID(7))}
	joined := ngap.MBSSessionSetupRequestList{
		{
			MBSSessionID:                         ngap.MBSSessionID{TMGI: tmgi},
			MBSAreaSessionID:                     new(ngap.MBSAreaSessionID(4)),
			MBSAssistanceInformation:             new(ngap.MBSAssistanceInformationTrue),
			AssociatedMBSQosFlowSetupRequestList: ngap.AssociatedMBSQosFlowSetupRequestList{{MBSQosFlowIdentifier: 1, AssociatedUnicastQosFlowIdentifier: 5}},
		},
		{MBSSessionID: ngap.MBSSessionID{TMGI: tmgi, NID: new(ngap.NID(7))}},
	}
	associated := MBSSessionSetupRequestListToXn(joined)
	assert.Equal(t, xnap.MBSSessionAssociatedInformation{{
		MBSSessionID:              public,
		AssociatedQoSFlowInfoList: xnap.AssociatedQoSFlowInfoList{{MBSQoSFlowIdentifier: 1, AssociatedUnicastQoSFlowIdentifier: 5}},
	}}, associated)

	all := AddJoinedMBSSessions(xnap.MBSSessionInformationList{{MBSSessionID: public, ActiveMBSSessioInformation: xnActiveMBSSession()}}, joined)
	assert.Equal(t, xnap.MBSSessionInformationList{
		{
			MBSSessionID:               public,
			ActiveMBSSessioInformation: xnActiveMBSSession(),
			MBSAreaSessionID:           new(xnap.MBSAreaSessionID(4)),
			MBSAssistanceInformation:   new(xnap.MBSAssistanceInformationTrue),
		},
		{MBSSessionID: private},
	}, all)
	assert.Len(t, AddJoinedMBSSessions(all, joined), 2, "each session is entered once")
	assert.Equal(t, joined[:1], JoinedMBSSessionsToNG(associated, all))

	assert.Nil(t, AddJoinedMBSSessions(nil, nil))
	assert.Len(t, AddJoinedMBSSessions(make(xnap.MBSSessionInformationList, 256), joined), 256)
}
