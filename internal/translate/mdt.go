package translate

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// Where NGAP's area scope says PLMN wide, XnAP leaves the scope out. So a scope
// that XnAP cannot express takes the configuration with it, rather than have the
// UE measured everywhere.

func amendXnMDTConfigurationNR(in *ngap.MDTConfigurationNR, out *xnap.MDTConfigurationNR) bool {
	if in.AreaScopeOfMDT.PLMNWide != nil {
		out.PNINPNAreaScopeofMDT = nil // void here (TS 38.413 9.3.1.169), but not in XnAP
		return true
	}
	out.AreaScopeOfMDTNR = optional(&in.AreaScopeOfMDT, xnAreaScopeOfMDTNR)
	return out.AreaScopeOfMDTNR != nil
}

func amendNGMDTConfigurationNR(in *xnap.MDTConfigurationNR, out *ngap.MDTConfigurationNR) (ok bool) {
	if in.AreaScopeOfMDTNR == nil {
		out.AreaScopeOfMDT.PLMNWide = &ie.Null{}
		return true
	}
	out.AreaScopeOfMDT, ok = ngAreaScopeOfMDTNR(in.AreaScopeOfMDTNR)
	return ok
}

func amendXnMDTConfigurationEUTRA(in *ngap.MDTConfigurationEUTRA, out *xnap.MDTConfigurationEUTRA) bool {
	out.AreaScopeOfMDTEUTRA = optional(&in.AreaScopeOfMDT, xnAreaScopeOfMDTEUTRA)
	return out.AreaScopeOfMDTEUTRA != nil || in.AreaScopeOfMDT.PLMNWide != nil
}

func amendNGMDTConfigurationEUTRA(in *xnap.MDTConfigurationEUTRA, out *ngap.MDTConfigurationEUTRA) (ok bool) {
	if in.AreaScopeOfMDTEUTRA == nil {
		out.AreaScopeOfMDT.PLMNWide = &ie.Null{}
		return true
	}
	out.AreaScopeOfMDT, ok = ngAreaScopeOfMDTEUTRA(in.AreaScopeOfMDTEUTRA)
	return ok
}

// measurementBits is where each protocol has a measurement in its bitmap
// (TS 38.413 9.3.1.169, TS 38.423 9.2.3.126).
var measurementBits = [...]struct {
	ng ngap.MeasurementsToActivate
	xn xnap.MeasurementsToActivate
}{
	{0x80, 0x80}, // M1
	{0x40, 0x40}, // M2
	{0x20, 0x10}, // M4
	{0x10, 0x08}, // M5
	{0x08, 0x02}, // M6
	{0x04, 0x01}, // M7
	{0x02, 0x04}, // M1 from event triggered reports
}

func xnMeasurementsToActivate(in *ngap.MeasurementsToActivate) (out xnap.MeasurementsToActivate, ok bool) {
	for _, bit := range measurementBits {
		if *in&bit.ng != 0 {
			out |= bit.xn
		}
	}
	return out, true
}

func ngMeasurementsToActivate(in *xnap.MeasurementsToActivate) (out ngap.MeasurementsToActivate, ok bool) {
	for _, bit := range measurementBits {
		if *in&bit.xn != 0 {
			out |= bit.ng
		}
	}
	return out, true
}

// Periodical logging is a NULL in NGAP and an empty SEQUENCE in XnAP.

func xnLoggedMDTTriggerPeriodical(*ie.Null) (xnap.Periodical, bool) { return xnap.Periodical{}, true }

func ngLoggedMDTTriggerPeriodical(*xnap.Periodical) (ie.Null, bool) { return ie.Null{}, true }

// An item of NGAP's list names one sensor, an item of XnAP's any of the three.
// Naming each sensor once keeps both lists within their three items.

type sensors struct{ barometer, speed, orientation bool }

func xnSensorMeasConfigNameList(in *ngap.SensorMeasConfigNameList) (out xnap.SensorMeasConfigNameList, ok bool) {
	var named sensors
	for _, item := range *in {
		switch name := item.SensorNameConfig; {
		case first(&named.barometer, name.UncompensatedBarometricConfig):
			out = append(out, xnap.SensorName{UncompensatedBarometricConfig: new(xnap.SensorNameUncompensatedBarometricConfigTrue)})
		case first(&named.speed, name.UeSpeedConfig):
			out = append(out, xnap.SensorName{UeSpeedConfig: new(xnap.SensorNameUeSpeedConfigTrue)})
		case first(&named.orientation, name.UeOrientationConfig):
			out = append(out, xnap.SensorName{UeOrientationConfig: new(xnap.SensorNameUeOrientationConfigTrue)})
		}
	}
	return out, out != nil
}

func ngSensorMeasConfigNameList(in *xnap.SensorMeasConfigNameList) (out ngap.SensorMeasConfigNameList, ok bool) {
	var named sensors
	add := func(name ngap.SensorNameConfig) {
		out = append(out, ngap.SensorMeasConfigNameItem{SensorNameConfig: name})
	}
	for _, name := range *in {
		if first(&named.barometer, name.UncompensatedBarometricConfig) {
			add(ngap.SensorNameConfig{UncompensatedBarometricConfig: new(ngap.SensorNameConfigUncompensatedBarometricConfigTrue)})
		}
		if first(&named.speed, name.UeSpeedConfig) {
			add(ngap.SensorNameConfig{UeSpeedConfig: new(ngap.SensorNameConfigUeSpeedConfigTrue)})
		}
		if first(&named.orientation, name.UeOrientationConfig) {
			add(ngap.SensorNameConfig{UeOrientationConfig: new(ngap.SensorNameConfigUeOrientationConfigTrue)})
		}
	}
	return out, out != nil
}

// first reports whether flag, an ENUMERATED {true, ...}, is the first to name its sensor.
func first[Flag ~uint16](named *bool, flag *Flag) bool {
	if *named || !is(flag, 0) {
		return false
	}
	*named = true
	return true
}
