package codec

import (
	"errors"
	"fmt"

	"github.com/handover/handover/ie"
)

// PeekHeader returns the header of a PDU without reading any further.
func PeekHeader(protocol ie.Protocol, wire []byte) (h ie.Header, ok bool) {
	if len(wire) < 3 {
		return h, false
	}
	h = ie.Header{Protocol: protocol, Kind: ie.Kind(wire[0] >> 5), Procedure: wire[1], Criticality: ie.Criticality(wire[2] >> 6)}
	return h, h.Kind <= ie.Unsuccessful && h.Criticality <= ie.Notify
}

// OpenPDU reads up to the message in a PDU. Without an error, End must follow.
func (s *Schema) OpenPDU(wire []byte) (*Decoder, ie.Header, error) {
	d := s.Open(wire)
	header, ok := PeekHeader(s.Protocol, wire)
	if d.Aligned(24); !ok {
		d.Fail(errors.New("no such type of message"))
	}
	whole := d.frame
	d.frame = d.Open()
	d.Close(d.frame)
	if d.Finish(whole); d.Err != nil {
		reason := d.Err.Error()
		if len(wire) <= ie.MaxPDUSize {
			reason += "; if this is a transfer or container and no PDU, name its type"
		}
		d.release()
		return nil, header, &ie.SyntaxError{Path: s.PDU, Reason: reason}
	}
	d.Reopen(d.frame)
	return d, header, nil
}

// BeginMessage is Begin for a message whose header came as got.
func (d *Decoder) BeginMessage(root TypeID, got, specified ie.Header) {
	d.root = root
	if got.Kind != specified.Kind || got.Procedure != specified.Procedure {
		d.Fail(otherMessage(got))
	}
	if got.Criticality != specified.Criticality {
		d.within.criticality = got.Criticality
		d.otherCriticality(specified.Criticality)
		d.within.criticality = ie.Ignore
	}
}

func otherMessage(got ie.Header) error {
	return fmt.Errorf("the PDU holds another message: the %s of procedure %d", got.Kind, got.Procedure)
}

// Rest returns the whole of a message that is held as octets.
func (d *Decoder) Rest() []byte {
	rest := d.Contents(d.frame)
	d.Skip(d.frame)
	return rest
}

// UnknownProcedure returns the one finding about a message that the protocol does not have.
func (s *Schema) UnknownProcedure(h ie.Header) ie.Findings {
	return ie.Findings{{
		Problem: ie.UnknownProcedure, Path: s.PDU, Criticality: h.Criticality,
		Detail: fmt.Sprintf("the %s of procedure %d", h.Kind, h.Procedure),
	}}
}

// AppendPDU is Append for a message.
func (s *Schema) AppendPDU(dst []byte, root TypeID, h ie.Header, encode func(*Encoder)) ([]byte, error) {
	return s.Append(dst, root, func(e *Encoder) {
		if h.Kind > ie.Unsuccessful || h.Criticality > ie.Notify {
			e.Fail(errors.New("no such kind or criticality"))
			return
		}
		e.Aligned(uint64(h.Kind)<<21|uint64(h.Procedure)<<8|uint64(h.Criticality)<<6, 24)
		mark := e.Open()
		encode(e)
		e.Close(mark)
	})
}
