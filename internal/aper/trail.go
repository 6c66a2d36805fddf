package aper

import "slices"

// MaxDepth is the deepest nesting that a Trail can follow.
const MaxDepth = 32

// Place numbers the parts of an outermost type in preorder, from 0 for the type
// itself. A member's place is its parent's plus a constant, so knowing where
// one is costs an addition. All items of a list have the same place.
type Place uint32

// Location is a place, and the item's index in each list around it.
type Location struct {
	Place Place
	Items []int32
}

// Trail follows the lists around the value at hand, and holds the first error.
type Trail struct {
	items [MaxDepth]int32
	lists uint

	Err   error
	ErrAt Location
}

// EnterList returns the index of the item at hand, for the caller to set as it goes.
func (t *Trail) EnterList() *int32 {
	t.lists++
	return &t.items[(t.lists-1)%MaxDepth]
}

// LeaveList undoes EnterList.
func (t *Trail) LeaveList() { t.lists-- }

// Locate returns where at is. The result is valid until the next item.
func (t *Trail) Locate(at Place) Location { return Location{at, t.items[:t.lists]} }

// Recover forgets the error.
func (t *Trail) Recover() {
	if t.Err != nil {
		t.Err, t.ErrAt = nil, Location{}
	}
}

func (t *Trail) fail(at Place, err error) {
	if t.Err == nil {
		t.Err, t.ErrAt = err, Location{at, slices.Clone(t.items[:t.lists])}
	}
}
