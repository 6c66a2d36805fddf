package input

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// plainQuotes undoes a word processor's work, and Go's raw strings.
var plainQuotes = strings.NewReplacer("“", `"`, "”", `"`, "‘", "'", "’", "'", "`", `"`)

// readHex reads a line of hex, bare or quoted, and the lines that continue a string.
func readHex(s *scanner, d declaration, first line) ([]byte, error) {
	var (
		octets  []byte
		failure error
	)
	for l, more := first, true; more; {
		text := strings.TrimRight(l.text, `;\+ `)
		ending := l.text[len(text):]
		var err error
		if octets, err = appendLine(octets, plainQuotes.Replace(text)); err != nil {
			failure = cmp.Or(failure, lineError(l.number, err))
		}

		previous := l
		switch {
		case strings.ContainsAny(ending, `\+`):
			if l, more = s.nextIf(continuesString(text)); !more {
				failure = cmp.Or(failure, previous.errorf("nothing continues the line after %s", excerpt(ending)))
			}
		case d.isCArray() && ending == "": // C joins adjacent strings up to the semicolon
			l, more = s.nextIf(startsWithAny(`"`))
		default:
			more = false
		}
	}
	if failure != nil {
		return nil, failure
	}
	return octets, nil
}

// continuesString accepts only more of the same, so that a stray backslash
// does not join two lines of bare hex.
func continuesString(text string) func(line) bool {
	return func(l line) bool {
		return strings.ContainsAny(text, "\"'`\\") && strings.ContainsAny(l.text, "\"'`\\")
	}
}

// appendLine reads bare words and string literals.
func appendLine(octets []byte, text string) ([]byte, error) {
	for {
		start := strings.IndexAny(text, `"'`)
		if start < 0 {
			return appendWords(octets, text)
		}
		bare, literal := text[:start], text[start:start+tokenSize(text[start:])]
		text = text[start+len(literal):]

		isPython := bare == "b"
		var err error
		if !isPython {
			if octets, err = appendWords(octets, strings.TrimRight(bare, "+ ")); err != nil {
				return nil, err
			}
		}
		if octets, err = appendLiteral(octets, literal, isPython); err != nil {
			return nil, err
		}
	}
}

func appendLiteral(octets []byte, literal string, isPython bool) ([]byte, error) {
	content, closed := strings.CutSuffix(literal[1:], literal[:1])
	switch {
	case !closed:
		return nil, errors.New("the quote is not closed")
	case !strings.Contains(content, `\`):
		return appendWords(octets, content)
	case isPython:
		return appendPythonBytes(octets, content, literal[0])
	default:
		// Among escapes, a space may be a separator or the octet 0x20.
		return appendEscapes(octets, content)
	}
}

func appendWords(octets []byte, text string) ([]byte, error) {
	isSeparator := func(c rune) bool { return c == ' ' || c == ':' || c == ',' }
	for word := range strings.FieldsFuncSeq(text, isSeparator) {
		var err error
		if word[0] == '\\' {
			octets, err = appendEscapes(octets, word)
		} else {
			octets, err = appendWord(octets, word)
		}
		if err != nil {
			return nil, err
		}
	}
	return octets, nil
}

// appendWord reads 000d, 0x000d, 0x000x0d or 0xd.
func appendWord(octets []byte, word string) ([]byte, error) {
	rest, prefixed := cutHexPrefix(word)
	if !prefixed {
		return appendDigits(octets, word)
	}
	for digits := range strings.SplitSeq(strings.ReplaceAll(rest, "0X", "0x"), "0x") {
		switch len(digits) {
		case 0:
			return nil, errors.New("no digit follows 0x")
		case 1:
			digits = "0" + digits
		}
		var err error
		if octets, err = appendDigits(octets, digits); err != nil {
			return nil, err
		}
	}
	return octets, nil
}

func appendDigits(octets []byte, digits string) ([]byte, error) {
	if i := strings.IndexFunc(digits, isNotHexDigit); i >= 0 {
		_, size := utf8.DecodeRuneInString(digits[i:])
		return nil, fmt.Errorf("%s is not a hex digit, in %s", excerpt(digits[i:i+size]), excerpt(digits[max(0, i-8):]))
	}
	if len(digits)%2 != 0 {
		return nil, fmt.Errorf("odd number of hex digits (%d) in %s", len(digits), excerpt(digits))
	}
	return hex.AppendDecode(octets, []byte(digits))
}

func appendEscapes(octets []byte, text string) ([]byte, error) {
	const size = len(`\x1f`)
	for ; text != ""; text = text[size:] {
		if len(text) < size || !strings.EqualFold(text[:2], `\x`) || !isHex(text[2:size]) {
			return nil, fmt.Errorf(`%s does not start with an escape such as \x1f`, excerpt(text))
		}
		octets, _ = hex.AppendDecode(octets, []byte(text[2:size])) // checked above
	}
	return octets, nil
}

// appendPythonBytes reads a printed bytes object, where ASCII stands for itself.
func appendPythonBytes(octets []byte, text string, quote byte) ([]byte, error) {
	for text != "" {
		c, multibyte, rest, err := strconv.UnquoteChar(text, quote)
		if err != nil || multibyte {
			return nil, fmt.Errorf("%s does not start with an octet", excerpt(text))
		}
		octets, text = append(octets, byte(c)), rest
	}
	return octets, nil
}

func cutHexPrefix(text string) (rest string, found bool) {
	if rest, found = strings.CutPrefix(text, "0x"); found {
		return rest, true
	}
	return strings.CutPrefix(text, "0X")
}

func isHex(text string) bool { return text != "" && !strings.ContainsFunc(text, isNotHexDigit) }

func isNotHexDigit(c rune) bool {
	return (c < '0' || c > '9') && (c < 'a' || c > 'f') && (c < 'A' || c > 'F')
}
