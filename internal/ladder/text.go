package ladder

import (
	"slices"
	"strings"
	"unicode"
)

// row is a line of a sheet, a rune for each column.
type row []rune

func blankRow(width int) row { return slices.Repeat(row{' '}, width) }

func (r row) put(start int, text []rune) { copy(r[start:], text) }

// putApart is put with a space on either side.
func (r row) putApart(start int, text []rune) {
	for i := max(start-1, 0); i < min(start+len(text)+1, len(r)); i++ {
		r[i] = ' '
	}
	r.put(start, text)
}

// runes returns text on one line, with a question mark for what cannot be printed.
func runes(text string) []rune {
	return []rune(strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return '?'
		}
		return c
	}, strings.Join(strings.Fields(text), " ")))
}

// wrap breaks text into at least one line, between words where it can.
func wrap(text string, width int) (lines [][]rune) {
	rest := runes(text)
	for len(rest) > width {
		end := width
		for end > 0 && rest[end] != ' ' {
			end--
		}
		if end == 0 {
			lines, rest = append(lines, rest[:width]), rest[width:]
		} else {
			lines, rest = append(lines, rest[:end]), rest[end+1:]
		}
	}
	return append(lines, rest)
}

func longestWord(text string) (size int) {
	for word := range strings.FieldsSeq(text) {
		size = max(size, len([]rune(word)))
	}
	return size
}
