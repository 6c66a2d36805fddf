package procedure

import (
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// The causes that the procedures give or act on. Any other is reached through
// [CauseFromNGAP], [CauseFromXnAP] or [CauseFromS1AP].
const (
	CauseUnspecified Cause = iota
	CauseRadioReasons
	CauseTimeCritical
	CauseResourceOptimisation
	CauseReduceLoad
	CauseSuccessfulHandover
	CauseHandoverCancelled
	CausePreparationExpiry // TNGRELOCprep, TXnRELOCprep or TS1RELOCprep
	CauseXnOverallExpiry   // TXnRELOCoverall
	CauseOverallExpiry     // TNGRELOCoverall or TS1RELOCoverall
	CauseFailureInTarget
	CauseTargetNotAllowed
	CauseCellNotAvailable
	CauseUnknownTarget
	CauseUnknownGUAMI
	CauseNoRadioResources
	CauseAlgorithmsNotSupported
	CauseNPNAccessDenied
	CauseCAGOnlyAccessDenied
	CauseInvalidCSG
	CauseSliceNotSupported
	CauseInvalidQoS
	CauseIntegrityNotPossible // on the user plane
	CauseCipheringNotPossible // on the user plane
	CauseUnknownSession
	CauseRepeatedSession
	CauseRepeatedFlow
	CauseUnknownID      // the receiver's own identifier of the UE
	CauseUnknownENBID   // the same at an eNB
	CauseInconsistentID // the sender's identifier of the UE
	CauseOtherProcedure
	CauseIntraSystemHandover // has been triggered
	CauseInterSystemHandover // has been triggered
	CauseXnHandover          // has been triggered
	CauseRadioLinkLost
	CauseContextNotKnown
	CauseIntegrityFailure // a wrong MAC-I
	CauseContextKept
	CauseContextTransfer
	CauseNormalRelease
	CauseTransportUnavailable // also a lost peer
	CauseTransferSyntaxError
	CauseSyntaxErrorReject
	CauseSyntaxErrorNotify
	CauseFalselyConstructed
	CauseWrongState
	CauseSemanticError
	CauseOverload
)

// causes spells each cause in the three protocols. Where a protocol lacks one,
// its column repeats the nearest earlier row's, so that reading finds that row.
var causes = [...]struct {
	name       string
	ng, xn, s1 code
}{
	CauseUnspecified: {"unspecified",
		radio | code(ngap.CauseRadioNetworkUnspecified),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseRadioReasons: {"radio-reasons",
		radio | code(ngap.CauseRadioNetworkHandoverDesirableForRadioReason),
		radio | code(xnap.CauseRadioNetworkLayerHandoverDesirableForRadioReasons),
		radio | code(s1ap.CauseRadioNetworkHandoverDesirableForRadioReason)},
	CauseTimeCritical: {"time-critical",
		radio | code(ngap.CauseRadioNetworkTimeCriticalHandover),
		radio | code(xnap.CauseRadioNetworkLayerTimeCriticalHandover),
		radio | code(s1ap.CauseRadioNetworkTimeCriticalHandover)},
	CauseResourceOptimisation: {"resource-optimisation",
		radio | code(ngap.CauseRadioNetworkResourceOptimisationHandover),
		radio | code(xnap.CauseRadioNetworkLayerResourceOptimisationHandover),
		radio | code(s1ap.CauseRadioNetworkResourceOptimisationHandover)},
	CauseReduceLoad: {"reduce-load",
		radio | code(ngap.CauseRadioNetworkReduceLoadInServingCell),
		radio | code(xnap.CauseRadioNetworkLayerReduceLoadInServingCell),
		radio | code(s1ap.CauseRadioNetworkReduceLoadInServingCell)},
	CauseSuccessfulHandover: {"successful-handover",
		radio | code(ngap.CauseRadioNetworkSuccessfulHandover),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkSuccessfulHandover)},
	CauseHandoverCancelled: {"handover-cancelled",
		radio | code(ngap.CauseRadioNetworkHandoverCancelled),
		radio | code(xnap.CauseRadioNetworkLayerProcedureCancelled),
		radio | code(s1ap.CauseRadioNetworkHandoverCancelled)},
	CausePreparationExpiry: {"preparation-expiry",
		radio | code(ngap.CauseRadioNetworkTngrelocprepExpiry),
		radio | code(xnap.CauseRadioNetworkLayerTXnRELOCprepExpiry),
		radio | code(s1ap.CauseRadioNetworkTS1relocprepExpiry)},
	CauseXnOverallExpiry: {"xn-overall-expiry",
		radio | code(ngap.CauseRadioNetworkTxnrelocoverallExpiry),
		radio | code(xnap.CauseRadioNetworkLayerTXnRELOCoverallExpiry),
		radio | code(s1ap.CauseRadioNetworkTx2relocoverallExpiry)},
	CauseOverallExpiry: {"overall-expiry",
		radio | code(ngap.CauseRadioNetworkTngrelocoverallExpiry),
		radio | code(xnap.CauseRadioNetworkLayerTXnRELOCoverallExpiry),
		radio | code(s1ap.CauseRadioNetworkTS1relocoverallExpiry)},
	CauseFailureInTarget: {"failure-in-target",
		radio | code(ngap.CauseRadioNetworkHOFailureInTarget5GCNGRANNodeOrTargetSystem),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkHOFailureInTargetEPCENBOrTargetSystem)},
	CauseTargetNotAllowed: {"target-not-allowed",
		radio | code(ngap.CauseRadioNetworkHOTargetNotAllowed),
		radio | code(xnap.CauseRadioNetworkLayerHandoverTargetNotAllowed),
		radio | code(s1ap.CauseRadioNetworkHOTargetNotAllowed)},
	CauseCellNotAvailable: {"cell-not-available",
		radio | code(ngap.CauseRadioNetworkCellNotAvailable),
		radio | code(xnap.CauseRadioNetworkLayerCellNotAvailable),
		radio | code(s1ap.CauseRadioNetworkCellNotAvailable)},
	CauseUnknownTarget: {"unknown-target",
		radio | code(ngap.CauseRadioNetworkUnknownTargetID),
		radio | code(xnap.CauseRadioNetworkLayerCellNotAvailable),
		radio | code(s1ap.CauseRadioNetworkUnknownTargetID)},
	CauseUnknownGUAMI: {"unknown-guami",
		radio | code(ngap.CauseRadioNetworkUnspecified),
		radio | code(xnap.CauseRadioNetworkLayerUnknownGUAMIID),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseNoRadioResources: {"no-radio-resources",
		radio | code(ngap.CauseRadioNetworkNoRadioResourcesAvailableInTargetCell),
		radio | code(xnap.CauseRadioNetworkLayerNoRadioResourcesAvailableInTargetCell),
		radio | code(s1ap.CauseRadioNetworkNoRadioResourcesAvailableInTargetCell)},
	CauseAlgorithmsNotSupported: {"algorithms-not-supported",
		radio | code(ngap.CauseRadioNetworkEncryptionAndOrIntegrityProtectionAlgorithmsNotSupported),
		radio | code(xnap.CauseRadioNetworkLayerEncryptionAndOrIntegrityProtectionAlgorithmsNotSupported),
		radio | code(s1ap.CauseRadioNetworkEncryptionAndOrIntegrityProtectionAlgorithmsNotSupported)},
	CauseNPNAccessDenied: {"npn-access-denied",
		radio | code(ngap.CauseRadioNetworkNPNAccessDenied),
		radio | code(xnap.CauseRadioNetworkLayerNPNAccessDenied),
		radio | code(s1ap.CauseRadioNetworkHOTargetNotAllowed)},
	CauseCAGOnlyAccessDenied: {"cag-only-access-denied",
		radio | code(ngap.CauseRadioNetworkCAGOnlyAccessDenied),
		radio | code(xnap.CauseRadioNetworkLayerNPNAccessDenied),
		radio | code(s1ap.CauseRadioNetworkHOTargetNotAllowed)},
	CauseInvalidCSG: {"invalid-csg",
		radio | code(ngap.CauseRadioNetworkHOTargetNotAllowed),
		radio | code(xnap.CauseRadioNetworkLayerHandoverTargetNotAllowed),
		radio | code(s1ap.CauseRadioNetworkInvalidCSGId)},
	CauseSliceNotSupported: {"slice-not-supported",
		radio | code(ngap.CauseRadioNetworkSliceNotSupported),
		radio | code(xnap.CauseRadioNetworkLayerSliceNotSupportedByNGRAN),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseInvalidQoS: {"invalid-qos",
		radio | code(ngap.CauseRadioNetworkInvalidQoSCombination),
		radio | code(xnap.CauseRadioNetworkLayerInvalidQoSCombination),
		radio | code(s1ap.CauseRadioNetworkInvalidQoSCombination)},
	CauseIntegrityNotPossible: {"integrity-not-possible",
		radio | code(ngap.CauseRadioNetworkUpIntegrityProtectionNotPossible),
		radio | code(xnap.CauseRadioNetworkLayerUpIntegrityProtectionNotPossible),
		radio | code(s1ap.CauseRadioNetworkUpIntegrityProtectionNotPossible)},
	CauseCipheringNotPossible: {"ciphering-not-possible",
		radio | code(ngap.CauseRadioNetworkUpConfidentialityProtectionNotPossible),
		radio | code(xnap.CauseRadioNetworkLayerUpConfidentialityProtectionNotPossible),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseUnknownSession: {"unknown-session",
		radio | code(ngap.CauseRadioNetworkUnknownPDUSessionID),
		radio | code(xnap.CauseRadioNetworkLayerUnknownPDUSessionID),
		radio | code(s1ap.CauseRadioNetworkUnknownERABID)},
	CauseRepeatedSession: {"repeated-session",
		radio | code(ngap.CauseRadioNetworkMultiplePDUSessionIDInstances),
		radio | code(xnap.CauseRadioNetworkLayerMultiplePDUSessionIDInstances),
		radio | code(s1ap.CauseRadioNetworkMultipleERABIDInstances)},
	CauseRepeatedFlow: {"repeated-flow",
		radio | code(ngap.CauseRadioNetworkMultipleQoSFlowIDInstances),
		radio | code(xnap.CauseRadioNetworkLayerMultipleQoSFlowIDInstances),
		radio | code(s1ap.CauseRadioNetworkMultipleERABIDInstances)},
	CauseUnknownID: {"unknown-id",
		radio | code(ngap.CauseRadioNetworkUnknownLocalUENGAPID),
		radio | code(xnap.CauseRadioNetworkLayerUnknownLocalNGRANNodeUEXnAPID),
		radio | code(s1ap.CauseRadioNetworkUnknownMMEUES1apID)},
	CauseUnknownENBID: {"unknown-enb-id",
		radio | code(ngap.CauseRadioNetworkUnknownLocalUENGAPID),
		radio | code(xnap.CauseRadioNetworkLayerUnknownLocalNGRANNodeUEXnAPID),
		radio | code(s1ap.CauseRadioNetworkUnknownENBUES1apID)},
	CauseInconsistentID: {"inconsistent-id",
		radio | code(ngap.CauseRadioNetworkInconsistentRemoteUENGAPID),
		radio | code(xnap.CauseRadioNetworkLayerInconsistentRemoteNGRANNodeUEXnAPID),
		radio | code(s1ap.CauseRadioNetworkUnknownPairUES1apID)},
	CauseOtherProcedure: {"other-procedure",
		radio | code(ngap.CauseRadioNetworkInteractionWithOtherProcedure),
		radio | code(xnap.CauseRadioNetworkLayerProcedureCancelled),
		radio | code(s1ap.CauseRadioNetworkInteractionWithOtherProcedure)},
	CauseIntraSystemHandover: {"intra-system-handover",
		radio | code(ngap.CauseRadioNetworkNGIntraSystemHandoverTriggered),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkS1IntraSystemHandoverTriggered)},
	CauseInterSystemHandover: {"inter-system-handover",
		radio | code(ngap.CauseRadioNetworkNGInterSystemHandoverTriggered),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkS1InterSystemHandoverTriggered)},
	CauseXnHandover: {"xn-handover",
		radio | code(ngap.CauseRadioNetworkXnHandoverTriggered),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkX2HandoverTriggered)},
	CauseRadioLinkLost: {"radio-link-lost",
		radio | code(ngap.CauseRadioNetworkRadioConnectionWithUELost),
		radio | code(xnap.CauseRadioNetworkLayerRadioConnectionWithUELost),
		radio | code(s1ap.CauseRadioNetworkRadioConnectionWithUELost)},
	CauseContextNotKnown: {"context-not-known",
		radio | code(ngap.CauseRadioNetworkUnspecified),
		radio | code(xnap.CauseRadioNetworkLayerUEContextIDNotKnown),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseIntegrityFailure: {"integrity-failure",
		radio | code(ngap.CauseRadioNetworkUnspecified),
		radio | code(xnap.CauseRadioNetworkLayerCPIntegrityProtectionFailure),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseContextKept: {"context-kept",
		radio | code(ngap.CauseRadioNetworkUnspecified),
		radio | code(xnap.CauseRadioNetworkLayerNonRelocationOfContext),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseContextTransfer: {"context-transfer",
		radio | code(ngap.CauseRadioNetworkUEContextTransfer),
		radio | code(xnap.CauseRadioNetworkLayerUnspecified),
		radio | code(s1ap.CauseRadioNetworkUnspecified)},
	CauseNormalRelease: {"normal-release",
		nas | code(ngap.CauseNasNormalRelease),
		radio | code(xnap.CauseRadioNetworkLayerNormalRelease),
		nas | code(s1ap.CauseNasNormalRelease)},
	CauseTransportUnavailable: {"transport-unavailable",
		transport | code(ngap.CauseTransportTransportResourceUnavailable),
		transport | code(xnap.CauseTransportLayerTransportResourceUnavailable),
		transport | code(s1ap.CauseTransportTransportResourceUnavailable)},
	CauseTransferSyntaxError: {"transfer-syntax-error",
		protocol | code(ngap.CauseProtocolTransferSyntaxError),
		protocol | code(xnap.CauseProtocolTransferSyntaxError),
		protocol | code(s1ap.CauseProtocolTransferSyntaxError)},
	CauseSyntaxErrorReject: {"syntax-error-reject",
		protocol | code(ngap.CauseProtocolAbstractSyntaxErrorReject),
		protocol | code(xnap.CauseProtocolAbstractSyntaxErrorReject),
		protocol | code(s1ap.CauseProtocolAbstractSyntaxErrorReject)},
	CauseSyntaxErrorNotify: {"syntax-error-notify",
		protocol | code(ngap.CauseProtocolAbstractSyntaxErrorIgnoreAndNotify),
		protocol | code(xnap.CauseProtocolAbstractSyntaxErrorIgnoreAndNotify),
		protocol | code(s1ap.CauseProtocolAbstractSyntaxErrorIgnoreAndNotify)},
	CauseFalselyConstructed: {"falsely-constructed",
		protocol | code(ngap.CauseProtocolAbstractSyntaxErrorFalselyConstructedMessage),
		protocol | code(xnap.CauseProtocolAbstractSyntaxErrorFalselyConstructedMessage),
		protocol | code(s1ap.CauseProtocolAbstractSyntaxErrorFalselyConstructedMessage)},
	CauseWrongState: {"wrong-state",
		protocol | code(ngap.CauseProtocolMessageNotCompatibleWithReceiverState),
		protocol | code(xnap.CauseProtocolMessageNotCompatibleWithReceiverState),
		protocol | code(s1ap.CauseProtocolMessageNotCompatibleWithReceiverState)},
	CauseSemanticError: {"semantic-error",
		protocol | code(ngap.CauseProtocolSemanticError),
		protocol | code(xnap.CauseProtocolSemanticError),
		protocol | code(s1ap.CauseProtocolSemanticError)},
	CauseOverload: {"overload",
		misc | code(ngap.CauseMiscControlProcessingOverload),
		misc | code(xnap.CauseMiscControlProcessingOverload),
		misc | code(s1ap.CauseMiscControlProcessingOverload)},
}
