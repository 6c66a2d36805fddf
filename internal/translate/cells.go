package translate

import (
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// NGAP has the PLMN inside each alternative of a cell's identity, XnAP beside the CHOICE.

func xnNGRANCGI(in *ngap.NGRANCGI) (out xnap.GlobalNGRANCellID, ok bool) {
	switch id := &out.NGRANCellID; {
	case in.NRCGI != nil:
		out.PLMNID, id.NR = in.NRCGI.PLMNIdentity, optional(&in.NRCGI.NRCellIdentity, xnNRCellIdentity)
	case in.EUTRACGI != nil:
		out.PLMNID, id.EUTRA = in.EUTRACGI.PLMNIdentity, optional(&in.EUTRACGI.EUTRACellIdentity, xnEUTRACellIdentity)
	}
	return out, out.NGRANCellID.NR != nil || out.NGRANCellID.EUTRA != nil
}

func ngNGRANCGI(in *xnap.GlobalNGRANCellID) (ngap.NGRANCGI, bool) {
	if id, ok := required(in.NGRANCellID.NR, ngNRCellIdentity); ok {
		return ngap.NGRANCGI{NRCGI: &ngap.NRCGI{PLMNIdentity: in.PLMNID, NRCellIdentity: id}}, true
	}
	id, ok := required(in.NGRANCellID.EUTRA, ngEUTRACellIdentity)
	return ngap.NGRANCGI{EUTRACGI: &ngap.EUTRACGI{PLMNIdentity: in.PLMNID, EUTRACellIdentity: id}}, ok
}

func xnAreaOfInterestCellItem(in *ngap.AreaOfInterestCellItem) (xnap.CellsinAoIItem, bool) {
	cell, ok := xnNGRANCGI(&in.NGRANCGI)
	return xnap.CellsinAoIItem{PLMNIdentity: cell.PLMNID, NGRANCellID: cell.NGRANCellID}, ok
}

func ngAreaOfInterestCellItem(in *xnap.CellsinAoIItem) (ngap.AreaOfInterestCellItem, bool) {
	cell, ok := ngNGRANCGI(&xnap.GlobalNGRANCellID{PLMNID: in.PLMNIdentity, NGRANCellID: in.NGRANCellID})
	return ngap.AreaOfInterestCellItem{NGRANCGI: cell}, ok
}

// XnAP carries a visited NG-RAN cell in NGAP's encoding (TS 38.423 9.2.3.65).

func xnLastVisitedNGRANCellInformation(in *ngap.LastVisitedNGRANCellInformation) (xnap.LastVisitedNGRANCellInformation, bool) {
	wire, err := in.MarshalBinary()
	if err != nil {
		return nil, false
	}
	return wire, true
}

func ngLastVisitedNGRANCellInformation(in *xnap.LastVisitedNGRANCellInformation) (out ngap.LastVisitedNGRANCellInformation, ok bool) {
	err := out.UnmarshalBinary(*in)
	return out, err == nil
}
