package input

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"regexp"
	"strings"
)

// JSONValue is one JSON value of the input.
type JSONValue struct {
	Line int // where it starts, counted from 1
	Text []byte
}

// JSONValues yields each JSON value in r as soon as it has arrived. Values may
// span lines, share one or be the objects of an array; blank lines and comment lines are skipped. A bad
// value yields its Line and one error, and reading goes on. A failure of r ends
// the sequence with that error.
func JSONValues(r io.Reader) iter.Seq2[JSONValue, error] {
	return func(yield func(JSONValue, error) bool) {
		in := bufio.NewReader(Text(r))
		var (
			value jsonValue
			list  jsonList
		)
		flush := func() bool {
			finished := value
			value = jsonValue{}
			return finished.Text == nil || yield(finished.JSONValue, finished.check())
		}
		for number := 1; ; number++ {
			text, err := in.ReadString('\n')
			if err != nil && !errors.Is(err, io.EOF) {
				yield(JSONValue{Line: number}, lineError(number, err))
				return
			}
			text = undecorated(strings.TrimPrefix(text, byteOrderMark)) // the mark of a concatenated file
			if value.isCutOffBy(text) && !flush() {
				return
			}
			for text != "" {
				if value.Text == nil {
					text = list.skipPunctuation(number, text)
				}
				if text = value.take(number, text); value.depth <= 0 && !flush() {
					return
				}
			}
			if err != nil {
				if flush() && list.openedAt > 0 {
					yield(JSONValue{Line: number}, line{number: list.openedAt}.errorf("the array is not closed"))
				}
				return
			}
		}
	}
}

// jsonList is an array around the values.
type jsonList struct{ openedAt int }

var listStart = regexp.MustCompile(`^\s*\[\s*(\{|$)`)

// skipPunctuation removes the array's own brackets and commas from the start of text.
func (l *jsonList) skipPunctuation(number int, text string) string {
	if l.openedAt == 0 {
		if !listStart.MatchString(text) {
			return text
		}
		l.openedAt = number
		_, text, _ = strings.Cut(text, "[")
	}
	text, closed := strings.CutPrefix(strings.TrimLeft(text, " \t,"), "]")
	if closed {
		l.openedAt = 0
	}
	return text
}

// jsonValue finds the end of a value by its brackets, which works for a bad one too.
type jsonValue struct {
	JSONValue
	depth int
}

// take adds what belongs to the value, and returns the rest of the line.
func (v *jsonValue) take(number int, text string) (rest string) {
	content := strings.TrimLeft(text, " \t\n\f"+string(dosEndOfFile))
	isComment := strings.HasPrefix(content, "#") || strings.HasPrefix(content, "//")
	switch {
	case v.Text != nil && isComment:
		text = "\n"
	case v.Text != nil:
	case content == "" || isComment:
		return ""
	default:
		v.Line, text = number, content
	}
	end := v.scan(text)
	v.Text = append(v.Text, text[:end]...)
	if rest = strings.TrimLeft(text[end:], " \t,"); rest == "" || strings.ContainsAny(rest[:1], "{]#/\n") {
		return rest
	}
	v.Text = append(v.Text, text[end:]...) // what trails a value spoils it, and is no second one
	return ""
}

// scan returns how much of a line goes up to the value's last bracket.
func (v *jsonValue) scan(text string) int {
	if v.depth == 0 && !isArray(text) {
		return len(text)
	}
	for i := 0; i < len(text); i += tokenSize(text[i:]) {
		switch text[i] {
		case '{', '[':
			v.depth++
		case '}', ']':
			if v.depth--; v.depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// isCutOffBy reports whether a line starts the next value although this one is
// not closed, so that one bad value does not swallow those after it.
func (v *jsonValue) isCutOffBy(line string) bool {
	if v.Text == nil || !strings.HasPrefix(line, "{") {
		return false
	}
	sofar := strings.TrimSpace(string(v.Text))
	awaitsValue := strings.ContainsAny(sofar[len(sofar)-1:], "[,:")
	return !awaitsValue || !strings.Contains(sofar, "\n") && json.Valid([]byte(line))
}

func (v *jsonValue) check() error {
	err := json.Unmarshal(v.Text, new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	before := string(v.Text[:max(syntax.Offset-1, 0)])
	l := line{number: v.Line + strings.Count(before, "\n")}
	if v.depth > 0 && int(syntax.Offset) == len(v.Text) {
		return line{number: v.Line}.errorf("the JSON value is not closed")
	}
	return l.errorf("not JSON at %s", excerpt(strings.TrimSpace(string(v.Text[len(before):]))))
}
