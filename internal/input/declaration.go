package input

import (
	"regexp"
	"strconv"
	"strings"
)

// declaration is the source code before an array or a string, such as
// "static const uint8_t pdu[60] =" or "want := []byte". Most PDUs have none.
type declaration string

var (
	declarationBeforeBrace = regexp.MustCompile(`^([\w\[][^{"'\\]*)\{`)
	declarationBeforeValue = regexp.MustCompile("^([A-Za-z_][^=\"'\\\\]*=) *(?:$|[\\[\"'`\\\\]|b[\"'])")
	arraySize              = regexp.MustCompile(`\[(\d+)\]`)
	lengthDeclaration      = regexp.MustCompile(`^unsigned int \w+_len = \d+;$`)
)

// isLengthDeclaration recognises the line that xxd -i puts after its array.
func isLengthDeclaration(text string) bool { return lengthDeclaration.MatchString(text) }

// cutDeclaration splits l, whose value may stand on the next line.
func cutDeclaration(s *scanner, l line) (declaration, line) {
	head := declarationIn(l.text)
	if head == "" {
		return "", l
	}
	if value := strings.TrimLeft(l.text[len(head):], " "); value != "" && value != `\` {
		return declaration(head), line{l.number, value}
	}
	if next, ok := s.nextIf(startsWithAny(`{"`)); ok {
		return declaration(head), next
	}
	return "", l
}

func declarationIn(text string) string {
	if !strings.ContainsAny(text, "={") {
		return "" // spares a long line of hex the patterns
	}
	for _, pattern := range []*regexp.Regexp{declarationBeforeBrace, declarationBeforeValue} {
		if match := pattern.FindStringSubmatch(text); match != nil && !isData(match[1]) {
			return match[1]
		}
	}
	return ""
}

// isData reports whether text is hex, which must never be dropped as a declaration.
func isData(text string) bool {
	_, err := appendWords(nil, text)
	return err == nil
}

func startsWithAny(characters string) func(line) bool {
	return func(l line) bool { return strings.IndexByte(characters, l.text[0]) >= 0 }
}

// size returns the number of elements that d declares, if it does.
func (d declaration) size() (int, bool) {
	match := arraySize.FindStringSubmatch(string(d))
	if match == nil {
		return 0, false
	}
	n, err := strconv.Atoi(match[1])
	return n, err == nil
}

// isCArray reports whether d declares an array, and so can be C.
func (d declaration) isCArray() bool { return strings.Contains(string(d), "]") }
