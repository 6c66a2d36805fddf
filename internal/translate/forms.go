package translate

import "math"

// maxExtended is the most that the codec writes for an extensible INTEGER.
const maxExtended = math.MaxInt64

// converter gives the counterpart of a value, and whether it has one. Without
// one, a slice is nil and any other result means nothing.
type converter[From, To any] = func(in *From) (out To, ok bool)

// required converts a value that must be there.
func required[From, To any](in *From, convert converter[From, To]) (out To, ok bool) {
	if in == nil {
		return out, false
	}
	return convert(in)
}

// optional converts a value that may be left out.
func optional[From, To any](in *From, convert converter[From, To]) *To {
	if in == nil {
		return nil
	}
	return orNil(convert(in))
}

func orNil[T any](value T, ok bool) *T {
	if !ok {
		return nil
	}
	return new(value)
}

// list converts the first items that have a counterpart, up to most of them.
func list[From, To any](in []From, least, most int, convert converter[From, To]) ([]To, bool) {
	if len(in) == 0 {
		return nil, least == 0
	}
	out := make([]To, 0, min(len(in), most))
	for i := 0; i < len(in) && len(out) < most; i++ {
		if item, ok := convert(&in[i]); ok {
			out = append(out, item)
		}
	}
	if len(out) < least {
		return nil, false
	}
	return out, true
}

func within[N ~int | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64](n, low, high N) bool {
	return low <= n && n <= high
}

// is reports whether an optional member is there and has the value.
func is[T comparable](member *T, value T) bool { return member != nil && *member == value }
