package wire

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
)

// Tunnel returns the IE of a tunnel, or nil for the zero one.
func Tunnel(t ie.Tunnel) *ngap.UPTransportLayerInformation {
	if t.IsZero() {
		return nil
	}
	both := &struct {
		choice ngap.UPTransportLayerInformation
		tunnel ngap.GTPTunnel
	}{tunnel: ngap.GTPTunnel{TransportLayerAddress: t.Address, GTPTEID: t.TEID}}
	both.choice.GTPTunnel = &both.tunnel
	return &both.choice
}

// ReadSetup fills in a session from its setup transfer. Xn's sessions come
// through here too. It returns false if a flow's identifier is out of range.
func ReadSetup(s *procedure.Session, t *ngap.PDUSessionResourceSetupRequestTransfer) bool {
	s.Type, s.Uplink = procedure.SessionType(t.PDUSessionType), t.ULNGUUPTNLInformation.Value()
	s.NoForwarding, s.DirectPath = t.DataForwardingNotPossible != nil, t.DirectForwardingPathAvailability != nil
	s.Policy, s.Flows = ReadPolicy(t.SecurityIndication), Each(t.QosFlowSetupRequestList, ReadFlow)
	if ambr := t.PDUSessionAggregateMaximumBitRate; ambr != nil {
		s.AMBR = new(Rates(ambr.PDUSessionAggregateMaximumBitRateDL, ambr.PDUSessionAggregateMaximumBitRateUL))
	}
	if t.RedundantULNGUUPTNLInformation != nil {
		s.Redundant = &procedure.Tunnels{Uplink: t.RedundantULNGUUPTNLInformation.Value()}
	}
	if n := max(len(t.AdditionalULNGUUPTNLInformation), len(t.AdditionalRedundantULNGUUPTNLInformation)); n > 0 {
		s.Splits = make([]procedure.Split, n)
	}
	for i, item := range t.AdditionalULNGUUPTNLInformation {
		s.Splits[i].Uplink, s.Splits[i].NetworkInstance = item.NGUUPTNLInformation.Value(), item.CommonNetworkInstance
	}
	for i, item := range t.AdditionalRedundantULNGUUPTNLInformation {
		s.Splits[i].Redundant.Uplink, s.Splits[i].RedundantNetworkInstance = item.NGUUPTNLInformation.Value(), item.CommonNetworkInstance
	}
	if t.NetworkInstance != nil || t.CommonNetworkInstance != nil || t.RedundantCommonNetworkInstance != nil ||
		t.RedundantPDUSessionInformation != nil || t.MBSSessionSetupRequestList != nil || t.DownlinkTLContainer != nil {
		carryDetails(Read, t, DetailsOf(s))
	}
	return !slices.ContainsFunc(s.Flows, func(f procedure.Flow) bool { return f.ID > MostQFI })
}

// DetailsOf gives the session a copy of its details to change, and returns that.
func DetailsOf(s *procedure.Session) *procedure.SessionDetails {
	s.Details = new(orZero(s.Details))
	return s.Details
}

func carryDetails(d Direction, t *ngap.PDUSessionResourceSetupRequestTransfer, details *procedure.SessionDetails) {
	Carry(d, &t.NetworkInstance, &details.NetworkInstance)
	CarryList(d, &t.CommonNetworkInstance, &details.CommonNetworkInstance)
	CarryList(d, &t.RedundantCommonNetworkInstance, &details.RedundantCommonNetworkInstance)
	Carry(d, &t.RedundantPDUSessionInformation, &details.Redundancy)
	CarryList(d, &t.MBSSessionSetupRequestList, &details.MBS)
	CarryList(d, &t.DownlinkTLContainer, &details.DownlinkTL)
}

