package codec_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
)

// decoderOf returns the decoder of a vector's type.
func decoderOf(v fixture.Vector) func([]byte) (codec.Value, error) {
	p := codec.For(v.Protocol)
	if v.IsPDU() {
		return func(wire []byte) (codec.Value, error) { return p.Decode(wire) }
	}
	newValue := p.Named(v.Type)
	return func(wire []byte) (codec.Value, error) {
		value := newValue()
		return value, value.UnmarshalBinary(wire)
	}
}

func decodeJSON(v fixture.Vector, text []byte) (codec.Value, error) {
	p := codec.For(v.Protocol)
	if v.IsPDU() {
		return p.DecodeJSON(text)
	}
	value := p.Named(v.Type)()
	return value, json.Unmarshal(text, value)
}

func checkVector(t *testing.T, v fixture.Vector) {
	value, err := decoderOf(v)(v.Hex)
	if err != nil {
		require.ErrorAs(t, err, new(*ie.RejectError))
	}
	text, err := json.Marshal(value)
	require.NoError(t, err)
	if v.JER != nil {
		require.JSONEq(t, string(v.JER), string(text))
		text = v.JER
	}
	if v.Irregular != "" {
		return
	}
	if v.JER != nil {
		require.Empty(t, value.Findings())
	}
	require.Equal(t, []byte(v.Hex), encode(t, value))
	value, err = decodeJSON(v, text)
	require.NoError(t, err)
	require.Equal(t, []byte(v.Hex), encode(t, value))
}

func encode(t testing.TB, v codec.Value) []byte {
	t.Helper()
	wire, err := v.AppendBinary(nil)
	require.NoError(t, err)
	return wire
}

func checkVectors(t *testing.T, vectors []fixture.Vector) {
	for i, v := range vectors {
		t.Run(fmt.Sprint(i+1, " ", v.Protocol, " ", v.Name), func(t *testing.T) { checkVector(t, v) })
	}
}

func TestVectorsComeBackBitForBit(t *testing.T) {
	checkVectors(t, fixture.Vectors(t, "ngap", "xnap", "s1ap", "later", "long"))
}

func TestSharedVectorsAndRealPDUs(t *testing.T) {
	for _, name := range []string{"real/pdus", "vectors/long", "vectors/later"} {
		t.Run(name, func(t *testing.T) {
			checkVectors(t, fixture.Lines[fixture.Vector](t, fixture.Shared(t, name+".jsonl.gz")))
		})
	}
}
