// Package machine is what every state machine stands on: sending, timers,
// identifiers, endings, and clause 10.
package machine

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/engine"
)

// Engine is the inside of a [procedure.Env].
type Engine = engine.Engine[*procedure.UE, procedure.Effect]

// Base is embedded in every machine. A node uses one without a context for what concerns no UE.
type Base struct {
	engine.Seal
	Env     *procedure.Env
	Context *procedure.UE
}

// Begin returns the base of a machine whose first input comes at now.
func Begin(env *procedure.Env, now time.Time, ue *procedure.UE) Base {
	engine.Of(env).Tick(now)
	return Base{Env: env, Context: ue}
}

// Engine returns the inside of the machine's environment.
func (b *Base) Engine() *Engine { return engine.Of(b.Env) }

// Tick takes the time of an input.
func (b *Base) Tick(now time.Time) { b.Engine().Tick(now) }

// Emit queues an effect.
func (b *Base) Emit(e procedure.Effect) { b.Engine().Emit(e) }

// Encode returns the effect of sending m, without queueing it.
func (b *Base) Encode(to procedure.Peer, m ie.Message) (*procedure.Send, error) {
	e := b.Engine()
	pdu, err := m.AppendBinary(e.Scratch[:0])
	if err != nil {
		return nil, err
	}
	e.Scratch = pdu
	return &procedure.Send{UE: b.Context, Peer: to, Message: m, PDU: bytes.Clone(pdu)}, nil
}

// Send queues m, or returns why it cannot be encoded.
func (b *Base) Send(to procedure.Peer, m ie.Message) error {
	send, err := b.Encode(to, m)
	if err == nil {
		b.Emit(send)
	}
	return err
}

// Tell is Send where no caller could take the error. It reports whether m went.
func (b *Base) Tell(to procedure.Peer, m ie.Message) bool {
	err := b.Send(to, m)
	if err != nil {
		b.Fault(to, err)
	}
	return err == nil
}

// Fault reports an error to the host.
func (b *Base) Fault(peer procedure.Peer, err error) {
	b.Emit(&procedure.Fault{UE: b.Context, Peer: peer, Err: err})
}

// Pass hands a message to the host.
func (b *Base) Pass(from procedure.Peer, m ie.Message) {
	b.Emit(&procedure.Unhandled{UE: b.Context, Peer: from, Message: m})
}

// Release ends the context.
func (b *Base) Release(cause procedure.Cause) {
	if node := b.Engine().Node; node != nil {
		node.Releasing(b.Context, uint32(cause))
	}
	b.Admission().Free(b.Context)
	b.Emit(&procedure.Released{UE: b.Context, Cause: cause})
}

// Ending is how a procedure ends, and the message that ended it, if one did.
type Ending struct {
	Outcome procedure.Outcome
	Cause   procedure.Cause
	Message ie.Message
	Lost    []procedure.Loss
	// RRC is an old node's message for a UE whose context it keeps.
	RRC []byte
}

// End tells the host the outcome.
func (b *Base) End(role procedure.Role, target ie.CGI, e Ending) {
	b.Emit(&procedure.Ended{UE: b.Context, Role: role, Outcome: e.Outcome, Cause: e.Cause, Target: target, Lost: e.Lost, RRC: e.RRC, Message: e.Message})
}

// Abandoned reports whether the cause says that the peer no longer knows the
// connection, so that nothing more may be sent on it.
func Abandoned(cause procedure.Cause) bool {
	return cause == procedure.CauseUnknownID || cause == procedure.CauseUnknownENBID || cause == procedure.CauseInconsistentID
}

// IDBits returns how many bits an identifier has in a protocol.
func IDBits(kind procedure.IDKind, p ie.Protocol) int {
	switch {
	case kind == procedure.IDCore && p != ie.S1AP:
		return 40
	case kind == procedure.IDRAN && p == ie.S1AP:
		return 24
	}
	return 32
}

var errNoID = errors.New("no free identifier")

// NewID returns an identifier that is not in use. Counting on, rather than
// taking the lowest, keeps late messages from finding a new owner (clause 10.6).
func (b *Base) NewID(kind procedure.IDKind, p ie.Protocol) (uint64, error) {
	e, bits := b.Engine(), IDBits(kind, p)
	taken := func(id uint64) bool { return e.Node != nil && e.Node.Taken(uint8(kind), id) }
	if own := b.Env.Config().NewID; own != nil {
		id := own(kind)
		if id>>bits != 0 || taken(id) {
			return 0, fmt.Errorf("%w: Config.NewID gave %d, which is in use or has more than %d bits", errNoID, id, bits)
		}
		return id, nil
	}
	for range uint64(1) << bits {
		e.NextID[kind] = (e.NextID[kind] + 1) & (1<<bits - 1)
		if !taken(e.NextID[kind]) {
			return e.NextID[kind], nil
		}
	}
	return 0, errNoID
}
