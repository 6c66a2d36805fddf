package aper_test

import (
	"math/bits"
	"slices"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/handover/handover/internal/aper"
)

// field is one value: in the model, through a Writer, and from a Reader, which must return it.
type field struct {
	model func(*model)
	write func(*aper.Writer, aper.Cursor) aper.Cursor
	read  func(*rapid.T, *aper.Reader, aper.Pos) aper.Pos
}

func numberField(v uint64, inModel func(*model), write func(*aper.Writer, aper.Cursor) aper.Cursor, read func(*aper.Reader, aper.Pos) (uint64, aper.Pos)) field {
	return field{inModel, write, func(t *rapid.T, r *aper.Reader, p aper.Pos) aper.Pos {
		got, p := read(r, p)
		require.Equal(t, v, got)
		return p
	}}
}

func drawBits(t *rapid.T) field {
	n := rapid.UintRange(0, aper.RoomBits).Draw(t, "width")
	v := rapid.Uint64Max(1<<n-1).Draw(t, "bits")
	return numberField(v, func(m *model) { m.bits(v, n) },
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.Room(c).Bits(v, n) },
		func(r *aper.Reader, p aper.Pos) (uint64, aper.Pos) { return r.Bits(p, n) })
}

func drawAligned(t *rapid.T) field {
	n := rapid.UintRange(1, 64).Draw(t, "width")
	v := rapid.Uint64Max(1<<n-1).Draw(t, "aligned")
	return numberField(v, func(m *model) { m.aligned(v, n) },
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.Aligned(c, v, n) },
		func(r *aper.Reader, p aper.Pos) (uint64, aper.Pos) {
			return r.Word(p.Aligned()) >> (64 - n), p.Aligned() + aper.Pos(n)
		})
}

func drawWide(t *rapid.T) field {
	span := rapid.Uint64Min(1<<16).Draw(t, "span")
	v, width := rapid.Uint64Max(span).Draw(t, "wide"), aper.WideWidth(span)
	return numberField(v,
		func(m *model) {
			m.bits(uint64(octetsIn(v)-1), uint(bits.Len(octetsIn(span)-1)))
			m.aligned(v, 8*octetsIn(v))
		},
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.Wide(w.Room(c), v, width) },
		func(r *aper.Reader, p aper.Pos) (uint64, aper.Pos) {
			count, p := r.Bits(p, width)
			return r.Number(p, count+1)
		})
}

func drawSigned(t *rapid.T) field {
	v := rapid.Int64().Draw(t, "signed")
	return numberField(uint64(v),
		func(m *model) {
			n := uint(8)
			for v<<(64-n)>>(64-n) != v {
				n += 8
			}
			m.aligned(uint64(n/8), 8)
			m.bits(uint64(v), n)
		},
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.Signed(c, v) },
		func(r *aper.Reader, p aper.Pos) (uint64, aper.Pos) {
			got, p := r.Signed(p, 0)
			return uint64(got), p
		})
}

func drawSmall(t *rapid.T) field {
	const limit = 1<<16 - 1
	v := rapid.OneOf(rapid.Uint64Range(60, 70), rapid.Uint64Max(limit)).Draw(t, "small")
	return numberField(v,
		func(m *model) {
			if v < 64 {
				m.bits(v, 7)
				return
			}
			m.bits(1, 1)
			m.aligned(uint64(octetsIn(v)), 8)
			m.bits(v, 8*octetsIn(v))
		},
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.Small(c, v) },
		func(r *aper.Reader, p aper.Pos) (uint64, aper.Pos) { return r.Small(p, 0, limit) })
}

// lengths are mostly small, and else near where a length changes its form.
var lengths = rapid.Custom(func(t *rapid.T) uint {
	near := rapid.SampledFrom([]uint{0, 0, 0, 0, 12, 124, 252, 1<<14 - 4, 2<<14 - 4, 4<<14 - 4, 5<<14 - 4}).Draw(t, "near")
	return near + rapid.UintMax(8).Draw(t, "offset")
})

func drawString(t *rapid.T) field {
	n, unitBits := lengths.Draw(t, "length"), rapid.SampledFrom([]uint{1, 8}).Draw(t, "unit")
	size := aper.Size{Min: lengths.Draw(t, "min"), Extensible: rapid.Bool().Draw(t, "extensible")}
	if rapid.Bool().Draw(t, "from n") {
		size.Min = n
	}
	if size.Max = size.Min + lengths.Draw(t, "span"); !size.Extensible {
		size.Min, size.Max = min(size.Min, n), max(size.Max, n)
	}
	octets := make([]byte, (n*unitBits+7)/8)
	for i := range octets {
		octets[i] = byte(255 - i%251)
	}
	clean := func(octets []byte) []byte {
		var m model
		m.copy(octets, 0, n*unitBits)
		return m.octets
	}
	return field{
		func(m *model) { m.sized(octets, n, size, unitBits) },
		func(w *aper.Writer, c aper.Cursor) aper.Cursor { return w.String(c, 0, octets, n, size, unitBits) },
		func(t *rapid.T, r *aper.Reader, p aper.Pos) aper.Pos {
			got, gotN, p := r.String(p, 0, size, unitBits)
			require.Equal(t, n, gotN)
			require.True(t, slices.Equal(clean(octets), clean(got)))
			return p
		},
	}
}

func drawSequence(t *rapid.T, depth int) field {
	draws := []func(*rapid.T) field{drawBits, drawAligned, drawWide, drawSigned, drawSmall, drawString}
	if depth > 0 {
		draws = append(draws, func(t *rapid.T) field { return openType(drawSequence(t, depth-1)) })
	}
	fields := make([]field, rapid.IntRange(0, 6).Draw(t, "fields"))
	for i := range fields {
		fields[i] = draws[len(draws)-1-rapid.IntRange(0, len(draws)-1).Draw(t, "kind")](t)
	}
	return field{
		func(m *model) {
			for _, f := range fields {
				f.model(m)
			}
		},
		func(w *aper.Writer, c aper.Cursor) aper.Cursor {
			for _, f := range fields {
				c = f.write(w, c)
			}
			return c
		},
		func(t *rapid.T, r *aper.Reader, p aper.Pos) aper.Pos {
			for _, f := range fields {
				p = f.read(t, r, p)
			}
			return p
		},
	}
}

// complete returns the model's encoding of an outermost value (clause 11.1).
func complete(f field) []byte {
	var m model
	if f.model(&m); m.length == 0 {
		return []byte{0}
	}
	return m.octets
}

func openType(inner field) field {
	return field{
		func(m *model) {
			contents := complete(inner)
			m.general(contents, uint(len(contents)), 8)
		},
		func(w *aper.Writer, c aper.Cursor) aper.Cursor {
			c = w.Open(c)
			return w.Close(inner.write(w, c), c.Mark()).Cursor()
		},
		func(t *rapid.T, r *aper.Reader, p aper.Pos) aper.Pos {
			frame := r.Open(p, 0)
			return r.Close(inner.read(t, r, frame.From), 0, frame)
		},
	}
}
