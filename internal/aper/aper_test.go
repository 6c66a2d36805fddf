package aper_test

import (
	"flag"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/handover/handover/internal/aper"
)

// TestMain fixes the seed, unless -rapid.seed gives another.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "691", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func TestTheWriterAgreesWithTheModelAndTheReaderWithBoth(t *testing.T) {
	var r aper.Reader
	rapid.Check(t, func(t *rapid.T) {
		value := drawSequence(t, 2)
		var w aper.Writer
		w.Reset()
		end := value.write(&w, aper.Cursor{})
		if w.Retry(end, 1<<24) {
			end = value.write(&w, aper.Cursor{})
		}
		require.NoError(t, w.Err)
		require.True(t, slices.Equal(complete(value), w.Bytes(end)))

		r.Reset(w.Bytes(end))
		r.Finish(value.read(t, &r, 0), 0, r.Whole())
		require.NoError(t, r.Err)
	})
}

func TestAReaderOfAnyInputStaysWithinItOrFails(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var r aper.Reader
		input := rapid.SliceOfN(rapid.Byte(), 0, 40).Draw(t, "input")
		r.Reset(input)
		var p aper.Pos
		for range 5 {
			size := aper.Size{Max: lengths.Draw(t, "max"), Extensible: rapid.Bool().Draw(t, "extensible")}
			var octets []byte
			switch rapid.IntRange(0, 4).Draw(t, "read") {
			case 0:
				octets, p = r.SizedOctets(p, 0, size)
			case 1:
				octets, _, p = r.String(p, 0, size, 1)
			case 2:
				p = r.SkipAdditions(p, 0)
			case 3:
				p = r.Open(p, 0).From
			default:
				_, p = r.Signed(p, 0)
			}
			p = r.Check(p, 0)
			require.Equal(t, r.Err != nil, p == aper.Failed)
			require.LessOrEqual(t, len(octets), len(input))
		}
	})
}

func TestTheFirstErrorIsKeptWithItsLocation(t *testing.T) {
	var w aper.Writer
	w.Reset()
	*w.EnterList() = 3
	w.SizedOctets(aper.Cursor{}, 7, []byte{1, 2, 3}, aper.Size{Min: 1, Max: 2})
	w.LeaveList()
	w.BadCount(9, 0, 1, 8)
	require.EqualError(t, w.Err, "size 3 is outside 1..2")
	require.Equal(t, aper.Location{Place: 7, Items: []int32{3}}, w.ErrAt)
}

func TestBadLengthsAndNumbers(t *testing.T) {
	octets := func(r *aper.Reader) { r.Octets(0, 0) }
	signed := func(r *aper.Reader) { r.Signed(0, 0) }
	for _, test := range []struct {
		input []byte
		read  func(*aper.Reader)
		want  string
	}{
		{[]byte{0xc0}, octets, "bad length octet 0xc0"},
		{[]byte{0xc5}, octets, "bad length octet 0xc5"},
		{[]byte{0x02, 1}, octets, "cut short"},
		{append([]byte{0xc1}, make([]byte, 1<<14)...), octets, "cut short"}, // a last length must follow
		{[]byte{0}, signed, "a number of 0 octets"},
		{[]byte{9, 0, 0, 0, 0, 0, 0, 0, 0, 1}, signed, "a number of 9 octets"},
		{[]byte{0x80, 2, 1, 0}, func(r *aper.Reader) { r.Small(0, 0, 255) }, "an extension index that is too large"},
	} {
		var r aper.Reader
		r.Reset(test.input)
		test.read(&r)
		require.EqualError(t, r.Err, test.want)
	}
}
