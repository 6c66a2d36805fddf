package translate

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

func TestTraceWithImmediateMDT(t *testing.T) {
	same(t, TraceActivationToXn, TraceActivationToNG,
		&ngap.TraceActivation{TraceCollectionEntityIPAddress: address, MDTConfiguration: &ngap.MDTConfiguration{
			MDTConfigNR: &ngap.MDTConfigurationNR{
				MDTActivation: ngap.MDTActivationImmediateMDTAndTrace,
				AreaScopeOfMDT: ngap.AreaScopeOfMDTNR{CellBased: &ngap.CellBasedMDTNR{
					CellIdListforMDT: ngap.CellIdListforMDTNR{{PLMNIdentity: plmn, NRCellIdentity: 4}},
				}},
				MDTModeNr: ngap.MDTModeNr{ImmediateMDTNr: &ngap.ImmediateMDTNr{
					MeasurementsToActivate: 0b1010_0000,
					MDTLocationInfo:        &ngap.MDTLocationInfo{MDTLocationInformation: 0x80},
					M1Configuration: &ngap.M1Configuration{
						M1periodicReporting:               &ngap.M1PeriodicReporting{ReportAmount: ngap.ReportAmountMDTRinfinity},
						IncludeBeamMeasurementsIndication: new(ngap.IncludeBeamMeasurementsIndicationTrue),
					},
				}},
			},
			MDTConfigEUTRA: &ngap.MDTConfigurationEUTRA{
				MDTActivation: ngap.MDTActivationLoggedMDTOnly,
				AreaScopeOfMDT: ngap.AreaScopeOfMDTEUTRA{CellBased: &ngap.CellBasedMDTEUTRA{
					CellIdListforMDT: ngap.CellIdListforMDTEUTRA{{PLMNIdentity: plmn, EUTRACellIdentity: 5}},
				}},
				MDTMode:                    []byte{6},
				SignallingBasedMDTPLMNList: ngap.MDTPLMNList{plmn},
			},
		}},
		&xnap.TraceActivation{TraceCollAddress: address, MDTConfiguration: &xnap.MDTConfiguration{
			MDTConfigurationNR: &xnap.MDTConfigurationNR{
				MDTActivation: xnap.MDTActivationImmediateMDTAndTrace,
				AreaScopeOfMDTNR: &xnap.AreaScopeOfMDTNR{CellBased: &xnap.CellBasedMDTNR{
					CellIdListforMDTNR: xnap.CellIdListforMDTNR{{PLMNID: plmn, NRCI: 4}},
				}},
				MDTModeNR: xnap.MDTModeNR{ImmediateMDT: &xnap.ImmediateMDTNR{
					MeasurementsToActivate: 0b1001_0000,
					MDTLocationInfo:        new(xnap.MDTLocationInfo(0x80)),
					M1Configuration: &xnap.M1Configuration{
						M1periodicReporting:         &xnap.M1PeriodicReporting{ReportAmount: xnap.ReportAmountMDTInfinity},
						BeamMeasurementIndicationM1: new(xnap.BeamMeasurementIndicationM1True),
					},
				}},
			},
			MDTConfigurationEUTRA: &xnap.MDTConfigurationEUTRA{
				MDTActivation: xnap.MDTActivationLoggedMDTOnly,
				AreaScopeOfMDTEUTRA: &xnap.AreaScopeOfMDTEUTRA{CellBased: &xnap.CellBasedMDTEUTRA{
					CellIdListforMDTEUTRA: xnap.CellIdListforMDTEUTRA{{PLMNID: plmn, EUTRACI: 5}},
				}},
				MDTModeEUTRA:               []byte{6},
				SignallingBasedMDTPLMNList: xnap.MDTPLMNList{plmn},
			},
		}})
}

