package xn

import (
	"cmp"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/translate"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

// A context is written once, as a HANDOVER REQUEST has it. A RETRIEVE UE CONTEXT
// RESPONSE is copied from and to that form; see retrieved.go.

var noAddress = ie.MustParseAddress("0.0.0.0")

// writeContext puts the context into m, with the key for the target cell.
func writeContext(m *xnap.HandoverRequest, d *wire.Departure) error {
	ue, c := d.UE, &m.UEContextInfoHORequest
	*c = xnap.UEContextInfoHORequest{Extra: c.Extra}
	key, ncc := d.Key()
	m.GUAMI, m.UEHistoryInformation = xnap.NewGUAMI(ue.FiveGS.GUAMI), translate.UEHistoryInformationToXn(wire.WriteHistory(d.History()))
	c.NGCUEReference, c.RRCContext = xnap.AMFUENGAPID(ue.CoreID), d.RRC
	c.CPTNLInfoSource = xnap.CPTransportLayerInformation{EndpointIPAddress: new(cmp.Or(ue.FiveGS.AMFAddress, noAddress))}
	c.UeSecurityCapabilities = xnap.NewUESecurityCapabilities(ue.Security.Capabilities)
	c.SecurityInformation = xnap.ASSecurityInformation{KeyNGRANStar: key, NCC: xnap.ASSecurityInformationNCC(ncc)}
	c.UEAMBR = xnap.UEAggregateMaximumBitRate{DLUEAMBR: xnap.BitRate(ue.AMBR.Downlink), ULUEAMBR: xnap.BitRate(ue.AMBR.Uplink)}
	carry(wire.Write, m, &ue.FiveGS)
	m.TraceActivation = translate.TraceActivationToXn(withMDTPLMN(ue.FiveGS.Trace, ue.Cell.PLMN))
	m.IABNodeIndication = wire.Flag[xnap.IABNodeIndication](ue.FiveGS.IAB != nil)
	c.MBSSessionInformationList = translate.MBSActiveSessionInformationSourcetoTargetListToXn(ue.FiveGS.ActiveMBS)
	c.PduSessionResourcesToBeSetupList = make(xnap.PDUSessionResourcesToBeSetupList, len(ue.Sessions))
	for i := range ue.Sessions {
		s := &ue.Sessions[i]
		if err := writeSession(&c.PduSessionResourcesToBeSetupList[i], s, d); err != nil {
			return err
		}
		if s.Details != nil {
			c.MBSSessionInformationList = translate.AddJoinedMBSSessions(c.MBSSessionInformationList, s.Details.MBS)
		}
	}
	if ue.FiveGS.Restrictions == nil {
		return nil
	}
	var err error
	c.Mrl = translate.MobilityRestrictionListToXn(wire.ServedIn(ue.FiveGS.Restrictions, d.Target.Cell.PLMN))
	c.FiveGCMobilityRestrictionListContainer, err = ue.FiveGS.Restrictions.MarshalBinary()
	return err
}

// withMDTPLMN gives an E-UTRA MDT configuration the list of PLMNs that only XnAP
// demands. The serving PLMN stands in for one that the AMF left out (8.2.1.2).
func withMDTPLMN(trace *ngap.TraceActivation, serving ie.PLMN) *ngap.TraceActivation {
	if trace == nil || trace.MDTConfiguration == nil {
		return trace
	}
	if eutra := trace.MDTConfiguration.MDTConfigEUTRA; eutra != nil && len(eutra.SignallingBasedMDTPLMNList) == 0 {
		trace, eutra = new(*trace), new(*eutra)
		trace.MDTConfiguration = new(*trace.MDTConfiguration)
		trace.MDTConfiguration.MDTConfigEUTRA, eutra.SignallingBasedMDTPLMNList = eutra, ngap.MDTPLMNList{serving}
	}
	return trace
}

// readContext is the reverse of writeContext.
func readContext(m *xnap.HandoverRequest, p *procedure.Plan) {
	ue, c := p.UE, &m.UEContextInfoHORequest
	p.SourceRRC, ue.CoreID, ue.AMBR = c.RRCContext, uint64(c.NGCUEReference), wire.Rates(c.UEAMBR.DLUEAMBR, c.UEAMBR.ULUEAMBR)
	ue.Security = procedure.Security{Capabilities: c.UeSecurityCapabilities.Value(), Key: c.SecurityInformation.KeyNGRANStar, NCC: uint8(c.SecurityInformation.NCC)}
	ue.History = wire.ReadHistory(translate.UEHistoryInformationToNG(m.UEHistoryInformation))
	rest := &ue.FiveGS
	rest.GUAMI, rest.MobilityInformation, rest.Restrictions = m.GUAMI.Value(), m.MobilityInformation, readRestrictions(c)
	rest.ActiveMBS = translate.MBSActiveSessionInformationSourcetoTargetListToNG(c.MBSSessionInformationList)
	if plain, withPort := c.CPTNLInfoSource.EndpointIPAddress, c.CPTNLInfoSource.EndpointIPAddressAndPort; plain != nil {
		rest.AMFAddress = *plain
	} else if withPort != nil {
		rest.AMFAddress = withPort.EndpointIPAddress
	}
	carry(wire.Read, m, rest)
	rest.Trace = translate.TraceActivationToNG(m.TraceActivation)
	if m.IABNodeIndication != nil && rest.IAB == nil {
		rest.IAB = new(ngap.IABAuthorizedAuthorized)
	}
	ue.Sessions = make([]procedure.Session, len(c.PduSessionResourcesToBeSetupList))
	for i := range ue.Sessions {
		if s := &ue.Sessions[i]; !readSession(&c.PduSessionResourcesToBeSetupList[i], c.MBSSessionInformationList, s, p) {
			p.Lost = append(p.Lost, procedure.Loss{Session: s.ID, Cause: procedure.CauseSemanticError})
		}
	}
}

// readRestrictions prefers the 5GC's own list, which a node of an earlier release
// cannot have cut short, but for the PLMNs, which a source may change (TS 38.300 9.4).
func readRestrictions(c *xnap.UEContextInfoHORequest) *ngap.MobilityRestrictionList {
	own := translate.MobilityRestrictionListToNG(c.Mrl)
	if c.FiveGCMobilityRestrictionListContainer == nil {
		return own
	}
	whole := new(ngap.MobilityRestrictionList)
	if whole.UnmarshalBinary(c.FiveGCMobilityRestrictionListContainer) != nil {
		return own
	}
	if own != nil {
		whole.ServingPLMN, whole.EquivalentPLMNs = own.ServingPLMN, own.EquivalentPLMNs
	}
	return whole
}

// across is [wire.Carry] for an IE that has another type in XnAP.
func across[Xn, NG any](d wire.Direction, message *Xn, context *NG, toXn func(NG) Xn, toNG func(Xn) NG) {
	if d == wire.Write {
		*message = toXn(*context)
	} else {
		*context = toNG(*message)
	}
}

// number is across for a plain number.
func number[Xn, NG ~uint16 | ~uint64](d wire.Direction, message **Xn, context **NG) {
	across(d, message, context, wire.Number[Xn, NG], wire.Number[NG, Xn])
}

// carry copies the optional IEs between a HANDOVER REQUEST and a context.
func carry(d wire.Direction, m *xnap.HandoverRequest, ue *procedure.FiveGS) {
	c := &m.UEContextInfoHORequest
	nrRate := func(message **xnap.NRUESidelinkAggregateMaximumBitRate, context **ngap.NRUESidelinkAggregateMaximumBitrate) {
		across(d, message, context, translate.NRUESidelinkAggregateMaximumBitrateToXn, translate.NRUESidelinkAggregateMaximumBitrateToNG)
	}
	lteRate := func(message **xnap.LTEUESidelinkAggregateMaximumBitRate, context **ngap.LTEUESidelinkAggregateMaximumBitrate) {
		across(d, message, context, translate.LTEUESidelinkAggregateMaximumBitrateToXn, translate.LTEUESidelinkAggregateMaximumBitrateToNG)
	}
	number(d, &c.IndexToRatFrequencySelectionPriority, &ue.IndexToRFSP)
	number(d, &m.MaskedIMEISV, &ue.MaskedIMEISV)
	number(d, &m.NoPDUSessionIndication, &ue.NoPDUSession)
	wire.CarryList(d, (*[]byte)(&c.UERadioCapabilityID), (*[]byte)(&ue.RadioCapabilityID))
	across(d, &c.UESliceMaximumBitRateList, &ue.SliceBitRates, translate.UESliceMaximumBitRateListToXn, translate.UESliceMaximumBitRateListToNG)
	across(d, &c.MDTPLMNList, &ue.MDTPLMNs, translate.MDTPLMNListToXn, translate.MDTPLMNListToNG)
	across(d, &m.QMCConfigInfo, &ue.QoE, translate.QMCConfigInfoToXn, translate.QMCConfigInfoToNG)
	across(d, &c.LocationReportingInformation, &ue.LocationReporting, translate.LocationReportingRequestTypeToXn, translate.LocationReportingRequestTypeToNG)
	across(d, &m.UEHistoryInformationFromTheUE, &ue.HistoryFromUE, translate.UEHistoryInformationFromTheUEToXn, translate.UEHistoryInformationFromTheUEToNG)
	across(d, &m.TimeSynchronizationAssistanceInformation, &ue.TimeSynchronisation, translate.TimeSyncAssistanceInfoToXn, translate.TimeSyncAssistanceInfoToNG)
	across(d, &m.IABAuthorizationStatus, &ue.IAB, translate.IABAuthorizedToXn, translate.IABAuthorizedToNG)
	across(d, &m.MobileIABAuthorizationStatus, &ue.MobileIAB, translate.MobileIABAuthorizedToXn, translate.MobileIABAuthorizedToNG)
	across(d, &m.AerialUESubscriptionInformation, &ue.Aerial, translate.AerialUEsubscriptionInformationToXn, translate.AerialUEsubscriptionInformationToNG)
	across(d, &m.NRV2XServicesAuthorized, &ue.NRV2X, translate.NRV2XServicesAuthorizedToXn, translate.NRV2XServicesAuthorizedToNG)
	across(d, &m.LTEV2XServicesAuthorized, &ue.LTEV2X, translate.LTEV2XServicesAuthorizedToXn, translate.LTEV2XServicesAuthorizedToNG)
	across(d, &m.PC5QoSParameters, &ue.V2XQoS, translate.PC5QoSParametersToXn, translate.PC5QoSParametersToNG)
	across(d, &m.FiveGProSeAuthorized, &ue.ProSe, translate.FiveGProSeAuthorizedToXn, translate.FiveGProSeAuthorizedToNG)
	across(d, &m.FiveGProSePC5QoSParameters, &ue.ProSeQoS, translate.FiveGProSePC5QoSParametersToXn, translate.FiveGProSePC5QoSParametersToNG)
	across(d, &m.NRA2XServicesAuthorized, &ue.NRA2X, translate.NRA2XServicesAuthorizedToXn, translate.NRA2XServicesAuthorizedToNG)
	across(d, &m.LTEA2XServicesAuthorized, &ue.LTEA2X, translate.LTEA2XServicesAuthorizedToXn, translate.LTEA2XServicesAuthorizedToNG)
	across(d, &m.A2XPC5QoSParameters, &ue.A2XQoS, translate.A2XPC5QoSParametersToXn, translate.A2XPC5QoSParametersToNG)
	across(d, &m.SLPositioningRangingServicesInfo, &ue.Ranging, translate.SLPositioningRangingServiceInfoToXn, translate.SLPositioningRangingServiceInfoToNG)
	nrRate(&c.NRUESidelinkAggregateMaximumBitRate, &ue.NRV2XRate)
	nrRate(&c.FiveGProSeUEPC5AggregateMaximumBitRate, &ue.ProSeRate)
	nrRate(&c.NRA2XUEPC5AggregateMaximumBitRate, &ue.NRA2XRate)
	lteRate(&c.LTEUESidelinkAggregateMaximumBitRate, &ue.LTEV2XRate)
	lteRate(&c.LTEA2XUEPC5AggregateMaximumBitRate, &ue.LTEA2XRate)
}
