package capture

import "hash/crc32"

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// recent is a map of bounded size. It keeps at least the last capacity keys put
// into it, and at most twice as many.
type recent[K comparable, V any] struct {
	capacity     int
	newer, older map[K]V
}

func (r *recent[K, V]) get(key K) (V, bool) {
	value, ok := r.newer[key]
	if !ok {
		value, ok = r.older[key]
	}
	return value, ok
}

func (r *recent[K, V]) put(key K, value V) {
	if r.newer == nil || len(r.newer) == r.capacity {
		r.newer, r.older = map[K]V{}, r.newer
	}
	r.newer[key] = value
}

// duplicateFilter recognises data that was sent again, or captured on two interfaces.
type duplicateFilter[K comparable] struct {
	seen recent[fingerprint[K], struct{}]
}

// fingerprint covers the data too, since made-up captures often give every
// chunk the same number.
type fingerprint[K comparable] struct {
	key                K
	position, checksum uint32
}

func newDuplicateFilter[K comparable](capacity int) duplicateFilter[K] {
	return duplicateFilter[K]{recent[fingerprint[K], struct{}]{capacity: capacity}}
}

// repeats notes data at a position of the sequence key, and reports whether it was there before.
func (f *duplicateFilter[K]) repeats(key K, position uint32, data []byte) bool {
	mark := fingerprint[K]{key, position, crc32.Checksum(data, castagnoli)}
	_, repeated := f.seen.get(mark)
	f.seen.put(mark, struct{}{})
	return repeated
}
