package s1

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
)

// Measurement is a UE's measurement of one NR cell.
type Measurement struct {
	// Cell is the cell's identity if the eNB knows it. Otherwise PCI and ARFCN name it.
	Cell  *ie.CGI
	PCI   uint16
	ARFCN uint32
	// RSRP, RSRQ and SINR are the reported values, 0 to 127.
	RSRP, RSRQ, SINR uint8
}

// CoverageWatch finds out whether a handover from NR was unnecessary, because NR would
// have covered the UE all along (8.4.2.2).
type CoverageWatch struct {
	config     *s1ap.IntersystemMeasurementConfiguration
	route      ngap.FromEUTRANtoNGRAN
	report     ngap.IntersystemUnnecessaryHO
	end        time.Time
	uncovered  bool
	hasResults bool
}

// NewCoverageWatch begins the measurement that the source asked for, for a UE that has
// just arrived. It returns an error if there is none, or nowhere to report to.
func NewCoverageWatch(config *procedure.Config, now time.Time, ue *procedure.UE) (*CoverageWatch, error) {
	wanted, source, cell := ue.EPS.Measurement, ue.EPS.MeasurementFor, config.Cell(ue.Cell.Cell)
	switch {
	case wanted == nil:
		return nil, errors.New("the source asked for no inter-system measurement")
	case !wire.HasThreshold(wanted):
		return nil, wire.ErrNoThreshold
	case cell == nil:
		return nil, errors.New("the UE is not in a cell of this node")
	case source == nil || source.SourceNgRanNodeID == nil || len(ue.History) == 0 || ue.History[0].NGRAN == nil:
		return nil, errors.New("the source did not say which node and cell to report to")
	}
	node, known := source.SourceNgRanNodeID.GlobalRANNODEID.Value()
	if !known {
		return nil, errors.New("the source is of an unknown type of node")
	}
	area := source.SourceNgRanNodeID.SelectedTAI
	w := &CoverageWatch{config: wanted, end: now.Add(time.Duration(wanted.InterSystemMeasurementParameters.MeasurementDuration) * time.Second)}
	w.route.TargetNGRANnodeID = ngap.IntersystemSONNGRANnodeID{
		GlobalRANNodeID: ngap.NewGlobalRANNodeID(node), SelectedTAI: ngap.TAI{PLMNIdentity: area.PLMNidentity, TAC: area.FiveGSTAC}}
	w.route.SourceeNBID = ngap.IntersystemSONeNBID{
		GlobaleNBID: globalENB(ue.Cell.Node(ie.ENB, int(cmp.Or(config.IDBits, 20)))), SelectedEPSTAI: ngap.EPSTAI{PLMNIdentity: ue.Cell.PLMN, EPSTAC: cell.TAC}}
	w.report.SourcecellID = ue.History[0].NGRAN.GlobalCellID
	w.report.TargetcellID = ngap.EUTRACGI{PLMNIdentity: ue.Cell.PLMN, EUTRACellIdentity: ngap.EUTRACellIdentity(ue.Cell.Cell)}
	return w, nil
}

func globalENB(node ie.NodeID) ngap.GlobalENBID {
	id := ngap.GlobalENBID{PLMNidentity: node.PLMN}
	switch node.Bits {
	case 18:
		id.ENBID.ShortMacroENBID = new(ngap.ENBIDShortMacroENBID(node.ID))
	case 21:
		id.ENBID.LongMacroENBID = new(ngap.ENBIDLongMacroENBID(node.ID))
	case 28:
		id.ENBID.HomeENBID = new(ngap.ENBIDHomeENBID(node.ID))
	default:
		id.ENBID.MacroENBID = new(ngap.ENBIDMacroENBID(node.ID))
	}
	return id
}

// End returns when the measurement duration is over.
func (w *CoverageWatch) End() time.Time { return w.end }

// Exceeds reports whether a measurement is above every threshold that the source gave.
func (w *CoverageWatch) Exceeds(m Measurement) bool {
	c := w.config
	return (c.RSRP == nil || m.RSRP > uint8(*c.RSRP)) && (c.RSRQ == nil || m.RSRQ > uint8(*c.RSRQ)) && (c.SINR == nil || m.SINR > uint8(*c.SINR))
}

// Observe takes one measurement report. One after [CoverageWatch.End] does not count.
func (w *CoverageWatch) Observe(now time.Time, cells []Measurement) {
	const mostCandidates = 32
	if now.After(w.end) {
		return
	}
	good := slices.DeleteFunc(slices.Clone(cells), func(m Measurement) bool { return !w.Exceeds(m) })
	if w.uncovered = w.uncovered || len(good) == 0; !w.hasResults {
		w.hasResults, w.report.CandidateCellList = true, wire.Each(good[:min(len(good), mostCandidates)], candidate)
	}
}

func candidate(m *Measurement) (item ngap.CandidateCellItem) {
	if m.Cell != nil {
		item.CandidateCell.CandidateCGI = &ngap.CandidateCellID{CandidateCellID: ngap.NRCGI{PLMNIdentity: m.Cell.PLMN, NRCellIdentity: ngap.NRCellIdentity(m.Cell.Cell)}}
	} else {
		item.CandidateCell.CandidatePCI = &ngap.CandidatePCI{
			CandidatePCI: ngap.CandidatePCICandidatePCI(m.PCI), CandidateNRARFCN: ngap.CandidatePCICandidateNRARFCN(m.ARFCN)}
	}
	return item
}

// Report returns the message for the MME that holds the Inter-System Handover
// Report, or nil if NR did not cover the UE in every measurement report. Call it
// at [CoverageWatch.End] or, for an early report, when the UE is handed back to NR.
func (w *CoverageWatch) Report(now time.Time) (*s1ap.ENBConfigurationTransfer, error) {
	if w.uncovered || !w.hasResults {
		return nil, nil
	}
	w.report.EarlyIRATHO = wire.Either[ngap.IntersystemUnnecessaryHOEarlyIRATHO](now.Before(w.end))
	transfer, err := (&ngap.IntersystemSONConfigurationTransfer{
		TransferType: ngap.IntersystemSONTransferType{FromEUTRANtoNGRAN: &w.route},
		IntersystemSONInformation: ngap.IntersystemSONInformation{IntersystemSONInformationReport: &ngap.IntersystemSONInformationReport{
			HOReportInformation: &ngap.InterSystemHOReport{HandoverReportType: ngap.InterSystemHandoverReportType{IntersystemUnnecessaryHO: &w.report}}}},
	}).MarshalBinary()
	if err != nil {
		return nil, err
	}
	return &s1ap.ENBConfigurationTransfer{IntersystemSONConfigurationTransferECT: transfer}, nil
}
