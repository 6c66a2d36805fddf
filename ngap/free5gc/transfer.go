package free5gc

import "github.com/free5gc/ngap/ngapType"

// Transfer is any transfer or container that both free5GC and package ngap have.
type Transfer interface {
	ngapType.HandoverCommandTransfer |
		ngapType.HandoverPreparationUnsuccessfulTransfer |
		ngapType.HandoverRequestAcknowledgeTransfer |
		ngapType.HandoverRequiredTransfer |
		ngapType.HandoverResourceAllocationUnsuccessfulTransfer |
		ngapType.LastVisitedNGRANCellInformation |
		ngapType.MobilityRestrictionList |
		ngapType.PDUSessionResourceModifyConfirmTransfer |
		ngapType.PDUSessionResourceModifyIndicationTransfer |
		ngapType.PDUSessionResourceModifyIndicationUnsuccessfulTransfer |
		ngapType.PDUSessionResourceModifyRequestTransfer |
		ngapType.PDUSessionResourceModifyResponseTransfer |
		ngapType.PDUSessionResourceModifyUnsuccessfulTransfer |
		ngapType.PDUSessionResourceNotifyReleasedTransfer |
		ngapType.PDUSessionResourceNotifyTransfer |
		ngapType.PDUSessionResourceReleaseCommandTransfer |
		ngapType.PDUSessionResourceReleaseResponseTransfer |
		ngapType.PDUSessionResourceSetupRequestTransfer |
		ngapType.PDUSessionResourceSetupResponseTransfer |
		ngapType.PDUSessionResourceSetupUnsuccessfulTransfer |
		ngapType.PathSwitchRequestAcknowledgeTransfer |
		ngapType.PathSwitchRequestSetupFailedTransfer |
		ngapType.PathSwitchRequestTransfer |
		ngapType.PathSwitchRequestUnsuccessfulTransfer |
		ngapType.RANStatusTransferTransparentContainer |
		ngapType.SONConfigurationTransfer |
		ngapType.SecondaryRATDataUsageReportTransfer |
		ngapType.SourceNGRANNodeToTargetNGRANNodeTransparentContainer |
		ngapType.TargetNGRANNodeToSourceNGRANNodeTransparentContainer
}
