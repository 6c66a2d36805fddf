// Package relocation is the skeleton of a handover through the core, which NG
// and S1 share: the source, the target, and the AMF or MME between them.
// Packages ng and s1 give it their dialects. Clause numbers are those of
// TS 38.413; TS 36.413 has the same ones.
package relocation

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

// SourceDialect is a protocol's part in [Source].
type SourceDialect interface {
	wire.Courier
	Timers() (prep, overall timers.Name)
	Required(d *wire.Departure) (ie.Message, error)
	// ReadCommand fills in p, or returns the logical error in the command.
	ReadCommand(m ie.Message, toEPS bool, p *procedure.Prepared) error
	// ReadFailure takes note of a failure container.
	ReadFailure(a machine.Admission, container []byte)
	Status(ids wire.IDs, s procedure.Status) ie.Message
	// RefuseSessions answers a session procedure, or returns nil if it has no refusal.
	RefuseSessions(m ie.Message, cause procedure.Cause) ie.Message
}

// TargetDialect is a protocol's part in [Target].
type TargetDialect interface {
	wire.Courier
	// ReadRequest fills in p from p.Request. It adds to r what must be reported,
	// and returns false, with the cause in r, if the request cannot go on.
	ReadRequest(b *machine.Base, p *procedure.Plan, r *wire.Report) bool
	Acknowledge(p *procedure.Plan, r wire.Report) (ie.Message, error)
	// FailureContainer returns what the source is told of a refusal, or nil.
	FailureContainer(p *procedure.Plan, cause procedure.Cause) ([]byte, error)
	ReadStatus(m ie.Message) procedure.Status
	// Arrived does what follows the notify.
	Arrived(b *machine.Base)
}

// CoreDialect is a protocol's part in [Core].
type CoreDialect interface {
	wire.Courier
	// ReadRequired fills in r, but for its ID and UE, or returns why it cannot be served.
	ReadRequired(b *machine.Base, m ie.Message, r *procedure.RelocationRequest) (procedure.Cause, bool)
	// Request asks for the given sessions of the UE.
	Request(id uint64, ue *procedure.UE, r *procedure.RelocationRequest, sessions []procedure.SessionItem) ie.Message
	ReadAcknowledge(m ie.Message) Acknowledge
	Command(ids wire.IDs, c Command) ie.Message
	// Relay turns the source's status transfer into the target's.
	Relay(m ie.Message, ids wire.IDs) ie.Message
	// ReadStatus reads what Relay returns.
	ReadStatus(m ie.Message) procedure.Status
}

// Acknowledge is what a core node reads of a target's answer.
type Acknowledge struct {
	Container []byte
	Sessions  []procedure.SessionItem
	// Downlinks are an eNB's tunnels, one for each of Sessions. NG's are for the SMFs to read.
	Downlinks []ie.Tunnel
}

// Command is what a core node tells a source whose target is ready.
type Command struct {
	InterSystem bool
	NAS         []byte
	Container   []byte
	Sessions    []procedure.SessionItem
	Report      wire.Report
}
