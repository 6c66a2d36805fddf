package input

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// odOffsetWidth is what od and hexdump use by default. Plain hex is never odd.
const odOffsetWidth = 7

// row is a line that starts with what may be an offset.
type row struct {
	line
	digits string // of the offset
	offset uint64 // if they are hex
	colon  bool   // after the offset, as xxd and tcpdump write it
	body   string // the rest, with its leading spaces
}

func cutOffset(l line) (row, bool) {
	word, _, _ := strings.Cut(l.text, " ")
	digits, colon := strings.CutSuffix(word, ":")
	digits, _ = cutHexPrefix(digits)
	if len(digits) > 8 || len(digits) < 4 && !colon {
		return row{}, false
	}
	offset, err := strconv.ParseUint(digits, 16, 32)
	return row{l, digits, offset, colon, l.text[len(word):]}, err == nil
}

// standsAlone reports whether r looks like part of a dump even without the
// lines around it, and not like plain hex in groups.
func (r row) standsAlone() bool {
	group := firstWord(r.body)
	switch {
	case !isHex(group):
		return false
	case r.colon, len(r.digits) == odOffsetWidth:
		return true
	case len(group) != 2:
		return false
	default:
		return r.offsetIsSetApart() || r.offset%8 == 0
	}
}

func (r row) offsetIsSetApart() bool {
	return r.colon || len(r.digits) == odOffsetWidth || strings.HasPrefix(r.body, "  ")
}

// offsetIn returns the offset in a base, or one that is never due if it has other digits.
func (r row) offsetIn(base int) uint64 {
	offset, err := strconv.ParseUint(r.digits, base, 32)
	if err != nil {
		return math.MaxUint32
	}
	return offset
}

// octets returns the octets of r, and whether a text column follows them. Such
// a column may look like hex, so it is known by showing those very octets.
func (r row) octets(expectColumn bool) (octets []byte, hasColumn bool, err error) {
	groupSize := len(firstWord(r.body))
	if groupSize > 2 && !r.colon {
		return nil, false, r.errorf("the byte order of this dump is unknown; make it with hexdump -C or xxd")
	}
	for rest := r.body; rest != ""; {
		text := strings.TrimLeft(rest, " ")
		word, gap := firstWord(text), len(rest)-len(text)
		isGroup := isHex(word) && len(word)%2 == 0 && len(word) <= groupSize
		switch {
		case (gap > 1 || expectColumn || !isGroup) && shows(text, octets):
			return octets, true, nil
		case text[0] == '#':
			return octets, false, nil
		case !isGroup, gap > 3 && len(octets) > 0:
			return nil, false, r.errorf("%s is neither more octets nor the text of those before it", excerpt(text))
		}
		octets, _ = appendDigits(octets, word) // checked above
		rest = text[len(word):]
	}
	return octets, false, nil
}

// shows reports whether column is the text of octets. Tools agree on letters
// and digits, but not on spaces, borders or what stands for the unprintable.
func shows(column string, octets []byte) bool {
	const longestColumn = 1024
	if len(octets) == 0 || len(column) > longestColumn || len(octets) > longestColumn {
		return false
	}
	text := string(octets)
	return utf8.RuneCountInString(column) >= len(text)-strings.Count(text, " ") &&
		alphanumerics(column) == alphanumerics(text)
}

func alphanumerics(text string) string {
	return strings.Map(func(c rune) rune {
		if '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
			return c
		}
		return -1
	}, text)
}

func firstWord(text string) string {
	word, _, _ := strings.Cut(strings.TrimLeft(text, " "), " ")
	return word
}
