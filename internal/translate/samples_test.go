package translate

import (
	"cmp"
	"encoding"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// sample is a struct, scalar or list inside a decoded vector.
type sample struct {
	place  reflect.Value
	vector encoding.BinaryAppender
}

// samples is by the type that a converter takes, shortest vector first.
type samples map[reflect.Type][]sample

func (s sample) value() reflect.Value {
	if s.place.Kind() == reflect.Slice {
		return s.place
	}
	return s.place.Addr()
}

// encodeWith encodes the vector with v in the sample's place, since most IEs
// cannot be encoded alone.
func (s sample) encodeWith(v reflect.Value) error {
	original := reflect.ValueOf(s.place.Interface())
	defer s.place.Set(original)
	s.place.Set(reflect.Indirect(v))
	_, err := s.vector.AppendBinary(nil)
	return err
}

func harvest(t *testing.T, files ...string) samples {
	t.Helper()
	vectors := fixture.Vectors(t, files...)
	slices.SortStableFunc(vectors, func(a, b fixture.Vector) int { return cmp.Compare(len(a.Hex), len(b.Hex)) })
	found := samples{}
	for _, v := range vectors {
		if v.Protocol == ie.S1AP {
			continue
		}
		decoded := decode(t, v)
		walk(reflect.ValueOf(decoded), func(place reflect.Value) {
			s := sample{place, decoded}
			found[s.value().Type()] = append(found[s.value().Type()], s)
		})
	}
	return found
}

func decode(t *testing.T, v fixture.Vector) encoding.BinaryAppender {
	t.Helper()
	if v.IsPDU() {
		message, err := codec.For(v.Protocol).Decode(v.Hex)
		require.NotNil(t, message, "%s: %v", v.Name, err) // what clause 10 rejects is still read
		return message
	}
	value := codec.For(v.Protocol).Named(v.Type)()
	require.NoError(t, value.UnmarshalBinary(v.Hex), v.Name)
	return value
}

// walk visits v and all that is present in it, parents first.
func walk(v reflect.Value, visit func(reflect.Value)) {
	switch {
	case v.Kind() == reflect.Pointer:
		if !v.IsNil() {
			walk(v.Elem(), visit)
		}
		return
	case !v.CanSet(), v.Kind() == reflect.Slice && v.IsNil():
		return
	}
	visit(v)
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			walk(v.Field(i), visit)
		}
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() != reflect.Uint8:
		for i := range v.Len() {
			walk(v.Index(i), visit)
		}
	}
}

// scramble fills v without regard for ranges, sizes or how many alternatives are set.
func scramble(v reflect.Value, random *rand.Rand) {
	switch leaf := v.Addr().Interface().(type) {
	case **ie.Extra:
		return
	case *ie.BitString:
		*leaf = ie.Bits(random.Uint64(), random.IntN(40))
		return
	case *ie.TransportAddress:
		if random.IntN(10) > 0 {
			*leaf = address
		}
		return
	}
	number := random.Uint64N(2)
	if random.IntN(8) == 0 {
		number = random.Uint64() >> random.IntN(64)
	}
	switch v.Kind() {
	case reflect.Pointer:
		if random.IntN(3) > 0 {
			v.Set(reflect.New(v.Type().Elem()))
			scramble(v.Elem(), random)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			scramble(v.Field(i), random)
		}
	case reflect.Slice:
		if n := []int{-1, -1, 0, 1, 1, 1, 2, 2, 3, 17}[random.IntN(10)]; n >= 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
			for i := range min(n, 3) {
				scramble(v.Index(i), random)
			}
		}
	case reflect.Int64:
		v.SetInt(int64(number))
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		v.SetUint(number)
	}
}

