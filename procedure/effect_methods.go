package procedure

import "log/slog"

// Subject implements [Effect].
func (e *Send) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (p *Plan) Subject() *UE { return p.UE }

// Subject implements [Effect].
func (e *Prepared) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *Executed) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *StatusReceived) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *PathSwitched) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *RetrievalRequest) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *SessionRequest) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *HandOff) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *Ended) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *Released) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *Unhandled) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *Fault) Subject() *UE { return e.UE }

// Subject implements [Effect].
func (e *TimerEvent) Subject() *UE { return e.UE }

// LogValue implements [Effect].
func (e *Send) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (p *Plan) LogValue() slog.Value { return slog.StringValue(p.String()) }

// LogValue implements [Effect].
func (e *Prepared) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *Executed) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *StatusReceived) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *PathSwitched) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *RetrievalRequest) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *SessionRequest) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *HandOff) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *Ended) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *Released) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *Unhandled) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *Fault) LogValue() slog.Value { return slog.StringValue(e.String()) }

// LogValue implements [Effect].
func (e *TimerEvent) LogValue() slog.Value { return slog.StringValue(e.String()) }

func (*Send) effect()             {}
func (*Plan) effect()             {}
func (*Prepared) effect()         {}
func (*Executed) effect()         {}
func (*StatusReceived) effect()   {}
func (*PathSwitched) effect()     {}
func (*RetrievalRequest) effect() {}
func (*SessionRequest) effect()   {}
func (*HandOff) effect()          {}
func (*Ended) effect()            {}
func (*Released) effect()         {}
func (*Unhandled) effect()        {}
func (*Fault) effect()            {}
func (*TimerEvent) effect()       {}
