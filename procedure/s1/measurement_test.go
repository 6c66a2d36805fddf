package s1_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/s1ap"
)

type measuring = s1ap.IntersystemMeasurementConfiguration

// above asks for ten seconds of measuring. A threshold of zero is left out.
func above(rsrp s1ap.IntersystemMeasurementConfigurationRSRP, rsrq s1ap.IntersystemMeasurementConfigurationRSRQ, sinr s1ap.IntersystemMeasurementConfigurationSINR) *measuring {
	return &measuring{RSRP: unlessZero(rsrp), RSRQ: unlessZero(rsrq), SINR: unlessZero(sinr),
		InterSystemMeasurementParameters: s1ap.InterSystemMeasurementParameters{MeasurementDuration: 10}}
}

func unlessZero[T ~uint8](value T) *T {
	if value == 0 {
		return nil
	}
	return &value
}

func asking(config *measuring) procedure.Handover {
	h := tn.To(tn.E)
	h.Optional.S1 = &container{IntersystemMeasurementConfiguration: config}
	return h
}

// watch hands a UE over from gNB A to eNB E, and returns E's watch.
func watch(t *testing.T, config *measuring) *s1.CoverageWatch {
	t.Helper()
	n := tn.New(t)
	ue, _ := n.Attach(tn.A, 1)
	ue = n.Move(tn.A, tn.E, ue, asking(config))
	require.Equal(t, config, ue.EPS.Measurement)
	w, err := s1.NewCoverageWatch(n.RAN[tn.E].Config(), tn.Start, ue)
	require.NoError(t, err)
	return w
}

func TestAMeasurementMustExceedEveryThreshold(t *testing.T) {
	m := s1.Measurement{RSRP: 50, RSRQ: 60, SINR: 70}
	for config, want := range map[*measuring]bool{
		above(49, 0, 0): true, above(0, 59, 0): true, above(0, 0, 69): true, above(49, 59, 69): true,
		above(50, 0, 0): false, above(0, 60, 0): false, above(0, 0, 70): false,
		above(50, 59, 69): false, above(49, 60, 69): false, above(49, 59, 70): false,
	} {
		assert.Equal(t, want, watch(t, config).Exceeds(m), "%s", must(json.Marshal(config)))
	}
}

func TestAMeasurementConfigurationNeedsAThreshold(t *testing.T) {
	a := ask(t, func(r *request) { r.container.IntersystemMeasurementConfiguration = above(0, 0, 0) })
	assert.Equal(t, all, a.String(), "the handover goes on")
	assert.Equal(t, 1, a.faults)
	assert.Nil(t, a.plan.UE.EPS.Measurement)
	_, err := s1.NewCoverageWatch(new(tn.Config(tn.F)), tn.Start, a.plan.UE)
	require.Error(t, err)

	_, err = ng.StartSource(must(procedure.NewEnv(tn.Config(tn.A))), tn.Start, tn.UE(tn.A, 1), asking(above(0, 0, 0)))
	require.Error(t, err, "nor does a source send one")
}

func TestTheReportNeedsNRCoverageThroughout(t *testing.T) {
	const early, late = ngap.IntersystemUnnecessaryHOEarlyIRATHOTrue, ngap.IntersystemUnnecessaryHOEarlyIRATHOFalse
	known := tn.Cell(tn.B).Cell
	named, unnamed, weak := s1.Measurement{Cell: &known, RSRP: 51}, s1.Measurement{PCI: 33, ARFCN: 632628, RSRP: 51}, s1.Measurement{PCI: 44, RSRP: 50}
	byName := ngap.CandidateCellItem{CandidateCell: ngap.CandidateCell{CandidateCGI: &ngap.CandidateCellID{CandidateCellID: *ngap.NewNGRANCGI(known).NRCGI}}}
	byPCI := ngap.CandidateCellItem{CandidateCell: ngap.CandidateCell{CandidatePCI: &ngap.CandidatePCI{CandidatePCI: 33, CandidateNRARFCN: 632628}}}
	for name, c := range map[string]struct {
		// reports come every four seconds, from the second second on.
		reports    [][]s1.Measurement
		seconds    time.Duration
		candidates ngap.CandidateCellList
		early      ngap.IntersystemUnnecessaryHOEarlyIRATHO
	}{
		"one cell":            {[][]s1.Measurement{{named}, {named}, {named}}, 10, ngap.CandidateCellList{byName}, late},
		"cells in turn":       {[][]s1.Measurement{{weak, unnamed}, {named}, {named, weak}}, 10, ngap.CandidateCellList{byPCI}, late},
		"handed back early":   {[][]s1.Measurement{{named, unnamed}, {named}}, 7, ngap.CandidateCellList{byName, byPCI}, early},
		"a gap after the end": {[][]s1.Measurement{{named}, {named}, {named}, {weak}}, 14, ngap.CandidateCellList{byName}, late},
		"a gap":               {reports: [][]s1.Measurement{{named}, {weak}, {named}}, seconds: 10},
		"an empty report":     {reports: [][]s1.Measurement{{named}, {}}, seconds: 7},
		"no report":           {seconds: 10},
	} {
		t.Run(name, func(t *testing.T) {
			w := watch(t, above(50, 0, 0))
			assert.Equal(t, tn.Start.Add(10*time.Second), w.End())
			for i, cells := range c.reports {
				w.Observe(tn.Start.Add(time.Duration(2+4*i)*time.Second), cells)
			}
			m, err := w.Report(tn.Start.Add(c.seconds * time.Second))
			require.NoError(t, err)
			if c.candidates == nil {
				assert.Nil(t, m)
				return
			}
			var transfer ngap.IntersystemSONConfigurationTransfer
			require.NoError(t, transfer.UnmarshalBinary(must(s1ap.Decode(must(s1ap.Encode(m)))).(*s1ap.ENBConfigurationTransfer).IntersystemSONConfigurationTransferECT))
			assert.Equal(t, &ngap.IntersystemUnnecessaryHO{
				SourcecellID: ngap.NewNGRANCGI(tn.Cell(tn.A).Cell), TargetcellID: *ngap.NewNGRANCGI(tn.Cell(tn.E).Cell).EUTRACGI,
				EarlyIRATHO: c.early, CandidateCellList: c.candidates,
			}, transfer.IntersystemSONInformation.IntersystemSONInformationReport.HOReportInformation.HandoverReportType.IntersystemUnnecessaryHO)
			assert.Equal(t, &ngap.FromEUTRANtoNGRAN{
				SourceeNBID: ngap.IntersystemSONeNBID{SelectedEPSTAI: ngap.EPSTAI{PLMNIdentity: tn.PLMN, EPSTAC: 1},
					GlobaleNBID: ngap.GlobalENBID{PLMNidentity: tn.PLMN, ENBID: ngap.ENBID{MacroENBID: new(ngap.ENBIDMacroENBID(5))}}},
				TargetNGRANnodeID: ngap.IntersystemSONNGRANnodeID{
					GlobalRANNodeID: ngap.NewGlobalRANNodeID(tn.Cell(tn.A).Node), SelectedTAI: ngap.TAI{PLMNIdentity: tn.PLMN, TAC: 1}},
			}, transfer.TransferType.FromEUTRANtoNGRAN)
		})
	}
}
