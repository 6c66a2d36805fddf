package machine

import (
	"hash/crc32"
	"slices"

	"github.com/handover/handover/procedure"
)

// Key is something by which a node finds the context that a message is for.
type Key struct {
	Peer procedure.Peer
	ID   uint64
	Kind KeyKind
	// Cell tells apart the candidates that one source has prepared for one UE.
	Cell uint32
}

// KeyKind is what a key's ID is.
type KeyKind uint32

// The kinds of key. The node's own identifiers come first, and have no peer.
const (
	OwnRAN  = KeyKind(procedure.IDRAN)
	OwnCore = KeyKind(procedure.IDCore)
	OwnXn   = KeyKind(procedure.IDXn)
)

// The other kinds of key.
const (
	Remote      KeyKind = iota + OwnXn + 1 // the peer's identifier of an NG or S1 connection
	XnSource                               // an Xn source's identifier
	XnNew                                  // a new node's identifier
	HandedOff                              // a relocation to the peer
	HandedOver                             // a relocation from the peer
	FullIRNTI                              // of a suspended UE
	ShortIRNTI                             // of a suspended UE
	CellAndRNTI                            // the PCI, then the C-RNTI, of a connected UE
)

// Routed is a machine that has identifiers of its own.
type Routed interface {
	procedure.Machine
	// AppendKeys appends those by which messages reach it now.
	AppendKeys(keys []Key) []Key
}

// CellKey returns the Cell of a key: the cell's place in the configuration,
// from 1, or zero for one that only Config.AnyCell has.
func (b *Base) CellKey(cell uint64) uint32 {
	return uint32(1 + slices.IndexFunc(b.Env.Config().Cells, func(c procedure.Cell) bool { return c.ID == cell }))
}

// Digest tells a repeated request from a new one with the same identifiers.
func Digest(request []byte) uint32 { return crc32.ChecksumIEEE(request) }
