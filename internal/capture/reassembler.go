package capture

import "slices"

// The oldest fragments are given up to stay within these limits.
const (
	maxWaitingFragments = 1 << 10
	maxWaitingOctets    = 16 << 20
)

// fragment is an unbroken part of a whole.
type fragment[K comparable] struct {
	key         K      // shared with the other parts
	start, end  uint32 // its position, and that of the part after it
	first, last bool
	frame       int // where it was first seen
	data        []byte
}

func (f fragment[K]) precedes(next fragment[K]) bool {
	return f.end == next.start && !f.last && !next.first && f.key == next.key
}

func (f fragment[K]) joined(next fragment[K]) fragment[K] {
	f.end, f.last = next.end, next.last
	f.frame = min(f.frame, next.frame)
	f.data = append(f.data, next.data...)
	return f
}

// reassembler joins fragments that arrive in any order. It serves IP, where
// positions count octets, and SCTP, where they count chunks.
type reassembler[K comparable] struct {
	waiting   []fragment[K] // oldest first
	octets    int
	abandoned func(fragment[K]) // called once for each key that is given up
}

// add returns the whole if f completes it. The result never aliases f's data.
func (r *reassembler[K]) add(f fragment[K]) (whole []byte, complete bool) {
	f.data = slices.Clone(f.data)
	if before, ok := r.take(func(other fragment[K]) bool { return other.precedes(f) }); ok {
		f = before.joined(f)
	}
	if after, ok := r.take(f.precedes); ok {
		f = f.joined(after)
	}
	if f.first && f.last {
		return f.data, true
	}

	r.waiting = append(r.waiting, f)
	r.octets += len(f.data)
	for len(r.waiting) > maxWaitingFragments || r.octets > maxWaitingOctets {
		r.abandonOldest()
	}
	return nil, false
}

// take removes the newest fragment that matches: an older one may be left from
// a whole that had the same key.
func (r *reassembler[K]) take(matches func(fragment[K]) bool) (fragment[K], bool) {
	for i, f := range slices.Backward(r.waiting) {
		if matches(f) {
			r.waiting = slices.Delete(r.waiting, i, i+1)
			r.octets -= len(f.data)
			return f, true
		}
	}
	return fragment[K]{}, false
}

func (r *reassembler[K]) abandonOldest() {
	oldest := r.waiting[0]
	r.waiting = slices.DeleteFunc(r.waiting, func(f fragment[K]) bool {
		if f.key != oldest.key {
			return false
		}
		r.octets -= len(f.data)
		return true
	})
	r.abandoned(oldest)
}

func (r *reassembler[K]) abandonAll() {
	for len(r.waiting) > 0 {
		r.abandonOldest()
	}
}
