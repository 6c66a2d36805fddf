package procedure

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// FiveGS is the part of a context that only 5GS has. The machines store it and
// pass it on; acting on it (tracing, reporting, sidelink) is the host's work.
// It has NGAP's types, also when it came over Xn.
type FiveGS struct {
	GUAMI ie.GUAMI
	// AMFAddress is the AMF's end of the association, for an Xn target. Without
	// it, 0.0.0.0 is sent.
	AMFAddress ie.TransportAddress
	// AllowedSlices is the allowed NSSAI. An AMF that has none sends its sessions' slices.
	AllowedSlices          ngap.AllowedNSSAI
	PartiallyAllowedSlices ngap.PartiallyAllowedNSSAI
	SliceBitRates          ngap.UESliceMaximumBitRateList
	Restrictions           *ngap.MobilityRestrictionList
	IndexToRFSP            *ngap.IndexToRFSP
	MaskedIMEISV           *ngap.MaskedIMEISV
	RadioCapabilityID      ngap.UERadioCapabilityID

	Trace              *ngap.TraceActivation
	MDTPLMNs           ngap.MDTPLMNList
	QoE                *ngap.QMCConfigInfo
	LocationReporting  *ngap.LocationReportingRequestType
	HistoryFromUE      *ngap.UEHistoryInformationFromTheUE
	InactiveAssistance *ngap.CoreNetworkAssistanceInformationForInactive
	InactiveReport     *ngap.RRCInactiveTransitionReportRequest
	// MobilityInformation is the last Xn source's own note. It is not passed on.
	MobilityInformation *xnap.MobilityInformation

	VoiceFallback         *ngap.RedirectionVoiceFallback
	SRVCC                 *ngap.SRVCCOperationPossible
	RANTuning             *ngap.CNAssistedRANTuning
	Differentiation       *ngap.UEDifferentiationInfo
	CoverageRestriction   *ngap.EnhancedCoverageRestriction
	CEModeB               *ngap.CEmodeBrestricted
	UserPlaneCIoT         *ngap.UEUPCIoTSupport
	ExtendedConnectedTime *ngap.ExtendedConnectedTime
	TimeSynchronisation   *ngap.TimeSyncAssistanceInfo
	IAB                   *ngap.IABAuthorized
	MobileIAB             *ngap.MobileIABAuthorized
	NoPDUSession          *ngap.NoPDUSessionIndication
	Aerial                *ngap.AerialUEsubscriptionInformation
	// ActiveMBS are the multicast sessions that are active. The others that the
	// UE has joined, in its sessions' details, are not.
	ActiveMBS ngap.MBSActiveSessionInformationSourcetoTargetList

	NRV2X        *ngap.NRV2XServicesAuthorized
	LTEV2X       *ngap.LTEV2XServicesAuthorized
	NRV2XRate    *ngap.NRUESidelinkAggregateMaximumBitrate
	LTEV2XRate   *ngap.LTEUESidelinkAggregateMaximumBitrate
	V2XQoS       *ngap.PC5QoSParameters
	ProSe        *ngap.FiveGProSeAuthorized
	ProSeRate    *ngap.NRUESidelinkAggregateMaximumBitrate
	ProSeQoS     *ngap.FiveGProSePC5QoSParameters
	NRA2X        *ngap.NRA2XServicesAuthorized
	LTEA2X       *ngap.LTEA2XServicesAuthorized
	NRA2XRate    *ngap.NRUESidelinkAggregateMaximumBitrate
	LTEA2XRate   *ngap.LTEUESidelinkAggregateMaximumBitrate
	A2XQoS       *ngap.A2XPC5QoSParameters
	Ranging      *ngap.SLPositioningRangingServiceInfo
	SecondCoreID *ngap.AMFUENGAPID
}

// EPS is the part of a context that only EPS has. As with [FiveGS], acting on
// it is the host's work.
type EPS struct {
	GUMMEI       *s1ap.GUMMEI
	SecondCoreID *s1ap.MMEUES1APID
	Restrictions *s1ap.HandoverRestrictionList
	// CSG is the closed subscriber group that the handover named, and Membership
	// the UE's standing in it. An MME's host lists the UE's groups in MemberOf.
	CSG        *s1ap.CSGId
	Membership *s1ap.CSGMembershipStatus
	MemberOf   []s1ap.CSGId

	SubscriberProfile *s1ap.SubscriberProfileIDforRFP
	RRMPolicy         *s1ap.AdditionalRRMPriorityIndex
	MaskedIMEISV      *s1ap.MaskedIMEISV
	RadioCapabilityID s1ap.UERadioCapabilityID

	Trace             *s1ap.TraceActivation
	MDTAllowed        *s1ap.ManagementBasedMDTAllowed
	MDTPLMNs          s1ap.MDTPLMNList
	LocationReporting *s1ap.RequestType
	HistoryFromUE     s1ap.UEHistoryInformationFromTheUE

	// These concern the last handover only, and are not passed on.
	MobilityInformation *s1ap.MobilityInformation
	Emergency           *s1ap.EmergencyIndicator
	VoiceFallback       *s1ap.IMSvoiceEPSfallbackfrom5G
	Measurement         *s1ap.IntersystemMeasurementConfiguration
	MeasurementFor      *s1ap.SourceNodeID

	SRVCC               *s1ap.SRVCCOperationPossible
	ExpectedBehaviour   *s1ap.ExpectedUEBehaviour
	Differentiation     *s1ap.SubscriptionBasedUEDifferentiationInfo
	CoverageRestriction *s1ap.EnhancedCoverageRestricted
	CEModeB             *s1ap.CEModeBRestricted
	UserPlaneCIoT       *s1ap.UEUserPlaneCIoTSupportIndicator
	PendingData         *s1ap.PendingDataIndication
	TimeReference       *s1ap.TimeRefDistribution
	IAB                 *s1ap.IABAuthorized
	Aerial              *s1ap.AerialUEsubscriptionInformation

	ProSe      *s1ap.ProSeAuthorized
	LTEV2X     *s1ap.V2XServicesAuthorized
	LTEV2XRate *s1ap.UESidelinkAggregateMaximumBitrate
	NRV2X      *s1ap.NRV2XServicesAuthorized
	NRV2XRate  *s1ap.NRUESidelinkAggregateMaximumBitrate
	V2XQoS     *s1ap.PC5QoSParameters
}
