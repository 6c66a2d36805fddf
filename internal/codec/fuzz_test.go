package codec_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/internal/fixture"
)

// outermost returns the PDU and every transfer and container of the protocols, as vectors without contents.
func outermost(protocols ...ie.Protocol) (types []fixture.Vector) {
	for _, protocol := range protocols {
		p := codec.For(protocol)
		types = append(types, fixture.Vector{Protocol: protocol, Type: p.PDU})
		for id, t := range p.Types {
			if p.New(codec.TypeID(id)) != nil {
				types = append(types, fixture.Vector{Protocol: protocol, Type: t.Name})
			}
		}
	}
	return types
}

// fuzz runs check on inputs for any of the protocols' outermost types. The
// seeds are what input returns for one small vector of each name.
func fuzz(f *testing.F, input func(fixture.Vector) []byte, check func(*testing.T, fixture.Vector, []byte), protocols ...ie.Protocol) {
	const largestSeed = 3000
	types, seeded := outermost(protocols...), map[string]bool{}
	for _, v := range fixture.Vectors(f, "ngap", "xnap", "s1ap", "later") {
		i := slices.IndexFunc(types, func(t fixture.Vector) bool { return t.Protocol == v.Protocol && t.Type == v.Type })
		name := fmt.Sprint(v.Protocol, v.Name, v.JER == nil)
		if seed := input(v); i >= 0 && len(seed) <= largestSeed && len(seed) > largestSeed/100 && !seeded[name] {
			f.Add(uint8(i), seed)
			seeded[name] = true
		}
	}
	f.Fuzz(func(t *testing.T, i uint8, data []byte) { check(t, types[int(i)%len(types)], data) })
}

func wireOf(v fixture.Vector) []byte { return v.Hex }

func FuzzNGAP(f *testing.F) { fuzz(f, wireOf, checkWire, ie.NGAP) }
func FuzzXnAP(f *testing.F) { fuzz(f, wireOf, checkWire, ie.XnAP) }
func FuzzS1AP(f *testing.F) { fuzz(f, wireOf, checkWire, ie.S1AP) }

func FuzzJSON(f *testing.F) {
	fuzz(f, func(v fixture.Vector) []byte { return v.JER }, checkJSON, ie.NGAP, ie.XnAP, ie.S1AP)
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// justified is the most that decoding so many octets may allocate: a new
// decoder with its first blocks, and for each octet a few structs or findings.
func justified(octets int) uint64 { return 96<<10 + 1500*uint64(octets) }

func checkWire(t *testing.T, v fixture.Vector, wire []byte) {
	var value codec.Value
	var err error
	defer func() {
		if t.Failed() {
			t.Logf("%s %s %x", v.Protocol, v.Type, wire)
		}
	}()
	read := decoderOf(v)
	require.LessOrEqual(t, allocatedBy(func() { value, err = read(wire) }), justified(len(wire)))
	if errors.As(err, new(*ie.SyntaxError)) {
		return
	}
	require.Equal(t, value.Findings().Err(), err)
	require.NotEmpty(t, codec.For(v.Protocol).Tree(value, nil))
	text, err := json.Marshal(value)
	require.NoError(t, err)

	again, err := value.AppendBinary(nil)
	if slices.ContainsFunc(value.Findings(), func(f ie.Finding) bool { return f.Problem == ie.Missing }) && err != nil {
		return
	}
	require.NoError(t, err)
	if len(value.Findings()) == 0 {
		second, err := read(again)
		require.NoError(t, err)
		require.Equal(t, value, second)
	}
	fromJSON, err := decodeJSON(v, text)
	require.NoError(t, err)
	require.Equal(t, again, encode(t, fromJSON))
}

func checkJSON(t *testing.T, v fixture.Vector, text []byte) {
	value, err := decodeJSON(v, text)
	if err != nil {
		return
	}
	wire, err := value.AppendBinary(nil)
	if err != nil {
		require.ErrorAs(t, err, new(*ie.SyntaxError))
		return
	}
	_, err = decoderOf(v)(wire)
	require.NotErrorAs(t, err, new(*ie.SyntaxError), "what is written must be readable")

	text, err = json.Marshal(value)
	require.NoError(t, err)
	value, err = decodeJSON(v, text)
	require.NoError(t, err)
	require.Equal(t, wire, encode(t, value))
}