// WriteSetup is the reverse of [ReadSetup].
func WriteSetup(s *procedure.Session) *ngap.PDUSessionResourceSetupRequestTransfer {
	t := &ngap.PDUSessionResourceSetupRequestTransfer{
		ULNGUUPTNLInformation: ngap.NewUPTransportLayerInformation(s.Uplink), PDUSessionType: ngap.PDUSessionType(s.Type),
		DataForwardingNotPossible:        Flag[ngap.DataForwardingNotPossible](s.NoForwarding),
		DirectForwardingPathAvailability: Flag[ngap.DirectForwardingPathAvailability](s.DirectPath),
		SecurityIndication:               WritePolicy(s.Policy), QosFlowSetupRequestList: Each(s.Flows, WriteFlow),
	}
	if s.AMBR != nil {
		t.PDUSessionAggregateMaximumBitRate = &ngap.PDUSessionAggregateMaximumBitRate{
			PDUSessionAggregateMaximumBitRateDL: ngap.BitRate(s.AMBR.Downlink), PDUSessionAggregateMaximumBitRateUL: ngap.BitRate(s.AMBR.Uplink)}
	}
	if s.Redundant != nil {
		t.RedundantULNGUUPTNLInformation = Tunnel(s.Redundant.Uplink)
	}
	for i := range s.Splits {
		split := &s.Splits[i]
		t.AdditionalULNGUUPTNLInformation = AppendTunnel(t.AdditionalULNGUUPTNLInformation, split.Uplink, split.NetworkInstance)
		t.AdditionalRedundantULNGUUPTNLInformation = AppendTunnel(t.AdditionalRedundantULNGUUPTNLInformation, split.Redundant.Uplink, split.RedundantNetworkInstance)
	}
	if s.Details != nil {
		carryDetails(Write, t, s.Details)
	}
	return t
}

// AppendTunnel appends a tunnel to a list, unless it is the zero one.
func AppendTunnel(list ngap.UPTransportLayerInformationList, t ie.Tunnel, networkInstance []byte) ngap.UPTransportLayerInformationList {
	if t.IsZero() {
		return list
	}
	return append(list, ngap.UPTransportLayerInformationItem{NGUUPTNLInformation: *Tunnel(t), CommonNetworkInstance: networkInstance})
}

// ReadNeed reads a protection indication of any protocol: required, preferred
// or not needed. A value of a later release counts as the strictest.
func ReadNeed[Indication ~uint16](i Indication) procedure.Need {
	if i > Indication(procedure.NeedRequired) {
		return procedure.NeedRequired
	}
	return procedure.NeedRequired - procedure.Need(i)
}

// WriteNeed is the reverse of [ReadNeed].
func WriteNeed[Indication ~uint16](n procedure.Need) Indication {
	return Indication(procedure.NeedRequired - n)
}

// ReadPolicy returns the policy of a security indication, or nil.
func ReadPolicy(i *ngap.SecurityIndication) *procedure.SecurityPolicy {
	if i == nil {
		return nil
	}
	return &procedure.SecurityPolicy{
		Integrity: ReadNeed(i.IntegrityProtectionIndication), Ciphering: ReadNeed(i.ConfidentialityProtectionIndication),
		UplinkRate: i.MaximumIntegrityProtectedDataRateUL, DownlinkRate: i.MaximumIntegrityProtectedDataRateDL,
	}
}

// WritePolicy is the reverse of [ReadPolicy]. Integrity needs a rate, which is the UE's full one by default.
func WritePolicy(p *procedure.SecurityPolicy) *ngap.SecurityIndication {
	if p == nil {
		return nil
	}
	i := &ngap.SecurityIndication{
		IntegrityProtectionIndication:       WriteNeed[ngap.IntegrityProtectionIndication](p.Integrity),
		ConfidentialityProtectionIndication: WriteNeed[ngap.ConfidentialityProtectionIndication](p.Ciphering),
		MaximumIntegrityProtectedDataRateUL: p.UplinkRate, MaximumIntegrityProtectedDataRateDL: p.DownlinkRate,
	}
	if p.UplinkRate == nil && p.Integrity != procedure.NeedNone {
		i.MaximumIntegrityProtectedDataRateUL = new(ngap.MaximumIntegrityProtectedDataRateMaximumUERate)
	}
	return i
}
