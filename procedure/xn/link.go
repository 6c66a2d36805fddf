package xn

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

// link is a UE's signalling connection with a neighbour. An old node counts as
// its source, and a new node as its target.
type link struct {
	peer                 procedure.Peer
	source, target       xnap.NGRANnodeUEXnAPID
	hasSource, hasTarget bool
}

// carries reports whether m is on the link, and meant for the given end of it.
func (l *link) carries(from procedure.Peer, m ie.Message, toSource bool) bool {
	ids, ours := wire.Xn{}.Open(m)
	source, target := ids.HasSource && l.hasSource, ids.HasTarget && l.hasTarget
	return ours && from == l.peer && ids.ToSource == toSource && (source || target) &&
		(!source || ids.Source == uint32(l.source)) && (!target || ids.Target == uint32(l.target))
}

func newID(b *machine.Base) (xnap.NGRANnodeUEXnAPID, error) {
	id, err := b.NewID(procedure.IDXn, ie.XnAP)
	return xnap.NGRANnodeUEXnAPID(id), err
}

func ownKey(id xnap.NGRANnodeUEXnAPID) machine.Key {
	return machine.Key{Kind: machine.OwnXn, ID: uint64(id)}
}

func cellList(cell ie.CGI) xnap.TargetCellList {
	return xnap.TargetCellList{{TargetCell: xnap.NewTargetCGI(cell)}}
}

// names reports whether a list of cells to cancel covers the cell. No list covers all.
func names(list xnap.TargetCellList, cell ie.CGI) bool {
	for _, item := range list {
		if named, ok := item.TargetCell.Value(); ok && named == cell {
			return true
		}
	}
	return len(list) == 0
}
