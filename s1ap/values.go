package s1ap

import "github.com/handover/handover/ie"

// NewEUTRANCGI returns the IE of a cell.
func NewEUTRANCGI(c ie.CGI) EUTRANCGI {
	return EUTRANCGI{PLMNidentity: c.PLMN, CellID: CellIdentity(min(c.Cell, 1<<28))}
}

// Value returns the cell.
func (v EUTRANCGI) Value() ie.CGI {
	return ie.CGI{PLMN: v.PLMNidentity, RAT: ie.EUTRA, Cell: uint64(v.CellID)}
}

// NewTAI returns the IE of a tracking area.
func NewTAI(t ie.TAI) TAI { return TAI{PLMNidentity: t.PLMN, TAC: t.TAC} }

// Value returns the tracking area.
func (v TAI) Value() ie.TAI { return ie.TAI{PLMN: v.PLMNidentity, TAC: v.TAC} }

// NewGlobalENBID returns the IE of an eNB. One of a length that no eNB has cannot be encoded.
func NewGlobalENBID(n ie.NodeID) GlobalENBID {
	v := GlobalENBID{PLMNidentity: n.PLMN}
	switch n.Bits {
	case 18:
		v.ENBID.ShortMacroENBID = new(ENBIDShortMacroENBID(n.ID))
	case 20:
		v.ENBID.MacroENBID = new(ENBIDMacroENBID(n.ID))
	case 21:
		v.ENBID.LongMacroENBID = new(ENBIDLongMacroENBID(n.ID))
	case 28:
		v.ENBID.HomeENBID = new(ENBIDHomeENBID(n.ID))
	}
	return v
}

// Value returns the eNB's identity, unless it is of a kind that a later release added.
func (v GlobalENBID) Value() (ie.NodeID, bool) {
	n := ie.NodeID{PLMN: v.PLMNidentity, Type: ie.ENB}
	switch id := v.ENBID; {
	case id.ShortMacroENBID != nil:
		n.Bits, n.ID = 18, uint32(*id.ShortMacroENBID)
	case id.MacroENBID != nil:
		n.Bits, n.ID = 20, uint32(*id.MacroENBID)
	case id.LongMacroENBID != nil:
		n.Bits, n.ID = 21, uint32(*id.LongMacroENBID)
	case id.HomeENBID != nil:
		n.Bits, n.ID = 28, uint32(*id.HomeENBID)
	}
	return n, n.Bits != 0
}

// NewGlobalRANNODEID returns the IE of a gNB or else an ng-eNB.
func NewGlobalRANNODEID(n ie.NodeID) GlobalRANNODEID {
	if n.Type == ie.GNB {
		id := GNBIdentity{GNBID: new(ie.Bits(uint64(n.ID), int(n.Bits)))}
		return GlobalRANNODEID{GNB: &GNB{GlobalGNBID: GlobalGNBID{PLMNIdentity: n.PLMN, GNBID: id}}}
	}
	return GlobalRANNODEID{NGENB: &NGENB{GlobalNGENBID: NewGlobalENBID(n)}}
}

// Value returns the NG-RAN node's identity, unless it is of a kind that a later release added.
func (v GlobalRANNODEID) Value() (ie.NodeID, bool) {
	if v.GNB != nil && v.GNB.GlobalGNBID.GNBID.GNBID != nil {
		return ie.GNBFrom(v.GNB.GlobalGNBID.PLMNIdentity, *v.GNB.GlobalGNBID.GNBID.GNBID), true
	}
	if v.NGENB == nil {
		return ie.NodeID{}, false
	}
	n, ok := v.NGENB.GlobalNGENBID.Value()
	n.Type = ie.NgENB
	return n, ok
}
