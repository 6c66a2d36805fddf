package gen

import (
	"slices"

	"github.com/handover/handover/internal/codec"
)

// A call costs about as much as reading or writing a small struct, and the
// compiler inlines nothing of that size. So the generator does.

const (
	// A type of at most so many members is worth repeating wherever it is a component.
	maxRepeatedMembers = 4
	// A type that has one use is put there if it has at most so many, with those inlined in it.
	// The compiler stops inlining the primitives in a function that grows too large.
	maxMovedMembers = 24
)

// chooseInlined marks the types that are written out where they are a component or an item.
func (p *protocol) chooseInlined() {
	uses, members := map[*goType]int{}, map[*goType]int{}
	for _, t := range p.types {
		for _, child := range t.children() {
			uses[child]++
		}
	}
	for _, t := range p.types { // whose children come before it
		members[t] = len(t.members)
		for _, m := range t.members[:t.firstIE()] {
			if m.typ.inlined {
				members[t] += members[m.typ]
			}
		}
		// The code of other types returns early.
		canInline := t.defined() && (t.kind == codec.Sequence || t.kind == codec.Choice && !t.extensible)
		t.inlined = canInline && (members[t] <= maxRepeatedMembers && !t.definesIEs() || uses[t] == 1 && members[t] <= maxMovedMembers)
	}
}

// withMethods returns the types whose encode and decode methods something calls.
func (p *protocol) withMethods() []*goType {
	called := map[*goType]bool{}
	for _, t := range p.types {
		called[t] = t.header != nil || t.binary
		for _, o := range append(t.operands(), t.itemOperand()) {
			called[o.typ] = called[o.typ] || o.typ != nil && !o.inlined()
		}
	}
	return slices.DeleteFunc(slices.Clone(p.types), func(t *goType) bool { return !called[t] || !t.hasCodec() })
}

// inlined reports whether the operand's code stands in its parent's. An IE's does not, since a message has many.
func (o operand) inlined() bool { return o.typ.inlined && !o.isOpen }

// inline emits the code of o in a block of its own, where v and at are o's.
func (b *body) inline(o operand, emit func(*goType)) {
	b.line("{ // %s\nv, at := %s, %s\n_, _ = v, at", o.typ.name, o.address(), o.at())
	emit(o.typ)
	b.call("}")
}
