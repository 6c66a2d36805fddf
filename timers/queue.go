package timers

import "time"

// Timer is one wait of an owner of type T. Embed it in the owner: starting and
// stopping it then allocate nothing. It must not be copied while it runs.
type Timer[T any] struct {
	Owner T

	earlier, later *Timer[T]
	deadline       time.Time
	name           Name
	running        bool
}

// Name returns the name under which the timer was last started.
func (t *Timer[T]) Name() Name { return t.name }

// Running reports whether the timer has been started and has neither been stopped nor expired.
func (t *Timer[T]) Running() bool { return t.running }

// Queue holds the deadlines of one node. Timers of one name run equally long,
// so each name is a list in order of starting, and no operation depends on how
// many timers run. It is not safe for concurrent use.
type Queue[T any] struct {
	lists [count]list[T]
}

type list[T any] struct {
	first, last *Timer[T]
	duration    time.Duration
	length      int
}

// NewQueue returns an empty queue.
func NewQueue[T any](durations Durations) *Queue[T] {
	q := new(Queue[T])
	for name := range count {
		q.lists[name].duration = durations.Of(name)
	}
	return q
}

// Start runs t under name from now, stopping it first if it runs.
func (q *Queue[T]) Start(t *Timer[T], name Name, now time.Time) {
	q.Stop(t)
	l := &q.lists[name]
	t.name, t.running, t.deadline, t.earlier = name, true, now.Add(l.duration), l.last
	if l.last == nil {
		l.first = t
	} else {
		l.last.later = t
		if t.deadline.Before(l.last.deadline) { // the clock stepped back
			t.deadline = l.last.deadline
		}
	}
	l.last = t
	l.length++
}

// Stop takes t out of the queue, if it is in it.
func (q *Queue[T]) Stop(t *Timer[T]) {
	if !t.running {
		return
	}
	l := &q.lists[t.name]
	if t.earlier == nil {
		l.first = t.later
	} else {
		t.earlier.later = t.later
	}
	if t.later == nil {
		l.last = t.earlier
	} else {
		t.later.earlier = t.earlier
	}
	t.earlier, t.later, t.running = nil, nil, false
	l.length--
}

// Deadline returns when the next timer expires; ok is false if none runs.
func (q *Queue[T]) Deadline() (deadline time.Time, ok bool) {
	if t := q.next(); t != nil {
		return t.deadline, true
	}
	return time.Time{}, false
}

// Expire stops and returns the timer with the earliest deadline, or nil if
// none is due at now. Equal deadlines go by name, then by order of starting.
func (q *Queue[T]) Expire(now time.Time) *Timer[T] {
	t := q.next()
	if t == nil || t.deadline.After(now) {
		return nil
	}
	q.Stop(t)
	return t
}

func (q *Queue[T]) next() (next *Timer[T]) {
	for i := range q.lists {
		if t := q.lists[i].first; t != nil && (next == nil || t.deadline.Before(next.deadline)) {
			next = t
		}
	}
	return next
}

// Running returns how many timers of the given names run or, given none, how many in all.
func (q *Queue[T]) Running(names ...Name) (n int) {
	for _, name := range names {
		n += q.lists[name].length
	}
	if len(names) == 0 {
		for i := range q.lists {
			n += q.lists[i].length
		}
	}
	return n
}
