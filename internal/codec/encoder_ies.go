package codec

import (
	"errors"
	"math"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// IEHeadBits is the length of an IE's id and criticality, with the first octet of its length.
const IEHeadBits = 32

// IEHead returns those bits, for a length that is not known yet.
func IEHead(id ie.ID, criticality ie.Criticality) uint64 {
	return uint64(id)<<16 | uint64(criticality)<<14
}

// HasUnknown reports whether x holds unknown IEs.
func HasUnknown(x *ie.Extra) bool { return x != nil && len(x.Unknown) > 0 }

// UnknownChoice writes the one unknown IE that is a CHOICE's alternative.
func (e *Encoder) UnknownChoice(c aper.Cursor, at aper.Place, x *ie.Extra) aper.Cursor {
	if len(x.Unknown) > 1 {
		e.Fail(at, errChoice(len(x.Unknown)))
	}
	return e.unknownIE(c, at, x.Unknown[0])
}

func (e *Encoder) unknownIE(c aper.Cursor, at aper.Place, u ie.UnknownIE) aper.Cursor {
	if u.Criticality > ie.Notify {
		e.Fail(at, errCriticality)
	}
	return e.Octets(e.Aligned(c, uint64(u.ID)<<2|uint64(u.Criticality&3), 18), u.Value)
}

// UnknownIEs writes a container of at least least IEs that defines none.
func (e *Encoder) UnknownIEs(c aper.Cursor, at aper.Place, x *ie.Extra, least int) aper.Cursor {
	var ies IEWriter
	ies.Start(e, c, at)
	return ies.End(e, x, least)
}

// IEWriter writes one container of IEs, with the unknown ones in their places.
type IEWriter struct {
	at      aper.Place
	countAt aper.Mark
	end     aper.Mark // of the IEs so far
	count   int
	unknown int // how many unknown IEs are written
}

// Start leaves room for the count of IEs.
func (w *IEWriter) Start(e *Encoder, c aper.Cursor, at aper.Place) {
	w.at, w.countAt = at, e.Flush(c)
	w.end = w.countAt + 2
}

// CatchUp writes the unknown IEs that came before spec. It reports whether
// the field of spec is to follow, which it is not if x has its octets instead.
func (w *IEWriter) CatchUp(e *Encoder, spec *IE, x *ie.Extra) bool {
	for w.unknown < len(x.Unknown) && x.Unknown[w.unknown].Position <= w.count {
		w.writeUnknown(e, x)
	}
	if !spec.Mandatory || !x.Lacks(spec.ID) {
		return true
	}
	if !slices.ContainsFunc(x.Unknown, func(u ie.UnknownIE) bool { return u.ID == spec.ID }) {
		e.Fail(w.at+spec.Place, errors.New("this mandatory IE was not received; set it and take it out of Extra.Missing"))
	}
	return false
}

func (w *IEWriter) writeUnknown(e *Encoder, x *ie.Extra) {
	w.end = e.Flush(e.unknownIE(w.end.Cursor(), w.at, x.Unknown[w.unknown]))
	w.unknown++
	w.count++
}

// Open begins an IE with what IEHead returned. Close must follow its value.
func (w *IEWriter) Open(head uint64) aper.Cursor { return w.end.Cursor().Bits(head, IEHeadBits) }

// Close ends an IE.
func (w *IEWriter) Close(e *Encoder, c aper.Cursor) {
	w.count++
	w.end = e.Close(c, w.end+IEHeadBits/8)
}

// End writes the count, of a container that holds at least least IEs.
func (w *IEWriter) End(e *Encoder, x *ie.Extra, least int) aper.Cursor {
	for x != nil && w.unknown < len(x.Unknown) {
		w.writeUnknown(e, x)
	}
	if w.count < least || w.count > math.MaxUint16 {
		e.BadCount(w.at, w.count, uint(least), math.MaxUint16)
	}
	e.Patch(w.countAt, uint16(w.count-least))
	return w.end.Cursor()
}
