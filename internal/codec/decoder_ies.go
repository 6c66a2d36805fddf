package codec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// MaxMembers is the most members that a struct with IEs may have.
const MaxMembers = 128

var errCriticality = errors.New("no such criticality")

// IE is an IE that a container defines.
type IE struct {
	ID          ie.ID
	Criticality ie.Criticality
	Mandatory   bool
	Place       aper.Place // from the value that holds the container
}

// IEReader walks one container of IEs and makes the findings of clause 10.3.
// It holds no pointers, which would move the value being read to the heap.
type IEReader struct {
	// Index is the IE at hand among the defined ones.
	Index int
	// Pos is where its value begins or, after the last, where the container ends.
	Pos aper.Pos

	at             aper.Place
	outer          enclosing
	frame          aper.Frame
	count, read    int
	ordered        int // the index behind the highest so far
	lacking        int // how many mandatory IEs have not come
	findingsBefore int
	seen           [MaxMembers / 64]uint64
}

// Start begins on count IEs at p, in a container that defines so many mandatory ones.
func (c *IEReader) Start(d *Decoder, p aper.Pos, at aper.Place, count uint64, mandatory int) {
	c.at, c.outer, c.count, c.lacking = at, d.within, int(count), mandatory
	c.frame.Resume, c.frame.OuterEnd = p.Aligned(), d.End
}

// Regular is a short cut for Next. It moves on if the next IE is a defined one
// that comes in order, with its own criticality and a length of one octet.
func (c *IEReader) Regular(d *Decoder, defined []IE) bool {
	if c.read == c.count {
		return false
	}
	head := d.Word(c.frame.Resume) >> (64 - IEHeadBits)
	got := enclosingOf(head)
	i := uint(c.ordered)
	for i < uint(len(defined)) && defined[i].ID != got.id {
		i++
	}
	from := c.frame.Resume + IEHeadBits
	to := from + 8*aper.Pos(head&0x7f)
	if i >= uint(len(defined)) || defined[i].Criticality != got.criticality || head&0x80 != 0 || to > c.frame.OuterEnd {
		return false
	}
	c.read++
	d.within, d.End, c.frame.From, c.frame.To, c.frame.Resume = got, to, from, to, to
	c.ordered = int(i) + 1
	c.take(d, i, defined[i].Mandatory)
	return true
}

func enclosingOf(head uint64) enclosing {
	return enclosing{ie.ID(head >> 16), ie.Criticality(head >> 14 & 3), true}
}

func (c *IEReader) take(d *Decoder, i uint, mandatory bool) {
	c.seen[i/64%(MaxMembers/64)] |= 1 << (i % 64)
	c.lacking -= int(Bit(mandatory))
	c.Index, c.Pos, c.findingsBefore = int(i), c.frame.From, len(d.findings)
}

func (c *IEReader) saw(i int) bool { return c.seen[i/64]&(1<<(i%64)) != 0 }

// Next moves to the next of the defined IEs, and puts all others into extra.
func (c *IEReader) Next(d *Decoder, defined []IE, extra **ie.Extra) bool {
	for d.End = c.frame.OuterEnd; c.read < c.count; d.End = c.frame.OuterEnd {
		c.read++
		if c.frame = d.openIE(c.frame.Resume, c.at); d.Err != nil {
			break
		}
		switch i := slices.IndexFunc(defined, func(spec IE) bool { return spec.ID == d.within.id }); {
		case i < 0:
			c.keep(d, c.at, extra, ie.UnknownID, "")
		case c.saw(i):
			c.keep(d, c.at+defined[i].Place, extra, ie.Repeated, "")
		default:
			at := c.at + defined[i].Place
			if i < c.Index {
				d.note(at, ie.OutOfOrder, d.within, "")
			}
			d.compareCriticality(at, d.within, defined[i].Criticality)
			c.ordered = max(c.ordered, i+1)
			c.take(d, uint(i), defined[i].Mandatory)
			return true
		}
	}
	if d.within, c.Pos = c.outer, c.frame.Resume; c.lacking > 0 {
		c.require(d, defined, extra)
	}
	return false
}

