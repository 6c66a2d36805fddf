package explore

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
)

// Random returns the script of a seed: many UEs make several hops of every kind
// among three gNBs, an ng-eNB and two eNBs, over links that lose and reorder.
func Random(seed uint64, ues int) *script.Script {
	r := dice{rand.New(rand.NewPCG(seed, 1))}
	cells := []procedure.Cell{{ID: 0x100001, PCI: 1}, {ID: 0x100002, PCI: 2}}
	for i := range cells {
		cells[i].PLMNs = []ie.PLMN{ie.MustParsePLMN("001-01")}
	}
	s := &script.Script{
		Description: fmt.Sprint("Random run ", seed), UEs: ues, Seed: seed,
		RAN: []script.RAN{
			{Name: "A"}, {Name: "B", Config: procedure.Config{Cells: cells}}, {Name: "C", Config: procedure.Config{Type: ie.NgENB}},
			{Name: "D", Core: "AMF 2"}, {Name: "E", Config: procedure.Config{Type: ie.ENB}}, {Name: "F", Config: procedure.Config{Type: ie.ENB}},
		},
		Core:  []script.Core{{Name: "AMF"}, {Name: "AMF 2"}},
		Links: []script.Link{{Loss: new(pick(r, 0, 0.01, 0.03, 0.1)), Jitter: new(pick[time.Duration](r, 0, 20, 200, 1500) * time.Millisecond)}},
	}
	if r.IntN(4) == 0 { // so that UEs compete
		s.RAN[1].GBRCapacity, s.RAN[2].MaxPending = new(uint64(ues)*64_000), 1+ues/2
	}
	for range 3 + r.IntN(8) {
		s.Steps = append(s.Steps, r.step())
	}
	for range r.IntN(4) {
		s.Faults = append(s.Faults, r.fault())
	}
	return s
}

type dice struct{ *rand.Rand }

func pick[T any](r dice, options ...T) T { return options[r.IntN(len(options))] }

// duration favours the times within a handover over those of its timers.
func (r dice) duration() *time.Duration {
	return new(time.Duration(r.IntN(pick(r, 50, 500, 5000))) * time.Millisecond)
}

func (r dice) step() script.Step {
	neighbour, daps := pick(r, "A", "B", "B/2", "C"), r.IntN(4) == 0
	s := pick(r,
		script.Step{Handover: neighbour, DAPS: daps}, script.Step{Handover: neighbour, DirectPath: true},
		script.Step{Handover: pick(r, "D", "E", "F")},
		script.Step{XnHandover: neighbour}, script.Step{XnHandover: neighbour, DAPS: daps},
		script.Step{ConditionalHandover: pick(r, []string{"B", "B/2", "C"}, []string{"B/2", "B"}, []string{"A", "C"})},
		pick(r, script.Step{Resume: neighbour}, script.Step{Reestablish: neighbour}, script.Step{RNAUpdate: neighbour}))
	if r.IntN(5) == 0 {
		s.At = r.duration()
	}
	return s
}

func (r dice) fault() script.Fault {
	message, ran := pick(r, script.Messages()...), pick(r, "A", "B", "C")
	nth := new(1 + r.IntN(3))
	return pick(r,
		script.Fault{Repeat: message, By: r.duration()}, script.Fault{Repeat: message, By: r.duration()},
		script.Fault{Delay: message, By: r.duration()}, script.Fault{Drop: message, Nth: nth},
		script.Fault{Refuse: pick(r, script.Plan, script.SessionRequest, script.RRCReconfiguration), Nth: nth},
		script.Fault{Cancel: ran, At: r.duration()}, script.Fault{Withdraw: ran, At: r.duration()},
		script.Fault{Remove: pick(r, ran, "AMF"), At: r.duration()},
		script.Fault{Disconnect: pick(r, []string{ran, "AMF"}, []string{ran, "D"}, []string{"A", "B"}, []string{"AMF", "MME"}), At: r.duration()})
}
