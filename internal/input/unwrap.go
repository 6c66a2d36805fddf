package input

import (
	"iter"
	"slices"
)

// wrapWidths are the octets in a full line of xxd -i, od -An, xxd -p, and of
// text folded at 64 or 80 columns.
var wrapWidths = []int{12, 16, 30, 32, 40}

// Unwrap joins the lines of a PDU that a tool wrapped without offsets. It does
// so only where they add up to just the length in the PDU's header, so it must
// not be given transfers or containers. All other lines stay as they are.
func Unwrap(lines iter.Seq2[PDU, error]) iter.Seq2[PDU, error] {
	return func(yield func(PDU, error) bool) {
		var w wrapped
		release := func() bool {
			held := w.lines
			w = wrapped{}
			return !slices.ContainsFunc(held, func(l PDU) bool { return !yield(l, nil) })
		}
		for l, err := range lines {
			if (err != nil || !w.continuesWith(l)) && !release() {
				return
			}
			if err != nil {
				if !yield(l, err) {
					return
				}
				continue
			}
			if !w.add(l) && !release() {
				return
			}
		}
		release()
	}
}

// wrapped holds the lines that may be the start of one PDU.
type wrapped struct {
	lines  []PDU
	octets []byte
}

func (w *wrapped) continuesWith(l PDU) bool {
	if len(w.lines) == 0 {
		return false
	}
	last := w.lines[len(w.lines)-1]
	return l.Line == last.Line+1 && len(l.Bytes) <= len(last.Bytes)
}

// add reports whether more lines are due. If not, w holds what to yield.
func (w *wrapped) add(l PDU) (more bool) {
	w.lines, w.octets = append(w.lines, l), append(w.octets, l.Bytes...)
	size := declaredSize(w.octets)
	if size == len(w.octets) {
		w.lines = []PDU{{w.lines[0].Line, w.octets}}
	}
	return size > len(w.octets) && len(l.Bytes) == len(w.lines[0].Bytes) && slices.Contains(wrapWidths, len(l.Bytes))
}

// declaredSize returns the size of the PDU that octets start, or more than
// they have if they end before its last length (X.691 11.9.3).
func declaredSize(octets []byte) int {
	const headerSize, fragmentUnit = 3, 16 << 10
	at := headerSize
	for at < len(octets) && octets[at] >= 0xc0 {
		at += 1 + fragmentUnit*int(octets[at]&0x3f)
	}
	switch {
	case at < len(octets) && octets[at] < 0x80:
		return at + 1 + int(octets[at])
	case at+1 < len(octets):
		return at + 2 + int(octets[at]&0x3f)<<8 + int(octets[at+1])
	default:
		return at + 2
	}
}