// openIE reads the head of an IE and opens its value.
func (d *Decoder) openIE(p aper.Pos, at aper.Place) aper.Frame {
	const idAndCriticality = 18
	p = p.Aligned()
	d.within = enclosingOf(d.Word(p) >> (64 - IEHeadBits))
	if p += idAndCriticality; d.within.criticality > ie.Notify {
		p = d.Fail(p, at, errCriticality)
	}
	return d.Open(p, at)
}

func (d *Decoder) compareCriticality(at aper.Place, got enclosing, specified ie.Criticality) {
	if got.criticality != specified {
		d.note(at, ie.OtherCriticality, got, "specified as "+specified.String())
	}
}

// Unreadable judges an IE whose value ended at p, which is not AtEnd. It
// reports whether the field must be cleared because octets are kept instead.
func (c *IEReader) Unreadable(d *Decoder, p aper.Pos, defined []IE, extra **ie.Extra) bool {
	spec := &defined[c.Index]
	at := c.at + spec.Place
	if d.Finish(p, at, c.frame); d.Err == nil {
		return false
	}
	detail := d.engine.syntaxError(d.root, &d.Trail).Error()
	d.Recover()
	d.findings = d.findings[:c.findingsBefore]
	c.keep(d, at, extra, ie.Unreadable, detail)
	if spec.Mandatory {
		(*extra).Missing = append((*extra).Missing, spec.ID)
		// A sender cannot make an IE dispensable by calling it so.
		if spec.Criticality == ie.Reject && d.within.criticality != ie.Reject {
			d.note(at, ie.Missing, enclosing{spec.ID, spec.Criticality, true}, "")
		}
	}
	return true
}

func (c *IEReader) keep(d *Decoder, at aper.Place, extra **ie.Extra, problem ie.Problem, detail string) {
	x := ensure(extra)
	x.Unknown = append(x.Unknown, ie.UnknownIE{ID: d.within.id, Criticality: d.within.criticality, Value: d.Contents(c.frame), Position: c.read - 1})
	d.note(at, problem, d.within, detail)
}

// require records the mandatory IEs that did not come.
func (c *IEReader) require(d *Decoder, defined []IE, extra **ie.Extra) {
	for i, spec := range defined {
		if !spec.Mandatory || c.saw(i) {
			continue
		}
		x := ensure(extra)
		if x.Missing = append(x.Missing, spec.ID); c.Pos <= d.End {
			d.note(c.at+spec.Place, ie.Missing, enclosing{spec.ID, spec.Criticality, true}, "")
		}
	}
}

// UnknownIEs reads count IEs of a container that defines none.
func (d *Decoder) UnknownIEs(p aper.Pos, at aper.Place, count uint64, extra **ie.Extra) aper.Pos {
	var ies IEReader
	ies.Start(d, p, at, count, 0)
	ies.Next(d, nil, extra)
	return ies.Pos
}

// UnknownExtensions reads a ProtocolExtensionContainer that defines no IE.
func (d *Decoder) UnknownExtensions(p aper.Pos, at aper.Place, extra **ie.Extra) aper.Pos {
	count, p := d.Number(p, 2)
	return d.UnknownIEs(p, at, count+1, extra)
}

// Item is an IE that wraps one item of a list.
type Item struct {
	frame aper.Frame
	outer enclosing
}

// Open reads the head of a list item. A foreign IE there makes the list unreadable.
func (item *Item) Open(d *Decoder, p aper.Pos, at aper.Place, id ie.ID, specified ie.Criticality) aper.Pos {
	item.outer = d.within
	if item.frame = d.openIE(p, at); d.Err != nil {
		return aper.Failed
	}
	if d.within.id != id {
		return d.Fail(item.frame.From, at, fmt.Errorf("IE %d where %d should be", d.within.id, id))
	}
	d.compareCriticality(at, d.within, specified)
	return item.frame.From
}

// Close ends a list item whose value reached p.
func (item *Item) Close(d *Decoder, p aper.Pos, at aper.Place) aper.Pos {
	d.within = item.outer
	return d.Close(p, at, item.frame)
}
