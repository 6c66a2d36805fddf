package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// line is a line of text, with every kind of space made a plain one.
type line struct {
	number int
	text   string
}

func (l line) errorf(format string, args ...any) error {
	return lineError(l.number, fmt.Errorf(format, args...))
}

func lineError(number int, cause error) error {
	return fmt.Errorf("line %d: %w", number, cause)
}

// excerpt quotes input for an error message: short, and safe for a terminal.
func excerpt(text string) string {
	const limit = 24
	if len(text) > limit {
		return fmt.Sprintf("%+q...", text[:limit])
	}
	return fmt.Sprintf("%+q", text)
}

// scanner yields the lines that say something, without their comments.
type scanner struct {
	r     *bufio.Reader
	lines int   // read so far
	held  *line // looked at but not taken
	done  bool
	err   error // what ended the input early
}

func newScanner(r io.Reader) *scanner {
	return &scanner{r: bufio.NewReader(r)}
}

func (s *scanner) next() (line, bool) {
	return s.nextIf(func(line) bool { return true })
}

// nextIf takes the next line only if there is one and it is wanted.
func (s *scanner) nextIf(wanted func(line) bool) (line, bool) {
	for s.held == nil {
		l, ok := s.readLine()
		if !ok {
			return line{}, false
		}
		// The text column of a dump may hold anything that looks like a comment.
		if r, ok := cutOffset(l); !ok || !r.standsAlone() {
			l = s.stripComments(l)
		}
		if l.text != "" {
			s.held = &l
		}
	}
	l := *s.held
	if !wanted(l) {
		return line{}, false
	}
	s.held = nil
	return l, true
}

func (s *scanner) readLine() (line, bool) {
	if s.done {
		return line{}, false
	}
	text, err := s.r.ReadString('\n')
	s.lines++
	s.done = err != nil
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = lineError(s.lines, err)
		return line{}, false
	}
	return line{s.lines, plainSpaces(undecorated(strings.TrimSuffix(text, "\n")))}, true
}

var (
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")
	codeFence  = regexp.MustCompile("^\\s*```\\w*\\s*$")
)

// undecorated removes what a line gained on a terminal or in Markdown.
func undecorated(text string) string {
	if strings.ContainsRune(text, escape) {
		text = colourCode.ReplaceAllString(text, "")
	}
	if codeFence.MatchString(text) {
		return ""
	}
	return text
}

func plainSpaces(text string) string {
	if !utf8.ValidString(text) {
		text = strings.ReplaceAll(text, "\xa0", " ") // the no-break space of Western code pages
	}
	// A tab sets columns apart, which in a dump takes two spaces.
	text = strings.ReplaceAll(text, "\t", "  ")
	return strings.Trim(strings.Map(func(c rune) rune {
		switch {
		case c == dosEndOfFile, c == '\f':
			return ' '
		case c < utf8.RuneSelf:
			return c
		case unicode.Is(unicode.Zs, c):
			return ' '
		case unicode.Is(unicode.Cf, c): // invisible, as the mark of a concatenated file is
			return -1
		default:
			return c
		}
	}, text), " ")
}

// stripComments removes the comments of shells, C and Go from l, reading on to
// the end of a block comment.
func (s *scanner) stripComments(l line) line {
	var code strings.Builder
	for rest := l.text; rest != ""; {
		switch {
		case rest[0] == '#', strings.HasPrefix(rest, "//"):
			rest = ""
		case strings.HasPrefix(rest, "/*"):
			code.WriteByte(' ')
			rest = s.skipBlockComment(rest[2:])
		default:
			size := tokenSize(rest)
			code.WriteString(rest[:size])
			rest = rest[size:]
		}
	}
	return line{l.number, strings.Trim(code.String(), " ")}
}

// skipBlockComment returns what follows the comment that text is part of.
func (s *scanner) skipBlockComment(text string) string {
	start := s.lines
	for {
		if _, rest, closed := strings.Cut(text, "*/"); closed {
			return rest
		}
		l, ok := s.readLine()
		if !ok {
			if s.err == nil {
				s.err = lineError(start, errors.New("the comment is not closed"))
			}
			return ""
		}
		text = l.text
	}
}

// tokenSize returns the length of the string literal that starts text, or else 1.
func tokenSize(text string) int {
	if text[0] != '"' && text[0] != '\'' {
		return 1
	}
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return len(text)
}
