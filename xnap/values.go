package xnap

import (
	"math/bits"

	"github.com/handover/handover/ie"
)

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

// NewTargetCGI returns the IE of a cell.
func NewTargetCGI(c ie.CGI) TargetCGI {
	if c.RAT == ie.NR {
		return TargetCGI{NR: &NRCGI{PLMNID: c.PLMN, NRCI: NRCellIdentity(c.Cell)}}
	}
	return TargetCGI{EUTRA: &EUTRACGI{PLMNID: c.PLMN, EUTRACI: EUTRACellIdentity(min(c.Cell, 1<<28))}}
}

// Value returns the cell, unless it is of a kind that a later release added.
func (v TargetCGI) Value() (ie.CGI, bool) {
	switch {
	case v.NR != nil:
		return ie.CGI{PLMN: v.NR.PLMNID, RAT: ie.NR, Cell: uint64(v.NR.NRCI)}, true
	case v.EUTRA != nil:
		return ie.CGI{PLMN: v.EUTRA.PLMNID, RAT: ie.EUTRA, Cell: uint64(v.EUTRA.EUTRACI)}, true
	}
	return ie.CGI{}, false
}

// NewGUAMI returns the IE of an AMF's identity.
func NewGUAMI(g ie.GUAMI) GUAMI {
	return GUAMI{PLMNID: g.PLMN, AMFRegionID: GUAMIAMFRegionID(g.Region), AMFSetID: GUAMIAMFSetID(g.Set), AMFPointer: GUAMIAMFPointer(g.Pointer)}
}

// Value returns the AMF's identity.
func (v GUAMI) Value() ie.GUAMI {
	return ie.GUAMI{PLMN: v.PLMNID, Region: uint8(v.AMFRegionID), Set: uint16(v.AMFSetID), Pointer: uint8(v.AMFPointer)}
}

// NewUPTransportLayerInformation returns the IE of a tunnel.
func NewUPTransportLayerInformation(t ie.Tunnel) UPTransportLayerInformation {
	return UPTransportLayerInformation{GtpTunnel: &GTPtunnelTransportLayerInformation{TNLAddress: t.Address, GTPTEID: t.TEID}}
}

// Value returns the tunnel, which is zero if v is nil or holds no GTP tunnel.
func (v *UPTransportLayerInformation) Value() ie.Tunnel {
	if v == nil || v.GtpTunnel == nil {
		return ie.Tunnel{}
	}
	return ie.Tunnel{Address: v.GtpTunnel.TNLAddress, TEID: v.GtpTunnel.GTPTEID}
}

// NewUESecurityCapabilities returns the IE of a UE's capabilities. XnAP's
// bitmaps are NGAP's rotated right by one bit (TS 38.423 9.2.3.49).
func NewUESecurityCapabilities(c ie.Capabilities) UESecurityCapabilities {
	rotated := func(a ie.Algorithms) ie.BitString { return ie.Algorithms(bits.RotateLeft16(uint16(a), -1)).Bitmap() }
	return UESecurityCapabilities{
		NREncyptionAlgorithms:              rotated(c.NRCiphering),
		NRIntegrityProtectionAlgorithms:    rotated(c.NRIntegrity),
		EUTRAEncyptionAlgorithms:           rotated(c.EUTRACiphering),
		EUTRAIntegrityProtectionAlgorithms: rotated(c.EUTRAIntegrity),
	}
}

// Value returns the capabilities, rotated back.
func (v UESecurityCapabilities) Value() ie.Capabilities {
	rotated := func(b ie.BitString) ie.Algorithms { return ie.Algorithms(bits.RotateLeft16(uint16(b.Leading(16)), 1)) }
	return ie.Capabilities{
		NRCiphering:    rotated(v.NREncyptionAlgorithms),
		NRIntegrity:    rotated(v.NRIntegrityProtectionAlgorithms),
		EUTRACiphering: rotated(v.EUTRAEncyptionAlgorithms),
		EUTRAIntegrity: rotated(v.EUTRAIntegrityProtectionAlgorithms),
	}
}
