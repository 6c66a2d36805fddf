package free5gc_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/free5gc/aper"
	"github.com/free5gc/aper/logger"
	theirs "github.com/free5gc/ngap"
	"github.com/free5gc/ngap/ngapType"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/ngap/free5gc"
)

func TestMain(m *testing.M) {
	logger.GetLogger().SetOutput(io.Discard)
	os.Exit(m.Run())
}

// crossing is what became of a value that went to free5GC.
type crossing struct {
	err       error
	theirWire []byte        // from free5GC's encoder
	back      free5gc.Value // from the bridge
}

func viaPDU(t *testing.T, v free5gc.Value) (c crossing) {
	pdu, err := free5gc.ToPDU(v.(ngap.Message))
	if c.err = err; pdu == nil {
		return c
	}
	c.theirWire, err = theirs.Encoder(*pdu)
	require.NoError(t, err)
	c.back, err = free5gc.FromPDU(pdu)
	require.NotNil(t, c.back, err)
	return c
}

func viaTransfer[T free5gc.Transfer](t *testing.T, v free5gc.Value) (c crossing) {
	transfer, err := free5gc.ToTransfer[T](v)
	if c.err = err; transfer == nil {
		return c
	}
	c.theirWire, err = aper.MarshalWithParams(*transfer, "valueExt")
	require.NoError(t, err)
	c.back = newValue(strings.TrimPrefix(fmt.Sprintf("%T", v), "*ngap."))
	require.NotErrorAs(t, free5gc.FromTransfer(c.back, transfer), new(*ie.SyntaxError))
	return c
}

func newValue(name string) free5gc.Value { return codec.For(ie.NGAP).Named(name)().(free5gc.Value) }

var routes = map[string]func(*testing.T, free5gc.Value) crossing{
	"NGAPPDU":                 viaPDU,
	"HandoverCommandTransfer": viaTransfer[ngapType.HandoverCommandTransfer],
	"HandoverPreparationUnsuccessfulTransfer":                viaTransfer[ngapType.HandoverPreparationUnsuccessfulTransfer],
	"HandoverRequestAcknowledgeTransfer":                     viaTransfer[ngapType.HandoverRequestAcknowledgeTransfer],
	"HandoverRequiredTransfer":                               viaTransfer[ngapType.HandoverRequiredTransfer],
	"HandoverResourceAllocationUnsuccessfulTransfer":         viaTransfer[ngapType.HandoverResourceAllocationUnsuccessfulTransfer],
	"LastVisitedNGRANCellInformation":                        viaTransfer[ngapType.LastVisitedNGRANCellInformation],
	"MobilityRestrictionList":                                viaTransfer[ngapType.MobilityRestrictionList],
	"PDUSessionResourceModifyConfirmTransfer":                viaTransfer[ngapType.PDUSessionResourceModifyConfirmTransfer],
	"PDUSessionResourceModifyIndicationTransfer":             viaTransfer[ngapType.PDUSessionResourceModifyIndicationTransfer],
	"PDUSessionResourceModifyIndicationUnsuccessfulTransfer": viaTransfer[ngapType.PDUSessionResourceModifyIndicationUnsuccessfulTransfer],
	"PDUSessionResourceModifyRequestTransfer":                viaTransfer[ngapType.PDUSessionResourceModifyRequestTransfer],
	"PDUSessionResourceModifyResponseTransfer":               viaTransfer[ngapType.PDUSessionResourceModifyResponseTransfer],
	"PDUSessionResourceModifyUnsuccessfulTransfer":           viaTransfer[ngapType.PDUSessionResourceModifyUnsuccessfulTransfer],
	"PDUSessionResourceNotifyReleasedTransfer":               viaTransfer[ngapType.PDUSessionResourceNotifyReleasedTransfer],
	"PDUSessionResourceNotifyTransfer":                       viaTransfer[ngapType.PDUSessionResourceNotifyTransfer],
	"PDUSessionResourceReleaseCommandTransfer":               viaTransfer[ngapType.PDUSessionResourceReleaseCommandTransfer],
	"PDUSessionResourceReleaseResponseTransfer":              viaTransfer[ngapType.PDUSessionResourceReleaseResponseTransfer],
	"PDUSessionResourceSetupRequestTransfer":                 viaTransfer[ngapType.PDUSessionResourceSetupRequestTransfer],
	"PDUSessionResourceSetupResponseTransfer":                viaTransfer[ngapType.PDUSessionResourceSetupResponseTransfer],
	"PDUSessionResourceSetupUnsuccessfulTransfer":            viaTransfer[ngapType.PDUSessionResourceSetupUnsuccessfulTransfer],
	"PathSwitchRequestAcknowledgeTransfer":                   viaTransfer[ngapType.PathSwitchRequestAcknowledgeTransfer],
	"PathSwitchRequestSetupFailedTransfer":                   viaTransfer[ngapType.PathSwitchRequestSetupFailedTransfer],
	"PathSwitchRequestTransfer":                              viaTransfer[ngapType.PathSwitchRequestTransfer],
	"PathSwitchRequestUnsuccessfulTransfer":                  viaTransfer[ngapType.PathSwitchRequestUnsuccessfulTransfer],
	"RANStatusTransferTransparentContainer":                  viaTransfer[ngapType.RANStatusTransferTransparentContainer],
	"SONConfigurationTransfer":                               viaTransfer[ngapType.SONConfigurationTransfer],
	"SecondaryRATDataUsageReportTransfer":                    viaTransfer[ngapType.SecondaryRATDataUsageReportTransfer],
	"SourceNGRANNodeToTargetNGRANNodeTransparentContainer":   viaTransfer[ngapType.SourceNGRANNodeToTargetNGRANNodeTransparentContainer],
	"TargetNGRANNodeToSourceNGRANNodeTransparentContainer":   viaTransfer[ngapType.TargetNGRANNodeToSourceNGRANNodeTransparentContainer],
}

