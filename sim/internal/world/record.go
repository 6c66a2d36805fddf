package world

import (
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/internal/ladder"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/timers"
)

// recorder makes the ladder and the capture.
type recorder struct {
	drawing bool
	chart   ladder.Chart
	// remark is the note in hand. What one party says at one instant shares a line, where there is room.
	remark struct {
		at    time.Duration
		party string
		text  string
	}
	capture    *capture.Writer
	captureErr error
}

func (w *world) startRecording(n *script.Network) {
	if w.drawing = w.Ladder; w.drawing {
		names := n.Names()
		if !slices.ContainsFunc(w.script.Steps, func(s script.Step) bool { return s.Handover == "" }) { // without Xn, the core stands between
			w.chart.Parties(names[0])
			w.chart.Parties(names[len(n.RAN):]...)
		}
		w.chart.Parties(names...)
	}
	if w.Capture != nil {
		w.capture = capture.NewWriter(w.Capture)
	}
}

// stopDrawing completes the ladder.
func (w *world) stopDrawing() {
	if w.drawing {
		w.flushRemark()
		w.drawing, w.report.Ladder = false, w.chart.String()
	}
}

func (w *world) note(party, text string) {
	const room = 40 // between two lifelines of three
	if !w.drawing {
		return
	}
	r := &w.remark
	if r.text != "" && r.at == w.now && r.party == party && len(r.text)+len(text)+2 <= room {
		r.text += ", " + text
		return
	}
	w.flushRemark()
	r.at, r.party, r.text = w.now, party, text
}

func (w *world) flushRemark() {
	if r := &w.remark; r.text != "" {
		w.chart.Note(r.at, r.party, r.text)
		r.text = ""
	}
}

// noteRadio notes an RRC message at the node that sends or receives it.
func (w *world) noteRadio(from, to string, name script.Message, fate ladder.Fate) {
	if !w.drawing {
		return
	}
	remark := [...]string{ladder.Lost: " (lost)", ladder.Repeated: " (again)"}[fate]
	if from == script.TheUE {
		w.note(to, string(name)+" from UE"+remark)
	} else {
		w.note(from, string(name)+" to UE"+remark)
	}
}

// record takes a message as it leaves its sender.
func (w *world) record(l *link, p *parcel, fate ladder.Fate) {
	if w.drawing {
		label := ladder.Label{Name: string(p.name)}
		if p.message != nil {
			label = ladder.LabelOf(p.message)
			label.Detail = strings.TrimPrefix(label.Detail, "radioNetwork/") // the group of nearly every cause
		}
		w.flushRemark()
		w.chart.Arrow(ladder.Arrow{At: w.now, From: l.from.name, To: l.to.name, Label: label, Fate: fate, Foreign: p.handOff != nil})
	}
	if w.capture != nil && w.captureErr == nil && p.handOff == nil {
		const ueStream = 1 // stream 0 is for what concerns no UE
		port := l.protocol.Port()
		w.captureErr = w.capture.Write(capture.Message{Time: w.time(), Protocol: l.protocol, Stream: ueStream, PDU: p.pdu,
			From: netip.AddrPortFrom(l.from.address, port), To: netip.AddrPortFrom(l.to.address, port)})
	}
}

// drawEffect notes outcomes, losses and errors, the timers of 3GPP, and any other timer that expires.
func (w *world) drawEffect(s *station, effect procedure.Effect) {
	if !w.drawing {
		return
	}
	switch e := effect.(type) {
	case *procedure.TimerEvent:
		if e.Timer <= timers.S1RelocOverall {
			w.note(s.name, e.String())
		} else if e.Change == procedure.TimerExpired {
			w.note(s.name, e.Timer.String()+" timer expired")
		}
	case *procedure.Prepared:
		w.noteLost(s, e.Lost)
	case *procedure.PathSwitched:
		w.noteLost(s, e.Lost)
	case *procedure.Ended:
		w.note(s.name, Ending{e.Outcome, e.Cause}.String())
	case *procedure.Released:
		w.note(s.name, "released")
	case *procedure.Fault:
		w.note(s.name, e.Err.Error())
	}
}

func (w *world) noteLost(s *station, losses []procedure.Loss) {
	for _, loss := range losses {
		w.note(s.name, "lost "+loss.String())
	}
}
