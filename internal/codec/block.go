package codec

// MaxShared is the size of the largest input whose parts come from shared blocks.
// A larger one gets a decoder of its own, so that no small message keeps it alive.
const MaxShared = 16 << 10

// Block is a run of unused zero values. The optional fields and short lists of
// messages are cut from blocks, because an allocation costs more than reading
// them does. No value is handed out twice, and since no type contains itself,
// a value keeps only a bounded number of its neighbours alive.
type Block[T any] struct {
	values []T
	unused int
}

// New returns a zero value, from a block of size values.
func (b *Block[T]) New(size int) *T {
	if b.unused == 0 {
		b.values, b.unused = make([]T, size), size
	}
	b.unused--
	return &b.values[b.unused]
}

// Make returns n zero values with no spare capacity, from a block of size values if they are few.
func (b *Block[T]) Make(n, size int) []T {
	if n > b.unused || n == 0 {
		if 2*n > size || n == 0 {
			return make([]T, n)
		}
		b.values, b.unused = make([]T, size), size
	}
	end := b.unused
	b.unused -= n
	return b.values[b.unused:end:end]
}
