package input

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

func isArray(text string) bool { return text[0] == '{' || text[0] == '[' }

// readArray reads the array whose opening bracket starts first.
func readArray(s *scanner, d declaration, first line) ([]byte, error) {
	var (
		octets  []byte
		failure error
	)
	for l, ok := (line{first.number, first.text[1:]}), true; ok; l, ok = s.nextIf(continuesArray) {
		elements, trailer, closed := cutAny(l.text, "}]")
		var err error
		if octets, err = appendElements(octets, elements, d != ""); err != nil {
			failure = cmp.Or(failure, lineError(l.number, err))
		}
		if !closed {
			continue
		}
		switch size, sized := d.size(); {
		case failure != nil:
			return nil, failure
		case strings.Trim(trailer, " ,;)") != "":
			return nil, l.errorf("%s follows the array; give each PDU its own line", excerpt(trailer))
		case sized && size != len(octets):
			return nil, first.errorf("the array declares %d octets but holds %d", size, len(octets))
		default:
			return octets, nil
		}
	}
	return nil, cmp.Or(failure, first.errorf("the array is not closed"))
}

// continuesArray keeps an array that is never closed from swallowing the PDUs after it.
func continuesArray(l line) bool {
	if strings.ContainsAny(l.text, "{[") {
		return false
	}
	return strings.ContainsAny(l.text, ",}]") || len(l.text) <= len("0xff")
}

// appendElements reads integer literals. Only a declaration shows the text to
// be source code, and so a bare 10 to be decimal.
func appendElements(octets []byte, text string, declared bool) ([]byte, error) {
	for element := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ',' || c == ' ' }) {
		n, err := strconv.ParseUint(element, 0, 8)
		if err != nil {
			return nil, fmt.Errorf("%s is not an octet such as 0x1f", excerpt(element))
		}
		if _, isHex := cutHexPrefix(element); !isHex && !declared && n > 7 {
			return nil, fmt.Errorf("%s may be decimal or hex; write octets as in 0x1f", excerpt(element))
		}
		octets = append(octets, byte(n))
	}
	return octets, nil
}

// cutAny is [strings.Cut] around the first of several ASCII characters.
func cutAny(text, characters string) (before, after string, found bool) {
	if i := strings.IndexAny(text, characters); i >= 0 {
		return text[:i], text[i+1:], true
	}
	return text, "", false
}
