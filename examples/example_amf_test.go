package examples_test

import (
	"fmt"
	"time"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim"
)

// remoteSMF is an SMF that takes a while to answer.
type remoteSMF struct {
	ng.SMF
	roundTrip time.Duration
}

// amfHost is the program around an AMF.
type amfHost struct {
	amf  *node.Core
	smfs map[uint8]*remoteSMF // by session
}

func (h amfHost) handle(clock sim.Clock, effect procedure.Effect) {
	report := func(what string) { fmt.Println(clock.Now().Format("5.000"), what) }
	switch e := effect.(type) {
	case *procedure.SessionRequest:
		smf := h.smfs[e.Session]
		answer := smf.Answer(e)
		clock.After(smf.roundTrip, func() {
			if err := h.amf.Answer(clock.Now(), e, answer); err != nil {
				report(fmt.Sprintf("SMF %d: %v", e.Session, err))
				return
			}
			report(fmt.Sprintf("SMF %d has answered %q", e.Session, e.Step))
		})
	case *procedure.Send:
		report(e.String())
	case *procedure.Ended:
		report(fmt.Sprintf("%v, with %d of %d sessions", e.Outcome, len(e.UE.Sessions), len(h.smfs)))
	}
}

// handOverWithSMFs plays an NG handover of two sessions, given their SMFs' round trips.
func handOverWithSMFs(first, second time.Duration) {
	scenario := must(sim.Builtin("ng"))
	amf := must(node.NewAMF(must(scenario.Config("AMF"))))
	host := amfHost{amf: amf, smfs: map[uint8]*remoteSMF{1: {roundTrip: first}, 2: {roundTrip: second}}}

	must(scenario.Run(sim.Options{Own: []sim.Own{{Name: "AMF", Node: amf, Host: host.handle}}}))
}

// An AMF asks both SMFs at once, and goes on when the slower one has answered.
func Example_amf() {
	handOverWithSMFs(10*time.Millisecond, 300*time.Millisecond)
	// Output:
	// 0.015 SMF 1 has answered "prepare"
	// 0.305 SMF 2 has answered "prepare"
	// 0.305 send HandoverRequest to target
	// 0.327 SMF 1 has answered "admitted"
	// 0.617 SMF 2 has answered "admitted"
	// 0.617 send HandoverCommand to source
	// 0.627 send DownlinkRANStatusTransfer to target
	// 0.653 send UEContextReleaseCommand to source
	// 0.653 completed, with 2 of 2 sessions
}

// An SMF that misses the host timer of 1 s loses its session, and the other moves.
func Example_amfWithLateSMF() {
	handOverWithSMFs(10*time.Millisecond, 1500*time.Millisecond)
	// Output:
	// 0.015 SMF 1 has answered "prepare"
	// 1.005 send HandoverRequest to target
	// 1.027 SMF 1 has answered "admitted"
	// 1.027 send HandoverCommand to source
	// 1.037 send DownlinkRANStatusTransfer to target
	// 1.063 send UEContextReleaseCommand to source
	// 1.063 completed, with 1 of 2 sessions
	// 1.505 SMF 2: the procedure has ended
}
