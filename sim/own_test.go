package sim_test

import (
	"iter"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim"
)

func nodeFor[N node.Node](t *testing.T, s *sim.Scenario, name string, create func(procedure.Config) (N, error)) N {
	t.Helper()
	config, err := s.Config(name)
	require.NoError(t, err)
	n, err := create(config)
	require.NoError(t, err)
	return n
}

func TestOwnAMF(t *testing.T) {
	for name, want := range map[string]int{"ng": 4, "xn": 2} {
		s := builtin(t, name)
		amf, asked := nodeFor(t, s, "AMF", node.NewAMF), 0
		_, err := s.Run(sim.Options{Own: []sim.Own{{Name: "AMF", Node: amf, Host: func(clock sim.Clock, e procedure.Effect) {
			if r, ok := e.(*procedure.SessionRequest); ok {
				asked++
				assert.NoError(t, amf.Answer(clock.Now(), r, new(ng.SMF).Answer(r)))
			}
		}}}})
		require.NoError(t, err)
		assert.Equal(t, want, asked)
	}
}

func TestOwnNewNodeAnswersLater(t *testing.T) {
	s := builtin(t, "resume")
	gnb := nodeFor(t, s, "new", node.NewRAN)
	result, err := s.Run(sim.Options{Own: []sim.Own{{Name: "new", Node: gnb, Host: func(clock sim.Clock, e procedure.Effect) {
		if plan, ok := e.(*procedure.Plan); ok {
			gnb.Admission().Fill(plan)
			clock.After(time.Second/2, func() { assert.NoError(t, gnb.Accept(clock.Now(), plan)) })
		}
	}}}})
	require.NoError(t, err)
	assert.Equal(t, 1, result.Completed)
}

func TestOwnNodeMustBeOfItsKind(t *testing.T) {
	s := builtin(t, "ng")
	_, err := s.Run(sim.Options{Own: []sim.Own{{Name: "target", Node: nodeFor(t, s, "AMF", node.NewAMF)}}})
	assert.EqualError(t, err, "node target: a *node.Core lacks the methods of a *node.RAN")
}

// tampered is a node whose effects are changed on their way out.
type tampered struct {
	*node.RAN
	change func(procedure.Effect) []procedure.Effect
}

func (n tampered) Effects() iter.Seq[procedure.Effect] {
	return func(yield func(procedure.Effect) bool) {
		for original := range n.RAN.Effects() {
			for _, e := range n.change(original) {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// on returns a change to the effects of one type.
func on[E procedure.Effect](change func(E) []procedure.Effect) func(procedure.Effect) []procedure.Effect {
	return func(e procedure.Effect) []procedure.Effect {
		if typed, ok := e.(E); ok {
			return change(typed)
		}
		return []procedure.Effect{e}
	}
}

func TestEachCheckCanFail(t *testing.T) {
	type effects = []procedure.Effect
	for _, c := range []struct {
		scenario, node, want string
		change               func(procedure.Effect) effects
	}{
		{"ng", "target", "key in 001-01 NR 0x8001, at NCC 2, differs", on(func(e *procedure.Plan) effects { e.UE.Security.Key[0]++; return effects{e} })},
		{"xn", "target", "next hop key at NCC 2 differs", on(func(e *procedure.PathSwitched) effects { e.UE.Security.NextHop.Key[0]++; return effects{e} })},
		{"5gs-to-eps", "gNB", "differs from the network's", on(func(e *procedure.Prepared) effects { e.NAS[0]++; return effects{e} })},
		{"eps-to-5gs", "gNB", "without NAS security parameters", on(func(e *procedure.Plan) effects { e.NAS = nil; return effects{e} })},
		{"ng", "source", "a command that no target wrote", on(func(e *procedure.Prepared) effects { e.RRC[0]++; return effects{e} })},
		{"ng", "source", "nothing waits for an outcome", on(func(e *procedure.Ended) effects { return effects{e, e} })},
		{"ng", "target", "nothing waits for an outcome", on(func(e *procedure.Ended) effects { return effects{e, e} })},
		{"ng", "source", "never tells its host the outcome", on(func(*procedure.Ended) effects { return nil })},
		{"ng", "target", "target leaks 1 contexts, 3 identifiers, 0 timers and 128000 bit/s", on(func(*procedure.Ended) effects { return nil })},
		{"ng", "source", "after Released", on(func(e *procedure.Released) effects { return effects{e, e} })},
		{"ng-refused", "source", "the UE has not moved", on(func(e *procedure.Ended) effects { e.Outcome = procedure.Completed; return effects{e} })},
		{"xn-conditional", "first", "served by source and first at once", on(func(e *procedure.Send) effects {
			if name := e.Message.MessageName(); name == "HandoverSuccess" || name == "UEContextRelease" {
				return nil
			}
			return effects{e}
		})},
	} {
		s := builtin(t, c.scenario)
		result, err := s.Run(sim.Options{Own: []sim.Own{{Name: c.node, Node: tampered{nodeFor(t, s, c.node, node.NewRAN), c.change}}}})
		require.ErrorContains(t, err, c.want)
		assert.Equal(t, result.Leaked > 0, strings.Contains(err.Error(), "leaks"), c.want)
	}
}
