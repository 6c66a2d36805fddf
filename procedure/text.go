package procedure

import (
	"fmt"
	"strings"
)

func nameOf[N ~uint8 | ~uint16](n N, names ...string) string {
	if int(n) < len(names) {
		return names[n]
	}
	return fmt.Sprint(int(n))
}

func parseName[N ~uint8](n *N, text []byte, what string, names ...string) error {
	for i, name := range names {
		if strings.EqualFold(string(text), name) {
			*n = N(i)
			return nil
		}
	}
	return fmt.Errorf("unknown %s %q: want %s", what, text, strings.Join(names, ", "))
}

func lost(losses []Loss) (text string) {
	for _, l := range losses {
		text += fmt.Sprintf(", lost %s", l)
	}
	return text
}

// String names the message and the peer.
func (e *Send) String() string { return fmt.Sprintf("send %s to %s", e.Message.MessageName(), e.Peer) }

// String names the cell and what is lost.
func (p *Plan) String() string { return fmt.Sprintf("plan for %s%s", p.UE.Cell, lost(p.Lost)) }

// String says what is lost.
func (e *Prepared) String() string { return "prepared" + lost(e.Lost) }

// String names the cell.
func (e *Executed) String() string { return fmt.Sprintf("executed in %s", e.Target) }

// String names the stage.
func (e *StatusReceived) String() string {
	return e.Stage.String() + " status received"
}

// String says what is lost.
func (e *PathSwitched) String() string { return "path switched" + lost(e.Lost) }

// String names the peer.
func (e *RetrievalRequest) String() string { return fmt.Sprintf("context wanted by %s", e.Peer) }

// String names the session and the step.
func (e *SessionRequest) String() string { return fmt.Sprintf("session %d: %s", e.Session, e.Step) }

// String names the message and the peer.
func (e *HandOff) String() string { return fmt.Sprintf("hand off %s to %s", e.Message, e.Peer) }

// String gives the role, the outcome and the cause.
func (e *Ended) String() string { return fmt.Sprintf("%s %s: %s", e.Role, e.Outcome, e.Cause) }

// String gives the cause.
func (e *Released) String() string { return fmt.Sprintf("released: %s", e.Cause) }

// String names the message and the peer.
func (e *Unhandled) String() string {
	return fmt.Sprintf("unhandled %s from %s", e.Message.MessageName(), e.Peer)
}

// String names the peer and the error.
func (e *Fault) String() string { return fmt.Sprintf("fault with %s: %s", e.Peer, e.Err) }

// String names the timer and the change.
func (e *TimerEvent) String() string { return fmt.Sprintf("%s %s", e.Timer, e.Change) }
