package gen

import (
	"errors"
	"math"

	"github.com/handover/handover/internal/aper"
	"github.com/handover/handover/internal/asn1"
	"github.com/handover/handover/internal/codec"
)

// check finds what Go or the runtime could not hold. It reports every clash of names at once.
func (r *resolver) check() {
	var errs []error
	owners := map[string]string{}
	claim := func(at asn1.Pos, name, owner string) {
		if other, taken := owners[name]; taken {
			errs = append(errs, at.Errorf("%q and %q would both be named %s; add one to the generator's table of names", other, owner, name))
		}
		owners[name] = owner
	}
	for _, id := range r.ids {
		claim(r.values[id.asnName].Pos, id.name, id.asnName)
	}
	for _, a := range r.aliases {
		claim(r.assignments[a.asnName].Type.Pos, a.name, a.asnName)
	}
	depths := map[*goType]int{}
	for _, t := range r.types {
		if t.name != "" {
			claim(t.Pos, t.name, t.asnName)
		}
		for _, value := range t.values {
			claim(t.Pos, r.constant(t, value), t.asnName+" "+value)
		}
		for _, m := range t.members {
			claim(m.Pos, t.name+"."+m.name, t.asnName+" "+m.asnName)
		}
		for _, child := range t.children() { // which come before t
			depths[t] = max(depths[t], depths[child]+1)
		}
		if depths[t] > aper.MaxDepth || t.isTooLarge() {
			errs = append(errs, t.Errorf("unsupported size or depth of %s", t.asnName))
		}
	}
	r.err = errors.Join(errs...)
}

// isTooLarge reports whether the type has more of something than the generated code has bits for.
func (t *goType) isTooLarge() bool {
	const markerAndExtensions, choiceBits = 2, 60
	optional := 0
	for _, m := range t.members[:t.firstIE()] {
		optional += int(codec.Bit(m.optional))
	}
	return len(t.members) > codec.MaxMembers || t.root > 255 || t.places > math.MaxUint32 ||
		t.kind == codec.Choice && len(t.members) > choiceBits ||
		t.kind == codec.Sequence && optional+markerAndExtensions > aper.RoomBits
}

// constant returns the Go name of an enumeration value.
func (p *protocol) constant(t *goType, value string) string {
	if name, ok := renamed[p.String()+" "+t.asnName+" "+value]; ok {
		return name
	}
	return t.name + goName(value)
}
