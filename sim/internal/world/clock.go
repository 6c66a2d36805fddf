package world

import (
	"cmp"
	"container/heap"
	"time"
)

// epoch is when every run starts.
var epoch = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)

// clock is the virtual time, and what is to happen later.
type clock struct {
	now       time.Duration
	events    events
	scheduled uint64
}

func (c *clock) time() time.Time { return epoch.Add(c.now) }

// after schedules do. Events of one instant happen in the order of scheduling.
func (c *clock) after(d time.Duration, do func()) {
	c.scheduled++
	heap.Push(&c.events, &event{at: c.now + max(d, 0), order: c.scheduled, do: do})
}

func (c *clock) idleUntil(t time.Duration) bool { return len(c.events) == 0 || c.events[0].at > t }

// next lets the first event happen, and reports whether there was one.
func (c *clock) next() bool {
	if len(c.events) == 0 {
		return false
	}
	e := heap.Pop(&c.events).(*event)
	c.now = e.at
	e.do()
	return true
}

type event struct {
	at    time.Duration
	order uint64
	do    func()
}

type events []*event

func (h events) Len() int      { return len(h) }
func (h events) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *events) Push(e any)   { *h = append(*h, e.(*event)) }

func (h events) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].at, h[j].at), cmp.Compare(h[i].order, h[j].order)) < 0
}

func (h *events) Pop() any {
	last := len(*h) - 1
	e := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return e
}
