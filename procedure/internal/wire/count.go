package wire

import (
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Split sets the sequence number and the HFN of a COUNT.
func Split[SN, HFN ~uint16 | ~uint32](c procedure.Count, sn *SN, hfn *HFN) {
	*sn, *hfn = SN(c.Value&(1<<c.SNBits-1)), HFN(c.Value>>c.SNBits)
}

// Join is the reverse of [Split].
func Join[SN, HFN ~uint16 | ~uint32](sn SN, hfn HFN, bits uint8) procedure.Count {
	return procedure.Count{Value: uint32(hfn)<<bits | uint32(sn), SNBits: bits}
}

// CheckStatus returns an error if the protocol cannot say what the status says.
func CheckStatus(p ie.Protocol, status procedure.Status) error {
	lengths := []uint8{12, 18}
	if p == ie.S1AP {
		lengths = []uint8{12, 15, 18}
	}
	if len(status.Bearers) == 0 || status.Stage > procedure.StageDiscard {
		return errors.New("a status needs a known stage and at least one bearer")
	}
	for _, b := range status.Bearers {
		if !slices.Contains(lengths, b.Downlink.SNBits) || status.Stage == procedure.StageFinal && !slices.Contains(lengths, b.Uplink.SNBits) {
			return fmt.Errorf("the status of bearer %d: want sequence numbers of %v bits", b.ID, slices.Clone(lengths))
		}
	}
	return nil
}