func marshal(t testing.TB, v free5gc.Value) []byte {
	t.Helper()
	wire, err := v.MarshalBinary()
	require.NoError(t, err)
	return wire
}

type outcomes struct{ whole, partial, refused int }

// cross sends each NGAP vector there and back. Both encoders must agree, and
// the bytes must be the vector's exactly when no loss is reported.
func cross(t *testing.T, vectors []fixture.Vector) (o outcomes) {
	for _, v := range vectors {
		route := routes[strings.ReplaceAll(v.Type, "-", "")]
		if v.Protocol != ie.NGAP || route == nil || v.Irregular != "" {
			continue
		}
		var value free5gc.Value
		if v.IsPDU() {
			value, _ = ngap.Decode(v.Hex)
		} else {
			value = newValue(v.Type)
			require.NoError(t, value.UnmarshalBinary(v.Hex))
		}
		switch c := route(t, value); {
		case c.err == nil:
			o.whole++
			require.Equal(t, []byte(v.Hex), marshal(t, c.back), v.Name)
			require.Equal(t, []byte(v.Hex), c.theirWire, v.Name)
		case errors.As(c.err, new(*free5gc.LossError)):
			o.partial++
			require.Less(t, len(c.theirWire), len(v.Hex), v.Name)
			if c.back.Findings() == nil {
				require.Equal(t, c.theirWire, marshal(t, c.back), v.Name)
			}
		default:
			o.refused++
			require.Nil(t, c.back)
		}
		require.Equal(t, []byte(v.Hex), marshal(t, value), "the bridge changed its input")
	}
	return o
}

// Most of those refused are messages that Release 15 does not have.
func TestVectorsCrossWholeOrWithTheirLossReported(t *testing.T) {
	require.Equal(t, outcomes{whole: 381, partial: 425, refused: 416}, cross(t, fixture.Vectors(t, "ngap", "later", "long")))
}

func TestRealPDUsCross(t *testing.T) {
	require.Equal(t, outcomes{whole: 367, partial: 5}, cross(t, fixture.Lines[fixture.Vector](t, fixture.Shared(t, "real/pdus.jsonl.gz"))))
}
