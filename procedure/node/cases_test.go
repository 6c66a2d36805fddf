package node_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/node"
)

// expectation is what a case says of the one reply. It is model-labelled from the clauses.
type expectation struct {
	Message      *string
	Cause        []string
	Admitted     map[string][]uint8
	Forwarded    map[string][]uint8
	Refused      map[string][]string
	RefusedFlows map[string][]string `json:"refused_flows"`
	Alternative  map[string]uint8
	Security     map[string][2]bool
	DAPS         map[string]bool
	Diagnostics  []ie.ID
}

func spelt(c procedure.Cause, p ie.Protocol) string {
	_, name, _ := strings.Cut([...]string{ie.NGAP: c.NGAP().String(), ie.XnAP: c.XnAP().String(), ie.S1AP: c.S1AP().String()}[p], "/")
	return name
}

// observed returns the plan in the form of an expectation, with one cause for each loss.
func observed(p *procedure.Plan) expectation {
	got := expectation{Admitted: map[string][]uint8{}, Forwarded: map[string][]uint8{}, Refused: map[string][]string{},
		RefusedFlows: map[string][]string{}, Alternative: map[string]uint8{}, Security: map[string][2]bool{}, DAPS: map[string]bool{}}
	for _, s := range p.UE.Sessions {
		id, flows, f := fmt.Sprint(s.ID), procedure.FlowSet(0), p.ForwardingOf(s.ID)
		for _, flow := range s.Flows {
			if flows |= procedure.FlowsOf(flow.ID); flow.Alternative != 0 {
				got.Alternative[fmt.Sprint(s.ID, "/", flow.ID)] = flow.Alternative
			}
		}
		named := func(flows procedure.FlowSet) []uint8 {
			if p.Protocol == ie.S1AP {
				flows = 0
			}
			return slices.AppendSeq([]uint8{}, flows.All())
		}
		got.Admitted[id], got.Security[id] = named(flows), [2]bool{s.Protection.Integrity, s.Protection.Ciphering}
		if f != nil && !f.Downlink.IsZero() {
			got.Forwarded[id] = named(f.Flows)
		}
	}
	for _, l := range p.Lost {
		if cause := []string{spelt(l.Cause, p.Protocol)}; l.Flow == nil {
			got.Refused[fmt.Sprint(l.Session)] = cause
		} else {
			got.RefusedFlows[fmt.Sprint(l.Session, "/", *l.Flow)] = cause
		}
	}
	for _, d := range p.DAPS {
		got.DAPS[fmt.Sprint(d.Bearer)] = d.Accepted
	}
	return got
}

func assertEntries[V any](t *testing.T, want, got map[string]V, check func(want, got V)) {
	t.Helper()
	if want == nil {
		return
	}
	require.ElementsMatch(t, slices.Collect(maps.Keys(want)), slices.Collect(maps.Keys(got)))
	for key := range want {
		check(want[key], got[key])
	}
}

func assertPlan(t *testing.T, want, got expectation) {
	t.Helper()
	sameFlows := func(want, got []uint8) { assert.ElementsMatch(t, want, got) }
	oneOf := func(want, got []string) {
		if want != nil {
			assert.Subset(t, want, got)
		}
	}
	assertEntries(t, want.Admitted, got.Admitted, sameFlows)
	assertEntries(t, want.Forwarded, got.Forwarded, sameFlows)
	assertEntries(t, want.Refused, got.Refused, oneOf)
	assertEntries(t, want.RefusedFlows, got.RefusedFlows, oneOf)
	assertEntries(t, want.Alternative, got.Alternative, func(want, got uint8) { assert.Equal(t, want, got) })
	assertEntries(t, want.DAPS, got.DAPS, func(want, got bool) { assert.Equal(t, want, got) })
	for id, protection := range want.Security {
		assert.Equal(t, protection, got.Security[id])
	}
}

var diagnosedIE = regexp.MustCompile(`"iE-ID":(\d+)`)

func TestTheCasesGetTheirAnswers(t *testing.T) {
	for _, c := range fixture.Cases(t, "named", "mixed") {
		t.Run(fmt.Sprint(c.Protocol, " ", c.Name), func(t *testing.T) {
			var want expectation
			require.NoError(t, json.Unmarshal(c.Expect, &want))
			config, err := procedure.ParseConfig(c.Name, c.Node)
			require.NoError(t, err)
			target, err := node.NewRAN(config)
			require.NoError(t, err)
			require.NoError(t, target.Connect(node.Link{Peer: "peer", Protocol: c.Protocol}))
			unreadable := target.Receive(tn.Start, "peer", c.Request)
			assert.Equal(t, c.Name == "cut short", unreadable != nil)

			var replies []ie.Message
			for effect := range target.AutoAccept(tn.Start) {
				switch e := effect.(type) {
				case *procedure.Send:
					replies = append(replies, e.Message)
				case *procedure.Plan:
					assertPlan(t, want, observed(e))
				}
			}
			if want.Message == nil {
				assert.Empty(t, replies)
				return
			}
			require.Len(t, replies, 1)
			assert.Equal(t, *want.Message, replies[0].MessageName())
			text, err := json.Marshal(replies[0])
			require.NoError(t, err)
			if want.Cause != nil {
				assert.Regexp(t, `"(`+strings.Join(want.Cause, "|")+`)"`, string(text))
			}
			if want.Diagnostics != nil {
				assert.Equal(t, fmt.Sprint(want.Diagnostics), fmt.Sprint(wire.Each(diagnosedIE.FindAllStringSubmatch(string(text), -1), func(m *[]string) string { return (*m)[1] })))
			}
		})
	}
}
