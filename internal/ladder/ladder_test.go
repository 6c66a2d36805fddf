package ladder

import (
	"flag"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

var update = flag.Bool("update", false, "rewrite the charts in testdata")

const ms = time.Millisecond

func assertGolden(t *testing.T, name string, c *Chart) {
	t.Helper()
	path := filepath.Join("testdata", name+".txt")
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(c.String()), 0o644))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, strings.ReplaceAll(string(want), "\r\n", "\n"), c.String())
}

// handover has every kind of arrow and note. Its core nodes relay in a chain.
func handover(cores ...string) *Chart {
	const ue, source, target = "UE", "source gNB", "target gNB"
	first, last := cores[0], cores[len(cores)-1]
	cause := ngap.CauseRadioNetworkHandoverDesirableForRadioReason.Cause()
	c := new(Chart)
	c.Parties(ue, source, "idle")
	c.Parties(cores...)
	c.Arrow(Arrow{From: ue, To: source, Label: Label{Name: "MeasurementReport"}, Foreign: true})
	c.Arrow(Arrow{From: source, To: first, Label: LabelOf(&ngap.HandoverRequired{Cause: cause})})
	c.Note(0, source, "TNGRELOCprep started")
	for i, next := range cores[1:] {
		c.Arrow(Arrow{At: ms, From: cores[i], To: next, Label: Label{Name: "Relocation"}, Foreign: true})
	}
	c.Arrow(Arrow{At: 2 * ms, From: last, To: target, Label: LabelOf(&ngap.HandoverRequest{Cause: cause})})
	c.Arrow(Arrow{At: 3 * ms, From: last, To: target, Label: Label{Name: "HandoverRequest"}, Fate: Repeated})
	c.Note(4*ms, target, "admitted 2 of 2 sessions")
	c.Arrow(Arrow{At: 4 * ms, From: target, To: last, Label: LabelOf(&ngap.HandoverRequestAcknowledge{}), Fate: Lost})
	c.Note(time.Second, source, "TNGRELOCprep expired")
	c.Arrow(Arrow{At: time.Second, From: target, To: ue, Label: Label{Name: "RRCRelease"}, Foreign: true, Fate: Lost})
	c.Arrow(Arrow{At: time.Second, From: target, To: target, Label: Label{Name: "Reset", Detail: "misc/unspecified"}})
	c.Note(12*time.Second, first, strings.Repeat("a note that is too long for a line, ", 3))
	return c
}

func TestCharts(t *testing.T) {
	assertGolden(t, "four", handover("AMF"))
	assertGolden(t, "five", handover("AMF", "MME"))
	assertGolden(t, "seven", handover("AMF 1", "AMF 2", "MME 1", "MME 2"))

	two := new(Chart)
	two.Arrow(Arrow{From: "gNB 1", To: "gNB 2", Label: Label{Name: "HandoverRequest", Detail: "misc/unspecified"}})
	two.Arrow(Arrow{At: 1500 * time.Microsecond, From: "gNB 2", To: "gNB 1", Label: Label{Name: "HandoverRequestAcknowledge"}})
	assertGolden(t, "two", two)

	many := new(Chart)
	for i := range 10 {
		many.Arrow(Arrow{At: time.Duration(i) * ms, From: "AMF", To: fmt.Sprintf("gNB 2001:db8::%d", i), Label: Label{Name: "Paging"}})
	}
	assertGolden(t, "eleven", many)

	assert.Empty(t, new(Chart).String())
}

func TestAnyChartFits(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a-z ]{0,30}`), rapid.StringMatching(`[a-z]{90,130}`))
	rapid.Check(t, func(t *rapid.T) {
		party := rapid.SampledFrom(rapid.SliceOfN(text, 1, 12).Draw(t, "parties"))
		c := new(Chart)
		for range rapid.IntRange(1, 30).Draw(t, "events") {
			at := time.Duration(rapid.Int64().Draw(t, "at"))
			c.Note(at, party.Draw(t, "party"), text.Draw(t, "note"))
			c.Arrow(Arrow{
				At: at, From: party.Draw(t, "from"), To: party.Draw(t, "to"),
				Label: Label{text.Draw(t, "name"), text.Draw(t, "detail")},
				Fate:  rapid.SampledFrom([]Fate{Delivered, Lost, Repeated}).Draw(t, "fate"),
			})
		}
		for line := range strings.SplitSeq(c.String(), "\n") {
			require.LessOrEqual(t, utf8.RuneCountInString(line), Width)
			require.False(t, strings.ContainsFunc(line, unicode.IsControl))
		}
	})
}

func TestLabelOf(t *testing.T) {
	tests := []struct {
		message ie.Message
		want    Label
	}{
		{&ngap.HandoverNotify{}, Label{Name: "HandoverNotify"}},
		{&ngap.HandoverCancel{Cause: ngap.CauseRadioNetworkHandoverCancelled.Cause()}, Label{"HandoverCancel", "radioNetwork/handover-cancelled"}},
		{&ngap.HandoverCancel{Cause: ngap.CauseMisc(99).Cause()}, Label{"HandoverCancel", "misc/99"}},
		{&xnap.ErrorIndication{}, Label{Name: "ErrorIndication"}},
		{&xnap.ErrorIndication{Cause: new(xnap.CauseMiscUnspecified.Cause())}, Label{"ErrorIndication", "misc/unspecified"}},
		{&s1ap.HandoverFailure{Cause: s1ap.CauseMiscUnspecified.Cause()}, Label{"HandoverFailure", "misc/unspecified"}},
		{&s1ap.UnknownMessage{Procedure: 200}, Label{"UnknownMessage", "the initiatingMessage of procedure 200"}},
	}
	for _, tt := range tests {
		assert.Equal(t, tt.want, LabelOf(tt.message))
	}
}

func TestTraceFindsTheParties(t *testing.T) {
	type sent struct {
		from, to string
		message  ie.Message
	}
	for name, messages := range map[string][]sent{
		"addresses": {
			{"192.0.2.1:5000", "192.0.2.2:38422", &xnap.HandoverRequest{}},
			{"192.0.2.2:5001", "192.0.2.1:38422", &xnap.HandoverRequestAcknowledge{}},
			{"192.0.2.2:38412", "192.0.2.9:38412", &ngap.PathSwitchRequest{}},
			{"192.0.2.9:38412", "192.0.2.7:38412", nil},
		},
		"loopback": {
			{"127.0.0.1:5000", "127.0.0.5:36412", &s1ap.HandoverRequired{}},
			{"127.0.0.5:36412", "127.0.0.1:5001", &s1ap.HandoverRequest{}},
			{"[::1]:38412", "[::1]:5000", &ngap.DownlinkNASTransport{}},
		},
	} {
		var trace Trace
		for i, s := range messages {
			m := capture.Message{
				Time: time.Unix(1000+int64(i), 0), Protocol: ie.NGAP,
				From: netip.MustParseAddrPort(s.from), To: netip.MustParseAddrPort(s.to),
			}
			if s.message != nil {
				m.Protocol = s.message.Header().Protocol
			}
			trace.Add(m, s.message)
		}
		assertGolden(t, name, trace.Chart())
	}
}
