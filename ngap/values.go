package ngap

import "github.com/handover/handover/ie"

// NewSNSSAI returns the IE of a slice.
func NewSNSSAI(s ie.SNSSAI) SNSSAI {
	if s.HasSD {
		return SNSSAI{SST: s.SST, SD: new(s.SD)}
	}
	return SNSSAI{SST: s.SST}
}

// Value returns the slice.
func (v SNSSAI) Value() ie.SNSSAI {
	if v.SD != nil {
		return ie.SNSSAI{SST: v.SST, HasSD: true, SD: *v.SD}
	}
	return ie.SNSSAI{SST: v.SST}
}

// String returns the form "1-00000a".
func (v SNSSAI) String() string { return v.Value().String() }

// NewNGRANCGI returns the IE of a cell.
func NewNGRANCGI(c ie.CGI) NGRANCGI {
	if c.RAT == ie.NR {
		return NGRANCGI{NRCGI: &NRCGI{PLMNIdentity: c.PLMN, NRCellIdentity: NRCellIdentity(c.Cell)}}
	}
	return NGRANCGI{EUTRACGI: &EUTRACGI{PLMNIdentity: c.PLMN, EUTRACellIdentity: EUTRACellIdentity(min(c.Cell, 1<<28))}}
}

// Value returns the cell, unless it is of a kind that a later release added.
func (v NGRANCGI) Value() (ie.CGI, bool) {
	switch {
	case v.NRCGI != nil:
		return v.NRCGI.Value(), true
	case v.EUTRACGI != nil:
		return v.EUTRACGI.Value(), true
	}
	return ie.CGI{}, false
}

// Value returns the cell.
func (v NRCGI) Value() ie.CGI {
	return ie.CGI{PLMN: v.PLMNIdentity, RAT: ie.NR, Cell: uint64(v.NRCellIdentity)}
}

// Value returns the cell.
func (v EUTRACGI) Value() ie.CGI {
	return ie.CGI{PLMN: v.PLMNIdentity, RAT: ie.EUTRA, Cell: uint64(v.EUTRACellIdentity)}
}

// NewTAI returns the IE of a tracking area.
func NewTAI(t ie.TAI) TAI { return TAI{PLMNIdentity: t.PLMN, TAC: t.TAC} }

// Value returns the tracking area.
func (v TAI) Value() ie.TAI { return ie.TAI{PLMN: v.PLMNIdentity, TAC: v.TAC} }

// NewGUAMI returns the IE of an AMF's identity.
func NewGUAMI(g ie.GUAMI) GUAMI {
	return GUAMI{PLMNIdentity: g.PLMN, AMFRegionID: AMFRegionID(g.Region), AMFSetID: AMFSetID(g.Set), AMFPointer: AMFPointer(g.Pointer)}
}

// Value returns the AMF's identity.
func (v GUAMI) Value() ie.GUAMI {
	return ie.GUAMI{PLMN: v.PLMNIdentity, Region: uint8(v.AMFRegionID), Set: uint16(v.AMFSetID), Pointer: uint8(v.AMFPointer)}
}

// NewGlobalRANNodeID returns the IE of a gNB or else an ng-eNB. One of a length
// that no such node has cannot be encoded.
func NewGlobalRANNodeID(n ie.NodeID) GlobalRANNodeID {
	if n.Type == ie.GNB {
		return GlobalRANNodeID{GlobalGNBID: &GlobalGNBID{PLMNIdentity: n.PLMN, GNBID: GNBID{GNBID: new(ie.Bits(uint64(n.ID), int(n.Bits)))}}}
	}
	id := &GlobalNgENBID{PLMNIdentity: n.PLMN}
	switch n.Bits {
	case 18:
		id.NgENBID.ShortMacroNgENBID = new(NgENBIDShortMacroNgENBID(n.ID))
	case 20:
		id.NgENBID.MacroNgENBID = new(NgENBIDMacroNgENBID(n.ID))
	case 21:
		id.NgENBID.LongMacroNgENBID = new(NgENBIDLongMacroNgENBID(n.ID))
	}
	return GlobalRANNodeID{GlobalNgENBID: id}
}

// Value returns the node's identity if it is a gNB or an ng-eNB.
func (v GlobalRANNodeID) Value() (ie.NodeID, bool) {
	if g := v.GlobalGNBID; g != nil && g.GNBID.GNBID != nil {
		return ie.GNBFrom(g.PLMNIdentity, *g.GNBID.GNBID), true
	}
	if v.GlobalNgENBID == nil {
		return ie.NodeID{}, false
	}
	n := ie.NodeID{PLMN: v.GlobalNgENBID.PLMNIdentity, Type: ie.NgENB}
	switch id := v.GlobalNgENBID.NgENBID; {
	case id.ShortMacroNgENBID != nil:
		n.Bits, n.ID = 18, uint32(*id.ShortMacroNgENBID)
	case id.MacroNgENBID != nil:
		n.Bits, n.ID = 20, uint32(*id.MacroNgENBID)
	case id.LongMacroNgENBID != nil:
		n.Bits, n.ID = 21, uint32(*id.LongMacroNgENBID)
	}
	return n, n.Bits != 0
}

// NewUPTransportLayerInformation returns the IE of a tunnel.
func NewUPTransportLayerInformation(t ie.Tunnel) UPTransportLayerInformation {
	return UPTransportLayerInformation{GTPTunnel: &GTPTunnel{TransportLayerAddress: t.Address, GTPTEID: t.TEID}}
}

// Value returns the tunnel, which is zero if v is nil or holds no GTP tunnel.
func (v *UPTransportLayerInformation) Value() ie.Tunnel {
	if v == nil || v.GTPTunnel == nil {
		return ie.Tunnel{}
	}
	return ie.Tunnel{Address: v.GTPTunnel.TransportLayerAddress, TEID: v.GTPTunnel.GTPTEID}
}

// NewUESecurityCapabilities returns the IE of a UE's capabilities.
func NewUESecurityCapabilities(c ie.Capabilities) UESecurityCapabilities {
	return UESecurityCapabilities{
		NRencryptionAlgorithms:             c.NRCiphering.Bitmap(),
		NRintegrityProtectionAlgorithms:    c.NRIntegrity.Bitmap(),
		EUTRAencryptionAlgorithms:          c.EUTRACiphering.Bitmap(),
		EUTRAintegrityProtectionAlgorithms: c.EUTRAIntegrity.Bitmap(),
	}
}

// Value returns the capabilities.
func (v UESecurityCapabilities) Value() ie.Capabilities {
	return ie.Capabilities{
		NRCiphering:    ie.AlgorithmsFrom(v.NRencryptionAlgorithms),
		NRIntegrity:    ie.AlgorithmsFrom(v.NRintegrityProtectionAlgorithms),
		EUTRACiphering: ie.AlgorithmsFrom(v.EUTRAencryptionAlgorithms),
		EUTRAIntegrity: ie.AlgorithmsFrom(v.EUTRAintegrityProtectionAlgorithms),
	}
}