func TestMeasurementsChangePlace(t *testing.T) {
	// The place of each measurement, counted from 1 as the clauses do.
	for name, place := range map[string]struct{ ng, xn int }{
		"M1": {1, 1}, "M2": {2, 2}, "M4": {3, 4}, "M5": {4, 5}, "M6": {5, 7}, "M7": {6, 8}, "logging of M1": {7, 6},
	} {
		t.Run(name, func(t *testing.T) {
			samePart(t, xnMeasurementsToActivate, ngMeasurementsToActivate, 1<<(8-place.ng), 1<<(8-place.xn))
		})
	}
	assert.Equal(t, new(xnap.MeasurementsToActivate(0b1101_1111)), optional(new(ngap.MeasurementsToActivate(0xff)), xnMeasurementsToActivate))
	assert.Equal(t, new(ngap.MeasurementsToActivate(0b1111_1110)), optional(new(xnap.MeasurementsToActivate(0xff)), ngMeasurementsToActivate))
}

func TestAreaScopeOfNR(t *testing.T) {
	ng := ngap.MDTConfigurationNR{
		AreaScopeOfMDT: ngap.AreaScopeOfMDTNR{PLMNWide: &ie.Null{}},
		MDTModeNr:      ngap.MDTModeNr{LoggedMDTNr: &ngap.LoggedMDTNr{LoggedMDTTrigger: ngap.LoggedMDTTrigger{Periodical: &ie.Null{}}}},
	}
	xn := xnap.MDTConfigurationNR{
		MDTModeNR: xnap.MDTModeNR{LoggedMDT: &xnap.LoggedMDTNR{ReportType: xnap.ReportType{Periodical: &xnap.Periodical{}}}},
	}
	samePart(t, xnMDTConfigurationNR, ngMDTConfigurationNR, ng, xn)

	ng.PNINPNAreaScopeofMDT = &ngap.PNINPNAreaScopeofMDT{CAGListforMDT: ngap.CAGListforMDT{{PlmnID: plmn, CAGID: 17}}}
	assert.Equal(t, &xn, optional(&ng, xnMDTConfigurationNR), "PLMN wide voids the CAGs")

	ng.AreaScopeOfMDT = ngap.AreaScopeOfMDTNR{GeographyBasedMDT: &ngap.GeographyBasedMDT{}}
	assert.Nil(t, optional(&ng, xnMDTConfigurationNR), "a scope is never widened")
	xn.AreaScopeOfMDTNR = &xnap.AreaScopeOfMDTNR{}
	assert.Nil(t, optional(&xn, ngMDTConfigurationNR), "a scope is never widened")
}

func TestAreaScopesOfAnSNPN(t *testing.T) {
	samePart(t, xnAreaScopeOfMDTNR, ngAreaScopeOfMDTNR,
		ngap.AreaScopeOfMDTNR{SNPNTAIBasedMDT: &ngap.SNPNTAIBasedMDT{
			SNPNTAIListforMDT: ngap.SNPNTAIListforMDT{{TAI: ngap.TAI{PLMNIdentity: plmn, TAC: 3}, NID: 7}},
		}},
		xnap.AreaScopeOfMDTNR{SNPNTAIBasedMDT: &xnap.SNPNTAIBasedMDT{SNPNTAIListforMDT: xnap.SNPNTAIListforMDT{{PLMNID: plmn, TAC: 3, NID: 7}}}})
	samePart(t, xnSNPNCellBasedMDT, ngSNPNCellBasedMDT,
		ngap.SNPNCellBasedMDT{SNPNcellIdListforMDT: ngap.SNPNCellIdListforMDT{{NRCGI: ngap.NRCGI{PLMNIdentity: plmn, NRCellIdentity: 4}, NID: 7}}},
		xnap.SNPNCellBasedMDT{SNPNCellIdListforMDT: xnap.SNPNCellIdListforMDT{{NRCGI: xnap.NRCGI{PLMNID: plmn, NRCI: 4}, NID: 7}}})
}

