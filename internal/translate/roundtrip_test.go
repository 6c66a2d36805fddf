package translate

import (
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// direction is one exported converter and the one that undoes it.
type direction struct {
	from, to    reflect.Type
	there, back func(reflect.Value) reflect.Value
}

func both[NG, Xn any](toXn func(NG) Xn, toNG func(Xn) NG) []direction {
	ng, xn := reflect.TypeFor[NG](), reflect.TypeFor[Xn]()
	return []direction{{ng, xn, untyped(toXn), untyped(toNG)}, {xn, ng, untyped(toNG), untyped(toXn)}}
}

func untyped[From, To any](convert func(From) To) func(reflect.Value) reflect.Value {
	return func(in reflect.Value) reflect.Value { return reflect.ValueOf(convert(in.Interface().(From))) }
}

var converters = [][]direction{
	both(MobilityRestrictionListToXn, MobilityRestrictionListToNG),
	both(TraceActivationToXn, TraceActivationToNG),
	both(LocationReportingRequestTypeToXn, LocationReportingRequestTypeToNG),
	both(MDTPLMNListToXn, MDTPLMNListToNG),
	both(NRV2XServicesAuthorizedToXn, NRV2XServicesAuthorizedToNG),
	both(LTEV2XServicesAuthorizedToXn, LTEV2XServicesAuthorizedToNG),
	both(NRUESidelinkAggregateMaximumBitrateToXn, NRUESidelinkAggregateMaximumBitrateToNG),
	both(LTEUESidelinkAggregateMaximumBitrateToXn, LTEUESidelinkAggregateMaximumBitrateToNG),
	both(PC5QoSParametersToXn, PC5QoSParametersToNG),
	both(FiveGProSeAuthorizedToXn, FiveGProSeAuthorizedToNG),
	both(FiveGProSePC5QoSParametersToXn, FiveGProSePC5QoSParametersToNG),
	both(NRA2XServicesAuthorizedToXn, NRA2XServicesAuthorizedToNG),
	both(LTEA2XServicesAuthorizedToXn, LTEA2XServicesAuthorizedToNG),
	both(A2XPC5QoSParametersToXn, A2XPC5QoSParametersToNG),
	both(AerialUEsubscriptionInformationToXn, AerialUEsubscriptionInformationToNG),
	both(SLPositioningRangingServiceInfoToXn, SLPositioningRangingServiceInfoToNG),
	both(TimeSyncAssistanceInfoToXn, TimeSyncAssistanceInfoToNG),
	both(UESliceMaximumBitRateListToXn, UESliceMaximumBitRateListToNG),
	both(IABAuthorizedToXn, IABAuthorizedToNG),
	both(MobileIABAuthorizedToXn, MobileIABAuthorizedToNG),
	both(QMCConfigInfoToXn, QMCConfigInfoToNG),
	both(UEHistoryInformationToXn, UEHistoryInformationToNG),
	both(UEHistoryInformationFromTheUEToXn, UEHistoryInformationFromTheUEToNG),
	both(TSCTrafficCharacteristicsToXn, TSCTrafficCharacteristicsToNG),
	both(RedundantQosFlowIndicatorToXn, RedundantQosFlowIndicatorToNG),
	both(ECNMarkingorCongestionInformationReportingRequestToXn, ECNMarkingorCongestionInformationReportingRequestToNG),
	both(SecurityIndicationToXn, SecurityIndicationToNG),
	both(PDUSessionAggregateMaximumBitRateToXn, PDUSessionAggregateMaximumBitRateToNG),
	both(RedundantPDUSessionInformationToXn, RedundantPDUSessionInformationToNG),
	both(UPTransportLayerInformationToXn, UPTransportLayerInformationToNG),
	both(UPTransportLayerInformationListToXn, UPTransportLayerInformationListToNG),
	both(MBSActiveSessionInformationSourcetoTargetListToXn, MBSActiveSessionInformationSourcetoTargetListToNG),
	both(MBSActiveSessionInformationTargettoSourceListToXn, MBSActiveSessionInformationTargettoSourceListToNG),
	both(MBSSessionSetupRequestListToXn, MBSSessionSetupRequestListToNG),
}

func eachDirection(t *testing.T, test func(*testing.T, direction)) {
	for _, pair := range append(converters, both(flowToXn, flowToNG)) {
		for _, d := range pair {
			t.Run(d.from.String(), func(t *testing.T) { test(t, d) })
		}
	}
}

func TestEveryConverterIsListedHere(t *testing.T) {
	source, err := os.ReadFile("api_gen.go")
	require.NoError(t, err)
	assert.Len(t, regexp.MustCompile(`(?m)^func \w+ToXn\(`).FindAll(source, -1), len(converters))
}

func TestNilGivesNil(t *testing.T) {
	eachDirection(t, func(t *testing.T, d direction) {
		assert.True(t, d.there(reflect.Zero(d.from)).IsNil())
	})
}

func TestWhatBothProtocolsCanSayComesBack(t *testing.T) {
	found := harvest(t, "ngap", "xnap")
	eachDirection(t, func(t *testing.T, d direction) {
		require.NotEmpty(t, found[d.from])
		for _, s := range found[d.from] {
			walk(s.value(), func(v reflect.Value) { keepToCommonGround(v.Addr().Interface()) })
			require.Equal(t, s.value().Interface(), d.back(d.there(s.value())).Interface())
		}
	})
}

func TestVectorsGiveEncodableResults(t *testing.T) {
	found, hosts := harvest(t, "ngap", "xnap", "later"), harvest(t, "ngap", "xnap")
	eachDirection(t, func(t *testing.T, d direction) {
		var inputs []reflect.Value
		for _, s := range found[d.from] {
			inputs = append(inputs, s.value())
		}
		requireEncodable(t, d, inputs, hosts)
	})
}

func TestValuesThatBreakTheSchemaGiveEncodableResults(t *testing.T) {
	hosts := harvest(t, "ngap", "xnap")
	eachDirection(t, func(t *testing.T, d direction) {
		random, inputs := rand.New(rand.NewPCG(1, 2)), make([]reflect.Value, 1000)
		for i := range inputs {
			inputs[i] = reflect.New(d.from).Elem()
			scramble(inputs[i], random)
		}
		requireEncodable(t, d, inputs, hosts)
	})
}

func requireEncodable(t *testing.T, d direction, inputs []reflect.Value, hosts samples) {
	t.Helper()
	require.NotEmpty(t, hosts[d.to])
	results := 0
	for _, in := range inputs {
		if out := d.there(in); !out.IsNil() {
			require.NoError(t, hosts[d.to][0].encodeWith(out))
			results++
		}
	}
	assert.Positive(t, results)
}
