package live

import (
	"hash/maphash"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

// streams is how many outbound streams a connection has.
type streams uint16

var streamSeed = maphash.MakeSeed()

// of keeps stream 0 for what concerns no UE, and each UE on one of the others
// (TS 38.412 7). It goes by the context's address: the identifiers change on the way.
func (n streams) of(ue *procedure.UE, concernsUE bool) uint16 {
	if !concernsUE || n < 2 {
		return 0
	}
	return 1 + uint16(maphash.Comparable(streamSeed, ue)%uint64(n-1))
}

// concernsUE also holds for the answer to a message about a UE that the node does not know.
func concernsUE(send *procedure.Send) bool {
	if send.UE != nil {
		return true
	}
	if protocol := send.Message.Header().Protocol; protocol != ie.XnAP {
		e := wire.CourierOf(protocol).Open(send.Message)
		return e.HasCore || e.HasRAN
	}
	m, indication := send.Message.(*xnap.ErrorIndication)
	return !indication || m.OldNGRANnodeUEXnAPID != nil || m.NewNGRANnodeUEXnAPID != nil
}
