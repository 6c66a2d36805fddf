package codec

import (
	"errors"
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// MaxMembers is the most members that a struct with IEs may have.
const MaxMembers = 128

var errCriticality = errors.New("no such criticality")

// IEReader walks one container of IEs and makes the findings of clause 10.3.
type IEReader struct {
	// ID is the IE at hand.
	ID ie.ID

	criticality, specified ie.Criticality
	mandatory              bool
	outer                  enclosing
	frame                  aper.Frame
	findingsBefore         int

	d           *Decoder
	extra       **ie.Extra
	step        *int32
	count, read int
	latest      int32
	mandatories int
	seen        [MaxMembers / 64]uint64
}

// Start begins on count IEs of the value with the given extra and step.
func (c *IEReader) Start(d *Decoder, extra **ie.Extra, step *int32, count uint64) {
	c.d, c.extra, c.step, c.count, c.outer = d, extra, step, int(count), d.within
}

// Next moves to the next IE. Take or Unknown must follow.
func (c *IEReader) Next() bool {
	d := c.d
	*c.step = aper.NoStep
	if c.read == c.count || d.Err != nil {
		d.within = c.outer
		return false
	}
	c.read++
	c.frame = d.openIE()
	c.ID, c.criticality = d.within.id, d.within.criticality
	if d.Err != nil {
		d.within = c.outer
	}
	return d.Err == nil
}

func (d *Decoder) openIE() aper.Frame {
	head := d.Aligned(18)
	d.within = enclosing{id: ie.ID(head >> 2), criticality: ie.Criticality(head & 3), exists: true}
	if d.within.criticality > ie.Notify {
		d.Fail(errCriticality)
	}
	return d.Open()
}

// Take reports whether the IE is to be read into the given member. If so, Unreadable must follow.
func (c *IEReader) Take(member int32, specified ie.Criticality, mandatory bool) bool {
	*c.step = member
	seen, bit := &c.seen[member/64%(MaxMembers/64)], uint64(1)<<(member%64)
	if *seen&bit != 0 {
		c.keep(ie.Repeated, "")
		return false
	}
	*seen |= bit
	if member < c.latest {
		c.d.note(ie.OutOfOrder, c.d.within, "")
	}
	if c.criticality != specified {
		c.d.otherCriticality(specified)
	}
	if mandatory {
		c.mandatories++
	}
	c.latest, c.specified, c.mandatory, c.findingsBefore = member, specified, mandatory, len(c.d.findings)
	return true
}

func (d *Decoder) otherCriticality(specified ie.Criticality) {
	d.note(ie.OtherCriticality, d.within, "specified as "+specified.String())
}

// Unreadable ends the IE, and reports whether its field must be cleared because
// the value is kept as octets instead.
func (c *IEReader) Unreadable() bool {
	d := c.d
	if d.Finish(c.frame); d.Err == nil {
		d.Close(c.frame)
		return false
	}
	detail := d.schema.path(d.root, d.ErrPath) + ": " + d.Err.Error()
	d.Recover()
	d.findings = d.findings[:c.findingsBefore]
	c.keep(ie.Unreadable, detail)
	if c.mandatory {
		(*c.extra).Missing = append((*c.extra).Missing, c.ID)
		// A sender cannot make an IE dispensable by calling it so.
		if c.specified == ie.Reject && c.criticality != ie.Reject {
			d.note(ie.Missing, enclosing{c.ID, c.specified, true}, "")
		}
	}
	return true
}

// Unknown keeps an IE that the container does not define.
func (c *IEReader) Unknown() { c.keep(ie.UnknownID, "") }

func (c *IEReader) keep(problem ie.Problem, detail string) {
	x := ensure(c.extra)
	x.Unknown = append(x.Unknown, ie.UnknownIE{ID: c.ID, Criticality: c.criticality, Value: c.d.Contents(c.frame), Position: c.read - 1})
	c.d.note(problem, enclosing{c.ID, c.criticality, true}, detail)
	c.d.Close(c.frame)
}

// UnknownIEs reads a container that defines no IE.
func (d *Decoder) UnknownIEs(extra **ie.Extra, step *int32, count uint64) {
	var ies IEReader
	for ies.Start(d, extra, step, count); ies.Next(); {
		ies.Unknown()
	}
}

// Require records the mandatory IEs of type id, of which there are n, that did not come.
func (c *IEReader) Require(id TypeID, n int) {
	if c.mandatories == n {
		return
	}
	for i, m := range c.d.schema.Types[id].Members {
		if !m.isIE() || m.Optional || c.seen[i/64]&(1<<(i%64)) != 0 {
			continue
		}
		x := ensure(c.extra)
		x.Missing = append(x.Missing, m.ID)
		if c.d.Err == nil {
			*c.step = int32(i)
			c.d.note(ie.Missing, enclosing{m.ID, m.Criticality, true}, "")
		}
	}
	*c.step = aper.NoStep
}

// Item is an IE that wraps one item of a list.
type Item struct {
	frame aper.Frame
	outer enclosing
}

// OpenItem reads the head of a list item. A foreign IE there makes the list unreadable.
func (d *Decoder) OpenItem(id ie.ID, specified ie.Criticality) Item {
	item := Item{outer: d.within}
	item.frame = d.openIE()
	switch {
	case d.Err != nil:
	case d.within.id != id:
		d.Fail(fmt.Errorf("IE %d where %d should be", d.within.id, id))
	case d.within.criticality != specified:
		d.otherCriticality(specified)
	}
	return item
}

// CloseItem ends a list item.
func (d *Decoder) CloseItem(item Item) {
	d.Finish(item.frame)
	d.Close(item.frame)
	d.within = item.outer
}
