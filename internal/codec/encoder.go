package codec

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// Encoder writes one PDU, transfer or container.
type Encoder struct {
	aper.Writer
	scratch []byte
}

var encoders = sync.Pool{New: func() any { return new(Encoder) }}

// Append appends what encode writes, a value of type root, to dst. On an error it returns dst.
func (s *Schema) Append(dst []byte, root TypeID, encode func(*Encoder)) ([]byte, error) {
	e := encoders.Get().(*Encoder)
	e.Reset()
	for encode(e); e.Retry(ie.MaxPDUSize); {
		encode(e)
	}
	var err error
	if e.Err == nil {
		dst = append(dst, e.Bytes()...)
	} else {
		err = &ie.SyntaxError{Path: s.path(root, e.ErrPath), Reason: e.Err.Error()}
	}
	e.Release()
	encoders.Put(e)
	return dst, err
}

// Bit returns 1 for true.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// OutOfRange fails on a number outside its constraint.
func (e *Encoder) OutOfRange(v, low, high uint64) { e.Fail(aper.RangeError(v, low, high)) }

// OutOfSignedRange fails on a number outside its constraint.
func (e *Encoder) OutOfSignedRange(v, low, high int64) { e.Fail(aper.RangeError(v, low, high)) }

// BadChoice fails on a CHOICE whose set alternatives, a bit each, are not exactly one.
func (e *Encoder) BadChoice(chosen uint64) {
	e.Fail(fmt.Errorf("a CHOICE needs exactly one alternative, not %d", bits.OnesCount64(chosen)))
}

// Addition writes the head of an alternative from behind the extension marker.
func (e *Encoder) Addition(index uint64) aper.Mark {
	e.Bits(1, 1)
	e.Small(index)
	return e.Open()
}

// HasAlternative reports whether x holds an alternative of a later release.
func HasAlternative(x *ie.Extra) bool { return x != nil && x.Alternative != nil }

// UnknownAlternative writes an alternative of a later release.
func (e *Encoder) UnknownAlternative(x *ie.Extra) {
	if x.Alternative.Index < 0 {
		e.Fail(errors.New("an alternative's index is negative"))
		return
	}
	e.Bits(1, 1)
	e.Small(uint64(x.Alternative.Index))
	e.Octets(x.Alternative.Value, unbounded)
}

var unbounded = aper.Size{Max: aper.Unbounded}

// Held writes a CONTAINING that holds octets.
func (e *Encoder) Held(octets []byte) {
	if octets == nil {
		e.Fail(errors.New("holds neither a value nor bytes"))
	}
	e.Octets(octets, unbounded)
}

// PLMN writes a PLMN identity.
func (e *Encoder) PLMN(p ie.PLMN) { e.Aligned(uint64(p[0])<<16|uint64(p[1])<<8|uint64(p[2]), 24) }

// Fixed writes an OCTET STRING of a fixed size of more than two.
func (e *Encoder) Fixed(octets []byte) { e.Raw(octets, 8*uint(len(octets))) }

// BitString writes a BIT STRING that is not held as a number.
func (e *Encoder) BitString(b ie.BitString, size aper.Size) {
	if n := uint(b.Len()); n == size.Min && n == size.Max && n <= 16 && size.Extensible {
		e.Bits(b.Leading(b.Len()), n+1)
		return
	}
	e.scratch = b.AppendTo(e.scratch[:0])
	e.String(e.scratch, uint(b.Len()), size, 1)
}

// Address writes a transport layer address.
func (e *Encoder) Address(a *ie.TransportAddress) {
	if a.Len() == 0 {
		e.Fail(errors.New("no address"))
		return
	}
	var octets [20]byte
	e.Bits(uint64(a.Len()-1), 9) // with the extension bit
	e.Raw(a.AppendTo(octets[:0]), uint(a.Len()))
}

// Text writes a character string.
func (e *Encoder) Text(s string, size aper.Size) {
	e.scratch = append(e.scratch[:0], s...)
	e.Octets(e.scratch, size)
}

// OpenIE writes the head of an IE. Close must follow its value.
func (e *Encoder) OpenIE(id ie.ID, criticality ie.Criticality) aper.Mark {
	e.Aligned(uint64(id)<<16|uint64(criticality)<<14, 32)
	return e.Mark()
}

// HasUnknown reports whether x holds unknown IEs.
func HasUnknown(x *ie.Extra) bool { return x != nil && len(x.Unknown) > 0 }

// UnknownChoice writes the one unknown IE that is a CHOICE's alternative.
func (e *Encoder) UnknownChoice(x *ie.Extra) {
	if len(x.Unknown) > 1 {
		e.Fail(errors.New("a CHOICE holds one unknown IE at most"))
	}
	e.unknownIE(x.Unknown[0])
}

func (e *Encoder) unknownIE(u ie.UnknownIE) {
	if u.Criticality > ie.Notify {
		e.Fail(errCriticality)
	}
	e.Aligned(uint64(u.ID)<<2|uint64(u.Criticality&3), 18)
	e.Octets(u.Value, unbounded)
}

// UnknownIEs writes a container that defines no IE.
func (e *Encoder) UnknownIEs(extra *ie.Extra, least uint) {
	var ies IEWriter
	ies.Start(e, extra)
	ies.End(least)
}

// IEWriter writes one container of IEs, with the unknown ones in their places.
type IEWriter struct {
	e       *Encoder
	extra   *ie.Extra
	countAt aper.Mark
	count   int
	unknown int // how many of extra.Unknown are written
}

// Start leaves room for the count of the IEs of the value with the given extra.
func (c *IEWriter) Start(e *Encoder, extra *ie.Extra) {
	c.e, c.extra, c.countAt = e, extra, e.Mark()
	e.Aligned(0, 16)
}

// Next reports whether the IE id has a value to write now.
func (c *IEWriter) Next(id ie.ID) bool {
	if c.extra != nil && c.lacks(id) {
		return false
	}
	c.count++
	return true
}

func (c *IEWriter) lacks(id ie.ID) bool {
	for c.unknown < len(c.extra.Unknown) && c.extra.Unknown[c.unknown].Position <= c.count {
		c.writeUnknown()
	}
	if !c.extra.Lacks(id) {
		return false
	}
	if !slices.ContainsFunc(c.extra.Unknown, func(u ie.UnknownIE) bool { return u.ID == id }) {
		c.e.Fail(errors.New("this mandatory IE was not received; set it and take it out of Extra.Missing"))
	}
	return true
}

func (c *IEWriter) writeUnknown() {
	c.e.unknownIE(c.extra.Unknown[c.unknown])
	c.unknown++
	c.count++
}

// End writes the count, of a container that holds at least least IEs.
func (c *IEWriter) End(least uint) {
	for c.extra != nil && c.unknown < len(c.extra.Unknown) {
		c.writeUnknown()
	}
	c.e.Items(c.count, least, 0xffff)
	c.e.Patch(c.countAt, uint16(uint(c.count)-least))
}
