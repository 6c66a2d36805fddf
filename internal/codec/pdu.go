package codec

import (
	"errors"
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

const headerBits = 24

// PeekHeader returns the header of a PDU without reading any further.
func PeekHeader(protocol ie.Protocol, wire []byte) (h ie.Header, ok bool) {
	if len(wire) < headerBits/8 {
		return h, false
	}
	h = ie.Header{Protocol: protocol, Kind: ie.Kind(wire[0] >> 5), Procedure: wire[1], Criticality: ie.Criticality(wire[2] >> 6)}
	return h, h.Kind <= ie.Unsuccessful && h.Criticality <= ie.Notify
}

// StartPDU reads up to the message in a PDU. Without an error, StartMessage must follow.
func (d *Decoder) StartPDU(e *Engine, wire []byte) (ie.Header, error) {
	p := d.Start(e, 0, wire) + headerBits
	header, ok := PeekHeader(e.Protocol, wire)
	if !ok {
		p = d.Fail(p, 0, errors.New("no such type of message"))
	}
	whole := d.frame
	d.frame = d.Open(p, 0)
	if d.frame.Resume != whole.To {
		d.End = whole.To
		d.Finish(d.frame.Resume, 0, whole)
	}
	if d.Err == nil && d.frame.From == d.frame.To {
		d.Fail(0, 0, errors.New("the message is empty"))
	}
	if d.Err != nil {
		reason := d.Err.Error()
		if len(wire) <= ie.MaxPDUSize {
			reason += "; if this is a transfer or container and no PDU, name its type"
		}
		return header, &ie.SyntaxError{Path: e.PDU, Reason: reason}
	}
	d.End = d.frame.To
	return header, nil
}

// StartMessage returns where a message of type root begins, whose header came as got. Stop must follow.
func (d *Decoder) StartMessage(root TypeID, got, specified ie.Header) aper.Pos {
	if d.root = root; got == specified {
		return d.frame.From
	}
	if got.Kind != specified.Kind || got.Procedure != specified.Procedure {
		return d.Fail(0, 0, otherMessage(got))
	}
	d.compareCriticality(0, enclosing{criticality: got.Criticality}, specified.Criticality)
	return d.frame.From
}

func otherMessage(got ie.Header) error {
	return fmt.Errorf("the PDU holds another message: the %s of procedure %d", got.Kind, got.Procedure)
}

// Rest returns the whole of a message, at p, that is held as octets.
func (d *Decoder) Rest(p aper.Pos) ([]byte, aper.Pos) {
	if d.Err != nil {
		return nil, p
	}
	return d.Contents(d.frame), d.frame.To
}

// UnknownProcedure returns the one finding about a message that the protocol does not have.
func (g *Engine) UnknownProcedure(h ie.Header) ie.Findings {
	return ie.Findings{{
		Problem: ie.UnknownProcedure, Path: g.PDU, Criticality: h.Criticality,
		Detail: fmt.Sprintf("the %s of procedure %d", h.Kind, h.Procedure),
	}}
}

// AppendPDU is Append for a message.
func (g *Engine) AppendPDU(dst []byte, root TypeID, h ie.Header, encode Encode) ([]byte, error) {
	return g.Append(dst, root, func(e *Encoder, c aper.Cursor, at aper.Place) aper.Cursor {
		if h.Kind > ie.Unsuccessful || h.Criticality > ie.Notify {
			e.Fail(at, errors.New("no such kind or criticality"))
		}
		c = e.Open(e.Aligned(c, uint64(h.Kind)<<21|uint64(h.Procedure)<<8|uint64(h.Criticality)<<6, headerBits))
		return e.Close(encode(e, c, at), c.Mark()).Cursor()
	})
}
