package asn1

import (
	"regexp"
	"strings"
)

type token struct {
	Pos
	text string // empty at the end of the file
}

var (
	blank    = regexp.MustCompile(`^(?:[\s\x{a0}\x{feff}]+|--.*?(?:--|\n|$)|(?s:/\*.*?\*/))`)
	lexeme   = regexp.MustCompile(`^(?:&?[A-Za-z](?:-?[A-Za-z0-9])*|-?[0-9]+|::=|\.\.\.|\.\.|[{}()\[\],;|:.@])`)
	numberRE = regexp.MustCompile(`^-?[0-9]+$`)
)

func lex(file, source string) ([]token, error) {
	var tokens []token
	pos := Pos{File: file, Line: 1}
	for source != "" {
		text := blank.FindString(source)
		if text == "" {
			if text = lexeme.FindString(source); text == "" {
				return nil, pos.Errorf("unsupported character %q", []rune(source)[0])
			}
			tokens = append(tokens, token{pos, text})
		}
		pos.Line += strings.Count(text, "\n")
		source = source[len(text):]
	}
	return append(tokens, token{Pos: pos}), nil
}

func (t token) isNumber() bool { return numberRE.MatchString(t.text) }
func (t token) isUpper() bool  { return t.text != "" && t.text[0] >= 'A' && t.text[0] <= 'Z' }
func (t token) isLower() bool  { return t.text != "" && t.text[0] >= 'a' && t.text[0] <= 'z' }

// cursor walks tokens. After the first error it yields only the end of the file.
type cursor struct {
	tokens []token
	err    error
}

func (c *cursor) peek() token { return c.tokens[0] }

func (c *cursor) next() token {
	t := c.tokens[0]
	if len(c.tokens) > 1 {
		c.tokens = c.tokens[1:]
	}
	return t
}

func (c *cursor) done() bool { return len(c.tokens) == 1 }

func (c *cursor) accept(text string) bool {
	if c.peek().text != text {
		return false
	}
	c.next()
	return true
}

func (c *cursor) expect(texts ...string) {
	for _, text := range texts {
		if !c.accept(text) {
			c.unsupported(text)
		}
	}
}

func (c *cursor) name() token {
	if t := c.peek(); !t.isUpper() && !t.isLower() {
		c.unsupported("a name")
	}
	return c.next()
}

func (c *cursor) unsupported(want string) {
	if t := c.peek(); c.err == nil && c.done() {
		c.err = t.Errorf("the file ends where %s should be", want)
	} else if c.err == nil {
		c.err = t.Errorf("unsupported %q where %s should be", t.text, want)
	}
	c.tokens = c.tokens[len(c.tokens)-1:]
}

// skipGroup passes over a bracketed group, with the groups in it.
func (c *cursor) skipGroup(open, closing string) {
	c.expect(open)
	for !c.accept(closing) && c.err == nil {
		switch {
		case c.done():
			c.unsupported(closing)
		case c.peek().text == open:
			c.skipGroup(open, closing)
		default:
			c.next()
		}
	}
}
