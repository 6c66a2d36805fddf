package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// TypeNames returns the sorted ASN.1 names of a protocol's transfers and containers.
func TypeNames(protocol ie.Protocol) (names []string) {
	for _, f := range contained(codec.For(protocol)) {
		names = append(names, f.name())
	}
	slices.Sort(names)
	return names
}

// suggestType says what may be meant by a name that pkg has no transfer or container of.
func suggestType(pkg *codec.Package, name string) string {
	name = plainName(name)
	for _, protocol := range protocols {
		if other := codec.For(protocol); other.Named(name) != nil || plainName(other.PDU) == name {
			return fmt.Sprintf("try --protocol %s", protocol)
		}
	}
	const most = 3
	names := TypeNames(pkg.Protocol)
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Compare(likeness(plainName(b), name), likeness(plainName(a), name))
	})
	return fmt.Sprintf("the nearest are %s (a message needs no --type)", strings.Join(names[:min(most, len(names))], ", "))
}

// likeness is the share of three-letter runs that two names have in common.
// Unlike an edit distance, it also finds the name that a few words are part of.
func likeness(candidate, name string) float64 {
	const run = 3
	shared := 0
	for i := 0; i+run <= len(name); i++ {
		if strings.Contains(candidate, name[i:i+run]) {
			shared++
		}
	}
	// What the candidate has beyond the name counts little.
	return float64(shared) / float64(4*len(name)+len(candidate))
}
