package wire

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/s1ap"
)

const (
	mostVisits  = 16
	mostSeconds = 4095
)

// cellSizes are the values of CellSize in both NGAP and S1AP.
var cellSizes = [...]uint16{procedure.CellVerySmall: 0, procedure.CellSmall: 1, procedure.CellMedium: 2, procedure.CellLarge: 3}

// Leaving returns the UE's history with its stay in the present cell at the front.
func Leaving(config *procedure.Config, ue *procedure.UE, now time.Time, cause procedure.Cause) []procedure.Visit {
	var seconds uint16
	if !ue.Since.IsZero() {
		seconds = uint16(min(max(now.Sub(ue.Since)/time.Second, 0), mostSeconds))
	}
	size := cellSizes[procedure.CellSmall]
	if cell := config.Cell(ue.Cell.Cell); cell != nil && int(cell.Size) < len(cellSizes) {
		size = cellSizes[cell.Size]
	}
	earlier := ue.History[:min(len(ue.History), mostVisits-1)]
	history := append(make([]procedure.Visit, 1, 1+len(earlier)), earlier...)
	if config.Type == ie.ENB {
		history[0].EUTRAN = &s1ap.LastVisitedEUTRANCellInformation{GlobalCellID: s1ap.NewEUTRANCGI(ue.Cell),
			CellType: s1ap.CellType{CellSize: s1ap.CellSize(size)}, TimeUEStayedInCell: s1ap.TimeUEStayedInCell(seconds), HOCause: new(cause.S1AP())}
	} else {
		history[0].NGRAN = &ngap.LastVisitedNGRANCellInformation{GlobalCellID: ngap.NewNGRANCGI(ue.Cell),
			CellType: ngap.CellType{CellSize: ngap.CellSize(size)}, TimeUEStayedInCell: ngap.TimeUEStayedInCell(seconds), HOCauseValue: new(cause.NGAP())}
	}
	return history
}

// geranUndefined is the encoding of S1AP's only GERAN item.
var geranUndefined = []byte{0}

// keep converts the items for which convert says so. History only advises, so
// an item that cannot be carried over is left out rather than stop a handover.
func keep[From, To any](items []From, convert func(*From) (To, bool)) (kept []To) {
	for i := range items {
		if item, ok := convert(&items[i]); ok {
			if kept == nil {
				kept = make([]To, 0, len(items))
			}
			kept = append(kept, item)
		}
	}
	return kept
}

func empty(v procedure.Visit) bool {
	return v.NGRAN == nil && v.EUTRAN == nil && v.UTRAN == nil && v.GERAN == nil
}

// WriteHistory returns a history in NGAP's form.
func WriteHistory(history []procedure.Visit) ngap.UEHistoryInformation {
	return keep(history, func(v *procedure.Visit) (item ngap.LastVisitedCellItem, ok bool) {
		var err error
		item.LastVisitedCellInformation = ngap.LastVisitedCellInformation{NGRANCell: v.NGRAN, UTRANCell: v.UTRAN, GERANCell: v.GERAN}
		if v.EUTRAN != nil {
			item.LastVisitedCellInformation.EUTRANCell, err = v.EUTRAN.MarshalBinary()
		}
		return item, err == nil && !empty(*v)
	})
}

// ReadHistory is the reverse of [WriteHistory].
func ReadHistory(history ngap.UEHistoryInformation) []procedure.Visit {
	return keep(history, func(item *ngap.LastVisitedCellItem) (procedure.Visit, bool) {
		cell := &item.LastVisitedCellInformation
		v := procedure.Visit{NGRAN: cell.NGRANCell, UTRAN: cell.UTRANCell, GERAN: cell.GERANCell}
		if cell.EUTRANCell != nil {
			v.EUTRAN = new(s1ap.LastVisitedEUTRANCellInformation)
			return v, v.EUTRAN.UnmarshalBinary(cell.EUTRANCell) == nil
		}
		return v, !empty(v)
	})
}

func writeS1History(history []procedure.Visit) s1ap.UEHistoryInformation {
	return keep(history, func(v *procedure.Visit) (item s1ap.LastVisitedCellItem, ok bool) {
		var err error
		item = s1ap.LastVisitedCellItem{EUTRANCell: v.EUTRAN, UTRANCell: v.UTRAN}
		if v.NGRAN != nil {
			item.NGRANCell, err = v.NGRAN.MarshalBinary()
		} else if v.GERAN != nil {
			item.GERANCell = &s1ap.LastVisitedGERANCellInformation{Undefined: &ie.Null{}}
		}
		return item, err == nil && !empty(*v)
	})
}

// ReadS1History reads a history in S1AP's form.
func ReadS1History(history s1ap.UEHistoryInformation) []procedure.Visit {
	return keep(history, func(item *s1ap.LastVisitedCellItem) (procedure.Visit, bool) {
		v := procedure.Visit{EUTRAN: item.EUTRANCell, UTRAN: item.UTRANCell}
		if item.NGRANCell != nil {
			v.NGRAN = new(ngap.LastVisitedNGRANCellInformation)
			return v, v.NGRAN.UnmarshalBinary(item.NGRANCell) == nil
		}
		if item.GERANCell != nil {
			v.GERAN = geranUndefined
		}
		return v, !empty(v)
	})
}