// keepToCommonGround changes a value into one that the other protocol can say too.
func keepToCommonGround(value any) {
	switch v := value.(type) {
	case *ngap.TraceDepth:
		*v = min(*v, ngap.TraceDepthMaximumWithoutVendorSpecificExtension)
	case *ngap.MDTConfigurationNR:
		v.NetworkSliceAreaScopeofMDT = nil
		if v.AreaScopeOfMDT.GeographyBasedMDT != nil || v.AreaScopeOfMDT.PLMNWide != nil {
			v.AreaScopeOfMDT, v.PNINPNAreaScopeofMDT = ngap.AreaScopeOfMDTNR{PLMNWide: &ie.Null{}}, nil
		}
	case *ngap.MDTConfigurationEUTRA:
		if v.SignallingBasedMDTPLMNList == nil {
			v.SignallingBasedMDTPLMNList = ngap.MDTPLMNList{plmn}
		}
	case *ngap.MeasurementsToActivate:
		*v &^= 0x01
	case *ngap.BeamMeasurementsReportQuantity:
		*v = ngap.BeamMeasurementsReportQuantity{}
	case *ngap.SensorMeasConfigNameList:
		*v = (*v)[:1]
	case *ngap.LocationReportingRequestType:
		if v.EventType != ngap.EventTypeUEPresenceInAreaOfInterest {
			v.EventType = ngap.EventTypeChangeOfServeCell
		}
		v.LocationReportingReferenceIDToBeCancelled, v.AdditionalCancelledlocationReportingReferenceIDList = nil, nil
		v.AerialUEFlightInformationReportingControlList = nil
	case *ngap.GlobalRANNodeID:
		if v.GlobalGNBID == nil && v.GlobalNgENBID == nil {
			*v = ngap.NewGlobalRANNodeID(ie.NodeID{PLMN: plmn, Type: ie.GNB, Bits: 22, ID: 1})
		}
	case *ngap.FiveGProSeAuthorized:
		v.FiveGProSeLayer2MHUEtoNetworkRelay, v.FiveGProSeLayer2MHIntermediateUEtoNetworkRelay = nil, nil
		v.FiveGProSeLayer2MHRemote, v.FiveGProSeLayer3MHUEtoNetworkRelay = nil, nil
	case *ngap.QosFlowLevelQosParameters:
		v.DLPDUSetInformationMarkingSupportIndication, v.MMSID, v.IndicationOfBitrateAdaptation = nil, nil, nil
	case *ngap.GBRQosInformation:
		v.MonitoringRequestonAvailableBitrate = nil
	case *ngap.AlternativeQoSParaSetItem:
		v.PduSetDelayBudgetDownlink, v.PduSetDelayBudgetUplink, v.PduSetErrorRateDownlink, v.PduSetErrorRateUplink = nil, nil, nil, nil
	case *ngap.TSCAssistanceInformation:
		if v.RANfeedbacktype != nil && v.RANfeedbacktype.Reactive == nil {
			v.RANfeedbacktype = nil
		}
	case *ngap.SecurityIndication:
		if v.MaximumIntegrityProtectedDataRateUL == nil {
			v.MaximumIntegrityProtectedDataRateDL = nil
		}
	case *ngap.MBSServiceAreaInformation:
		v.MBSIntendedServiceAreaList = nil
	case *ngap.MBSSessionSetupRequestItem:
		v.MBSAreaSessionID, v.MBSAssistanceInformation = nil, nil
		v.AssociatedMBSQosFlowSetupRequestList = append(v.AssociatedMBSQosFlowSetupRequestList, ngap.AssociatedMBSQosFlowSetupRequestItem{})

	case *xnap.MeasurementsToActivate:
		*v &^= 0x20
	case *xnap.SensorMeasConfigNameList:
		*v = xnap.SensorMeasConfigNameList{{UeSpeedConfig: new(xnap.SensorNameUeSpeedConfigTrue)}}
	case *xnap.NRFrequencyInfo:
		v.SulInformation, v.FrequencyShift7p5khz = nil, nil
	case *xnap.NRFrequencyBandItem:
		v.SupportedSULBandList = nil
	case *xnap.UEAppLayerMeasConfigInfo:
		v.MeasCollectionEntityIPAddress = cmp.Or(v.MeasCollectionEntityIPAddress, &address)
	case *xnap.LastVisitedNGRANCellInformation:
		*v = visitedCell
	case *xnap.QoSFlowLevelQoSParameters:
		if v.QoSMonitoringDisabled != nil {
			v.QoSMonitoringRequest = nil
		}
	case *xnap.AllocationandRetentionPriorityPriorityLevel:
		*v = min(max(*v, 1), 15)
	case *xnap.ExtendedPacketDelayBudget:
		*v = max(*v, 1)
	case *xnErrorBudget:
		*v = max(*v, 1)
	case *xnap.GTPtunnelTransportLayerInformation:
		v.QoSMappingInformation = nil
	case *xnap.MBSSessionInformationItem:
		v.MBSAssistanceInformation = nil
		v.ActiveMBSSessioInformation = cmp.Or(v.ActiveMBSSessioInformation, xnActiveMBSSession())
	}
}
