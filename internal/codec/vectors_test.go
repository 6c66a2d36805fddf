package codec_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
	_ "github.com/handover/handover/ngap"
	_ "github.com/handover/handover/s1ap"
	_ "github.com/handover/handover/xnap"
)

func decode(v fixture.Vector) (codec.Value, error) {
	p := codec.For(v.Protocol)
	if v.IsPDU() {
		return p.Decode(v.Hex)
	}
	value := p.Named(v.Type)()
	return value, value.UnmarshalBinary(v.Hex)
}

func decodeJSON(v fixture.Vector, text []byte) (codec.Value, error) {
	p := codec.For(v.Protocol)
	if v.IsPDU() {
		return p.DecodeJSON(text)
	}
	value := p.Named(v.Type)()
	return value, json.Unmarshal(text, value)
}

func TestVectorsComeBackBitForBit(t *testing.T) {
	for i, v := range fixture.Vectors(t, "ngap", "xnap", "s1ap", "later", "long") {
		where := []any{"vector %d, %s %s", i, v.Protocol, v.Name}
		value, err := decode(v)
		if v.JER != nil {
			require.NoError(t, err, where...)
			require.Empty(t, value.Findings(), where...)
		} else if err != nil {
			require.ErrorAs(t, err, new(*ie.RejectError), where...)
		}
		wire, err := value.AppendBinary(nil)
		require.NoError(t, err, where...)
		require.Equal(t, []byte(v.Hex), wire, where...)

		text, err := json.Marshal(value)
		require.NoError(t, err, where...)
		if v.JER != nil {
			require.JSONEq(t, string(v.JER), string(text), where...)
		}
		value, err = decodeJSON(v, text)
		require.NoError(t, err, where...)
		wire, err = value.AppendBinary(nil)
		require.NoError(t, err, where...)
		require.Equal(t, []byte(v.Hex), wire, where...)
	}
}
