package gen

import (
	"fmt"
	"math/bits"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/codec"
)

// body is the body of a generated codec method. Both directions work on a word
// in a register, and body knows how many bits of it are certain to be of use:
// read ahead when decoding, or free when encoding.
type body struct {
	file
	bits uint
}

// optional emits code that may not run.
func (b *body) optional(condition string, emit func()) {
	before := b.bits
	b.line("if %s {", condition)
	emit()
	b.line("}")
	b.bits = min(b.bits, before)
}

// call emits a statement after which nothing is known of the word.
func (b *body) call(format string, args ...any) {
	b.line(format, args...)
	b.bits = 0
}

// operand is a value that a method reads or writes.
type operand struct {
	typ   *goType
	expr  string // addressable, unless isPointer
	place aper.Place
	// isPointer is set if expr points to the value.
	isPointer bool
	// isOpen is set on an IE or a transfer.
	isOpen bool
}

func (o operand) value() string {
	if o.isPointer {
		return "*" + o.expr
	}
	return o.expr
}

func (o operand) address() string {
	if o.isPointer {
		return o.expr
	}
	return "&" + o.expr
}

func (o operand) at() string { return fmt.Sprint("at+", o.place) }

// operands returns the members of v, which is of type t.
func (t *goType) operands() (operands []operand) {
	place := aper.Place(1)
	for _, m := range t.members {
		operands = append(operands, operand{typ: m.typ, expr: "v." + m.name, place: place, isPointer: m.isPointer(), isOpen: m.isIE})
		place += aper.Place(m.typ.places)
	}
	return operands
}

// itemOperand returns an item of list, which is of type t.
func (t *goType) itemOperand() operand { return operand{typ: t.element, expr: "list[i]", place: 1} }

// firstIE returns the index of the first member that is an IE. They follow the components.
func (t *goType) firstIE() int {
	for i, m := range t.members {
		if m.isIE {
			return i
		}
	}
	return len(t.members)
}

func (t *goType) definesIEs() bool { return t.firstIE() < len(t.members) }

func (t *goType) hasExtensions() bool { return t.container != nil && t.container.extensions }

// hasCodec reports whether the type can have methods that read and write it.
func (t *goType) hasCodec() bool {
	return t.defined() && (t.isStruct() || t.kind == codec.List || t.kind == codec.Opaque)
}

func (t *goType) indexWidth() uint { return uint(bits.Len(uint(max(t.root, 1) - 1))) }

func (t *goType) markerWidth() uint { return uint(codec.Bit(t.extensible)) }

func (t *goType) fixedBits() uint {
	if t.kind == codec.BitNumber {
		return t.size.Min
	}
	return 8 * t.size.Min
}

// isBitmap reports whether the type is a BIT STRING whose root is one size, which is not aligned.
func (t *goType) isBitmap() bool {
	return t.size.Extensible && t.size.Min == t.size.Max && t.size.Max <= maxUnaligned
}

// maxUnaligned is the most bits of a fixed string that need not begin on an octet (X.691 16.9, 17.6).
const maxUnaligned = 16

func sizeLiteral(s aper.Size) string {
	switch {
	case s.Max == aper.Unbounded:
		return "aper.Size{Max: aper.Unbounded}"
	case s.Extensible:
		return fmt.Sprintf("aper.Size{Min: %d, Max: %d, Extensible: true}", s.Min, s.Max)
	}
	return fmt.Sprintf("aper.Size{Min: %d, Max: %d}", s.Min, s.Max)
}

func criticalityName(c ie.Criticality) string { return "ie." + goName(c.String()) }
