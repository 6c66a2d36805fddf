package codec

import (
	"errors"
	"fmt"
	"math"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// Decoder reads one PDU, transfer or container. Each generated package embeds
// it beside the blocks of its own types.
type Decoder struct {
	aper.Reader
	engine   *Engine
	root     TypeID
	frame    aper.Frame
	within   enclosing
	findings ie.Findings

	Block8  Block[uint8]
	Block16 Block[uint16]
	Block32 Block[uint32]
	Block64 Block[uint64]
}

// enclosing is the innermost IE around the value at hand.
type enclosing struct {
	id          ie.ID
	criticality ie.Criticality
	exists      bool
}

// Start begins on a transfer or container of type root, and returns where. Stop must follow.
func (d *Decoder) Start(e *Engine, root TypeID, wire []byte) (p aper.Pos) {
	d.engine, d.root, d.within = e, root, enclosing{criticality: ie.Ignore}
	if len(wire) > ie.MaxPDUSize {
		d.Reset(nil)
		p = d.Fail(0, 0, fmt.Errorf("%d octets are over the limit of %d", len(wire), ie.MaxPDUSize))
	} else {
		d.Reset(wire)
	}
	d.frame = d.Whole()
	return p
}

// Stop ends a value that reached p, and puts the findings into its extra.
func (d *Decoder) Stop(p aper.Pos, extra **ie.Extra) (err error) {
	if !d.AtEnd(p) {
		d.Finish(p, 0, d.frame)
	}
	if d.findings != nil {
		ensure(extra).Findings, err = d.findings, d.findings.Err()
		d.findings = nil
	}
	if d.Err != nil {
		err = d.engine.syntaxError(d.root, &d.Trail)
	}
	d.Release()
	return err
}

func (d *Decoder) note(at aper.Place, problem ie.Problem, about enclosing, detail string) {
	d.findings = append(d.findings, ie.Finding{
		Problem: problem, Path: d.engine.Schema().path(d.root, d.Locate(at)), Detail: detail,
		ID: about.id, InIE: about.exists, Criticality: about.criticality,
	})
}

// OutOfRange fails on a number, offset above low, that is outside its constraint.
//
//go:noinline
func (d *Decoder) OutOfRange(p aper.Pos, at aper.Place, offset uint64, low, high int64) aper.Pos {
	if low >= 0 {
		return d.Fail(p, at, aper.RangeError(offset+uint64(low), uint64(low), uint64(high)))
	}
	return d.Fail(p, at, aper.RangeError(int64(offset)+low, low, high))
}

// ExtendedNumber reads an INTEGER whose extension bit, at p, is set. Like
// ExtendedValue, it also returns the bits that follow.
func (d *Decoder) ExtendedNumber(p aper.Pos, at aper.Place, signed bool) (n uint64, next aper.Pos, ahead uint64) {
	v, p := d.Signed(p+1, at)
	if v < 0 && !signed {
		v, p = 0, d.Fail(p, at, fmt.Errorf("%d is negative", v))
	}
	return uint64(v), p, d.Peek(p)
}

// ExtendedValue reads an extensible enumeration again, whose width bits before
// p, the extension bit included, were not below root.
func (d *Decoder) ExtendedValue(p aper.Pos, at aper.Place, width uint, root, known uint64) (n uint64, next aper.Pos, ahead uint64) {
	start := p - aper.Pos(width)
	if n, _ = d.Bits(start, width); n>>(width-1) == 0 {
		return 0, d.OutOfRange(p, at, n, 0, int64(root-1)), 0
	}
	n, p = d.Small(start+1, at, math.MaxUint16-root)
	if n += root; n >= known && p <= d.End {
		d.note(at, ie.UnknownValue, d.within, fmt.Sprint(n))
	}
	return n, p, d.Peek(p)
}

// OpenAlternative reads the head of an alternative whose extension bit, at p, is set.
func (d *Decoder) OpenAlternative(p aper.Pos, at aper.Place) (index uint64, f aper.Frame) {
	index, p = d.Small(p+1, at, math.MaxUint16)
	return index, d.Open(p, at)
}

// UnknownAlternative keeps the open type f, which is an alternative of a later release.
func (d *Decoder) UnknownAlternative(at aper.Place, extra **ie.Extra, index uint64, f aper.Frame) aper.Pos {
	if d.Err == nil {
		ensure(extra).Alternative = &ie.UnknownAlternative{Index: int(index), Value: d.Contents(f)}
		d.note(at, ie.UnknownValue, d.within, fmt.Sprintf("alternative %d after the extension marker", index))
	}
	return f.To
}

var errAlternative = errors.New("no such alternative")

// NoAlternative fails on an index that a CHOICE does not have.
//
//go:noinline
func (d *Decoder) NoAlternative(p aper.Pos, at aper.Place) aper.Pos {
	return d.Fail(p, at, errAlternative)
}

// BitString reads a BIT STRING that is not held as a number.
func (d *Decoder) BitString(p aper.Pos, at aper.Place, size aper.Size) (ie.BitString, aper.Pos) {
	octets, n, p := d.String(p, at, size, 1)
	return ie.BitsFrom(octets, int(n)), p
}

var addressSize = aper.Size{Min: 1, Max: 160, Extensible: true}

// Address reads a transport layer address.
func (d *Decoder) Address(p aper.Pos, at aper.Place, address *ie.TransportAddress) aper.Pos {
	const ipv4Head, headBits = 32 - 1, 9
	if head, next := d.Bits(p, headBits); head == ipv4Head {
		v, next := d.Number(next, 4)
		*address = ie.AddressFrom4([4]byte{byte(v >> 24), byte(v >> 16), byte(v >> 8), byte(v)})
		return next
	}
	octets, n, p := d.String(p, at, addressSize, 1)
	var err error
	if *address, err = ie.AddressFromBits(octets, int(n)); err != nil {
		return d.Fail(p, at, err)
	}
	return p
}

// Text reads a character string. Real peers put any octet in a name, so none is refused.
func (d *Decoder) Text(p aper.Pos, at aper.Place, size aper.Size) (string, aper.Pos) {
	octets, _, p := d.String(p, at, size, 8)
	return string(octets), p
}
