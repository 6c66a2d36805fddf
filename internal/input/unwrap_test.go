package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/internal/fixture"
)

func TestWrappedPDUsAreJoined(t *testing.T) {
	vectors := slices.DeleteFunc(fixture.Vectors(t, "s1ap", "long"), func(v fixture.Vector) bool { return !v.IsPDU() })
	for _, width := range []int{12, 30} {
		var text strings.Builder
		for _, v := range vectors {
			for part := range slices.Chunk([]byte(v.Hex), width) {
				fmt.Fprintf(&text, "%x\n", part)
			}
		}
		n := 0
		for pdu, err := range Unwrap(PDUs(strings.NewReader(text.String()))) {
			require.NoError(t, err)
			require.Equal(t, []byte(vectors[n].Hex), pdu.Bytes, vectors[n].Name)
			n++
		}
		assert.Len(t, vectors, n)
	}
}

func TestLinesThatDoNotAddUpStayApart(t *testing.T) {
	const start = "000a400a0000010000000300" // 12 of 14 octets
	for text, want := range map[string][]int{
		start + "\n0102":                         {14},
		start:                                    {12},
		start + "\n01":                           {12, 1},
		start + "\n010203":                       {12, 3},
		start + "\n\n0102":                       {12, 2},
		start + "\nzz\n0102":                     {12, 0, 2},
		start + "01\n02":                         {13, 1},
		start + "\n" + start + "0102":            {12, 14},
		"0102\n" + start + "\n0102\n" + "010203": {2, 14, 3},
	} {
		var sizes []int
		for pdu, err := range Unwrap(PDUs(strings.NewReader(text))) {
			assert.Equal(t, len(pdu.Bytes) == 0, err != nil)
			sizes = append(sizes, len(pdu.Bytes))
		}
		assert.Equal(t, want, sizes, "%q", text)
	}
}
