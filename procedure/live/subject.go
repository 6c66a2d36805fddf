package live

import "github.com/handover/handover/procedure"

// subject returns the UE that an effect is about, or nil.
func subject(e procedure.Effect) *procedure.UE {
	switch e := e.(type) {
	case *procedure.Send:
		return e.UE
	case *procedure.Plan:
		return e.UE
	case *procedure.Prepared:
		return e.UE
	case *procedure.Executed:
		return e.UE
	case *procedure.StatusReceived:
		return e.UE
	case *procedure.PathSwitched:
		return e.UE
	case *procedure.RetrievalRequest:
		return e.UE
	case *procedure.SessionRequest:
		return e.UE
	case *procedure.HandOff:
		return e.UE
	case *procedure.Ended:
		return e.UE
	case *procedure.Released:
		return e.UE
	case *procedure.Unhandled:
		return e.UE
	case *procedure.Fault:
		return e.UE
	case *procedure.TimerEvent:
		return e.UE
	}
	return nil
}