func TestAreaScopeOfEUTRA(t *testing.T) {
	ng := ngap.MDTConfigurationEUTRA{AreaScopeOfMDT: ngap.AreaScopeOfMDTEUTRA{PLMNWide: &ie.Null{}}, SignallingBasedMDTPLMNList: ngap.MDTPLMNList{plmn}}
	samePart(t, xnMDTConfigurationEUTRA, ngMDTConfigurationEUTRA, ng, xnap.MDTConfigurationEUTRA{SignallingBasedMDTPLMNList: xnap.MDTPLMNList{plmn}})

	unknownScope, noPLMNs := ng, ng
	unknownScope.AreaScopeOfMDT.PLMNWide, noPLMNs.SignallingBasedMDTPLMNList = nil, nil
	assert.Nil(t, optional(&unknownScope, xnMDTConfigurationEUTRA))
	assert.Nil(t, optional(&noPLMNs, xnMDTConfigurationEUTRA))
}

func TestEventTriggeredLogging(t *testing.T) {
	samePart(t, xnLoggedMDTTrigger, ngLoggedMDTTrigger,
		ngap.LoggedMDTTrigger{EventTrigger: &ngap.EventTrigger{EventL1LoggedMDTConfig: &ngap.EventL1LoggedMDTConfig{
			L1Threshold: ngap.MeasurementThresholdL1LoggedMDT{ThresholdRSRQ: new(ngap.ThresholdRSRQ(40))}, Hysteresis: 3,
		}}},
		xnap.ReportType{EventTriggered: &xnap.EventTriggered{LoggedEventTriggeredConfig: xnap.LoggedEventTriggeredConfig{
			EventTypeTrigger: xnap.EventTypeTrigger{EventL1: &xnap.EventL1{
				L1Threshold: xnap.MeasurementThresholdL1LoggedMDT{ThresholdRSRQ: new(xnap.ThresholdRSRQ(40))}, Hysteresis: 3,
			}},
		}}})
}

func TestSensors(t *testing.T) {
	ng := ngap.SensorMeasConfigNameList{
		{SensorNameConfig: ngap.SensorNameConfig{UncompensatedBarometricConfig: new(ngap.SensorNameConfigUncompensatedBarometricConfigTrue)}},
		{SensorNameConfig: ngap.SensorNameConfig{UeSpeedConfig: new(ngap.SensorNameConfigUeSpeedConfigTrue)}},
		{SensorNameConfig: ngap.SensorNameConfig{UeOrientationConfig: new(ngap.SensorNameConfigUeOrientationConfigTrue)}},
	}
	all := xnap.SensorName{
		UncompensatedBarometricConfig: new(xnap.SensorNameUncompensatedBarometricConfigTrue),
		UeSpeedConfig:                 new(xnap.SensorNameUeSpeedConfigTrue),
		UeOrientationConfig:           new(xnap.SensorNameUeOrientationConfigTrue),
	}
	samePart(t, xnSensorMeasConfigNameList, ngSensorMeasConfigNameList, ng, xnap.SensorMeasConfigNameList{
		{UncompensatedBarometricConfig: all.UncompensatedBarometricConfig}, {UeSpeedConfig: all.UeSpeedConfig}, {UeOrientationConfig: all.UeOrientationConfig},
	})
	assert.Equal(t, &ng, optional(&xnap.SensorMeasConfigNameList{all, all}, ngSensorMeasConfigNameList))
	assert.Nil(t, optional(&xnap.SensorMeasConfigNameList{{}}, ngSensorMeasConfigNameList))
}

func TestNewerValuesTakeTheTraceOrTheBeamReportWithThem(t *testing.T) {
	trace := &ngap.TraceActivation{TraceCollectionEntityIPAddress: address}
	assert.NotNil(t, TraceActivationToXn(trace))
	trace.TraceDepth = ngap.TraceDepthMinimumOnlyVendorSpecificTraceRecord
	assert.Nil(t, TraceActivationToXn(trace))

	quantity := new(ngap.BeamMeasurementsReportQuantity)
	assert.NotNil(t, optional(quantity, xnBeamMeasurementsReportQuantity))
	quantity.SINR = ngap.BeamMeasurementsReportQuantitySINRFalse
	assert.Nil(t, optional(quantity, xnBeamMeasurementsReportQuantity))
}
