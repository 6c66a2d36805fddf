package codec

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// Decoder reads one PDU, transfer or container.
type Decoder struct {
	aper.Reader
	schema   *Schema
	root     TypeID
	frame    aper.Frame
	within   enclosing
	findings ie.Findings

	// Optional numbers are cut from shared blocks, to save an allocation each.
	// The blocks hold no pointers, so one value keeps no other alive.
	spare8  []uint8
	spare16 []uint16
	spare32 []uint32
	spare64 []uint64
}

// enclosing is the innermost IE around the value at hand.
type enclosing struct {
	id          ie.ID
	criticality ie.Criticality
	exists      bool
}

var decoders = sync.Pool{New: func() any { return new(Decoder) }}

// Open starts on a transfer or container. End must follow.
func (s *Schema) Open(wire []byte) *Decoder {
	d := decoders.Get().(*Decoder)
	d.schema, d.within = s, enclosing{criticality: ie.Ignore}
	if len(wire) > ie.MaxPDUSize {
		d.Reset(nil)
		d.Fail(fmt.Errorf("%d octets are over the limit of %d", len(wire), ie.MaxPDUSize))
	} else {
		d.Reset(wire)
	}
	d.frame = d.Whole()
	return d
}

// Begin names the type that is about to be read.
func (d *Decoder) Begin(root TypeID) { d.root = root }

// End puts the findings into the outermost value's extra and gives the Decoder back.
func (d *Decoder) End(extra **ie.Extra) error {
	d.Finish(d.frame)
	var err error
	if d.findings != nil {
		ensure(extra).Findings = d.findings
		err = d.findings.Err()
	}
	if d.Err != nil {
		err = &ie.SyntaxError{Path: d.schema.path(d.root, d.ErrPath), Reason: d.Err.Error()}
	}
	d.release()
	return err
}

func (d *Decoder) release() {
	d.findings = nil
	d.Release()
	decoders.Put(d)
}

func (d *Decoder) note(problem ie.Problem, about enclosing, detail string) {
	d.findings = append(d.findings, ie.Finding{
		Problem: problem, Path: d.schema.path(d.root, d.Path()), Detail: detail,
		ID: about.id, InIE: about.exists, Criticality: about.criticality,
	})
}

// OutOfRange fails on a number outside its constraint.
func (d *Decoder) OutOfRange(v, low, high int64) { d.Fail(aper.RangeError(v, low, high)) }

// Addition reads an enumeration value from behind the extension marker.
func (d *Decoder) Addition(root, known uint16) uint16 {
	v := root + uint16(d.Small(uint64(math.MaxUint16-root)))
	if v >= known && d.Err == nil {
		d.note(ie.UnknownValue, d.within, fmt.Sprint(v))
	}
	return v
}

// AlternativeIndex reads the index of an alternative from behind the extension marker.
func (d *Decoder) AlternativeIndex() int { return int(d.Small(math.MaxUint16)) }

// UnknownAlternative keeps the open type f, which is an alternative of a later release.
func (d *Decoder) UnknownAlternative(extra **ie.Extra, index int, f aper.Frame) {
	if d.Err == nil {
		ensure(extra).Alternative = &ie.UnknownAlternative{Index: index, Value: d.Contents(f)}
		d.note(ie.UnknownValue, d.within, fmt.Sprintf("alternative %d after the extension marker", index))
	}
}

// NoAlternative fails on an index that a CHOICE does not have.
func (d *Decoder) NoAlternative() { d.Fail(errors.New("no such alternative")) }

// Fixed reads an OCTET STRING of exactly len(dst) octets, more than two.
func (d *Decoder) Fixed(dst []byte) {
	octets, _ := d.String(aper.Size{Min: uint(len(dst)), Max: uint(len(dst))}, 8)
	copy(dst, octets)
}

// PLMN reads a PLMN identity.
func (d *Decoder) PLMN() ie.PLMN {
	v := d.Aligned(24)
	return ie.PLMN{byte(v >> 16), byte(v >> 8), byte(v)}
}

// BitString reads a BIT STRING that is not held as a number.
func (d *Decoder) BitString(size aper.Size) ie.BitString {
	if size.Min == size.Max && size.Max <= 16 && size.Extensible {
		if d.Bits(1) == 0 {
			return ie.Bits(d.Bits(size.Max), int(size.Max))
		}
		size = aper.Size{Max: aper.Unbounded}
	}
	octets, n := d.String(size, 1)
	return ie.BitsFrom(octets, int(n))
}

var addressSize = aper.Size{Min: 1, Max: 160, Extensible: true}

// Address reads a transport layer address.
func (d *Decoder) Address() ie.TransportAddress {
	octets, n := d.String(addressSize, 1)
	address, err := ie.AddressFromBits(octets, int(n))
	if err != nil {
		d.Fail(err)
	}
	return address
}

// Text reads a character string. Real peers put any octet in a name, so none is refused.
func (d *Decoder) Text(size aper.Size) string {
	octets, _ := d.String(size, 8)
	return string(octets)
}

// Spare8 returns a new zero number.
func (d *Decoder) Spare8() *uint8 { return cut(&d.spare8, 64) }

// Spare16 returns a new zero number.
func (d *Decoder) Spare16() *uint16 { return cut(&d.spare16, 64) }

// Spare32 returns a new zero number.
func (d *Decoder) Spare32() *uint32 { return cut(&d.spare32, 32) }

// Spare64 returns a new zero number.
func (d *Decoder) Spare64() *uint64 { return cut(&d.spare64, 16) }

func cut[N uint8 | uint16 | uint32 | uint64](block *[]N, size int) *N {
	if len(*block) == 0 {
		*block = make([]N, size)
	}
	last := len(*block) - 1
	p := &(*block)[last]
	*block = (*block)[:last]
	return p
}
