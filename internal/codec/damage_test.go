package codec_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/internal/fixture"
)

var damageRounds = flag.Int("damage", 1, "how many damaged copies of each vector to check")

// TestDamagedVectors holds small, seeded changes of every vector to the fuzz
// targets' properties. It reaches every type, which a fuzzer takes long to do.
func TestDamagedVectors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	damaged := func(data []byte, change func(byte) byte) []byte {
		data = slices.Clone(data)
		for range 1 + random.IntN(3) {
			i := random.IntN(len(data))
			data[i] = change(data[i])
		}
		return data
	}
	flipBit := func(b byte) byte { return b ^ 1<<random.IntN(8) }
	otherDigit := func(b byte) byte {
		if '0' <= b && b <= '9' {
			return '0' + byte(random.IntN(10))
		}
		return b
	}
	for _, v := range fixture.Vectors(t, "ngap", "xnap", "s1ap", "later") {
		for range *damageRounds {
			checkWire(t, v, damaged(v.Hex, flipBit))
			if v.JER != nil {
				checkJSON(t, v, damaged(v.JER, otherDigit))
			}
		}
	}
}
