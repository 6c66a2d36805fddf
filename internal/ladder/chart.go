// Package ladder draws message sequence charts as text of at most 100 columns.
//
//	time/s  gNB                                       AMF
//	 0.000   |------------ HandoverRequired ---------->|
//	         |   radioNetwork/time-critical-handover   |
//	 0.000   * TNGRELOCprep started                    |
package ladder

import (
	"slices"
	"strings"
	"time"
)

// Width is the most columns that a line has.
const Width = 100

// maxParties is the most that stand side by side. A chart with more is drawn
// in sections, each with the parties that it needs.
const maxParties = 8

// Fate is what became of a message.
type Fate uint8

// The fates.
const (
	Delivered Fate = iota
	Lost           // the arrow ends in an X before it arrives
	Repeated       // a further copy of an earlier message
)

// Arrow is a message from one party to another.
type Arrow struct {
	At       time.Duration
	From, To string
	Label    Label
	Fate     Fate
	// Foreign is set for what is no NGAP, XnAP or S1AP PDU, such as RRC or N26. It is dotted.
	Foreign bool
}

// Chart collects arrows and notes, and draws them in the order given. The zero
// value is an empty chart.
type Chart struct {
	order  map[string]int // of the parties, from the left
	events []event
}

// event is an arrow, or a note at From whose text is the label's name.
type event struct {
	Arrow
	isNote bool
}

// Parties places parties from left to right. Others follow as they first
// appear, and one that takes no part is not drawn.
func (c *Chart) Parties(names ...string) {
	if c.order == nil {
		c.order = map[string]int{}
	}
	for _, name := range names {
		if _, known := c.order[name]; !known {
			c.order[name] = len(c.order)
		}
	}
}

// Arrow adds a message.
func (c *Chart) Arrow(a Arrow) { c.add(event{Arrow: a}) }

// Note adds something that happens at one party, such as a timer's expiry or an outcome.
func (c *Chart) Note(at time.Duration, party, text string) {
	c.add(event{Arrow{At: at, From: party, To: party, Label: Label{Name: text}}, true})
}

func (c *Chart) add(e event) {
	c.Parties(e.From, e.To)
	c.events = append(c.events, e)
}

// String returns the drawing.
func (c *Chart) String() string {
	out := new(strings.Builder)
	times := newTimeColumn(c.events)
	for rest := c.events; len(rest) > 0; {
		if len(rest) < len(c.events) {
			out.WriteByte('\n')
		}
		parties, n := c.section(rest)
		s := newSheet(out, times, parties)
		s.header()
		for _, e := range rest[:n] {
			s.event(e)
		}
		rest = rest[n:]
	}
	return out.String()
}

// section returns how many of the first events can be drawn together, and their parties.
func (c *Chart) section(events []event) (parties []string, n int) {
	for _, e := range events {
		more := parties
		for _, party := range [...]string{e.From, e.To} {
			if !slices.Contains(more, party) {
				more = append(more, party)
			}
		}
		if len(more) > maxParties {
			break
		}
		parties, n = more, n+1
	}
	slices.SortFunc(parties, func(a, b string) int { return c.order[a] - c.order[b] })
	return parties, n
}
