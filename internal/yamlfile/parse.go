package yamlfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	parserPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	fence        = regexp.MustCompile("(?m)^```.*$")
	tabIndent    = regexp.MustCompile(`(?m)^ *\t`)
)

// tidy undoes what pasting and editors do to a file: Markdown fences, no-break
// spaces, and comments in a code page. It keeps the lines where they are.
func tidy(content []byte) []byte {
	if bytes.HasPrefix(content, []byte{0xff, 0xfe}) || bytes.HasPrefix(content, []byte{0xfe, 0xff}) {
		return content // the parser reads UTF-16 itself
	}
	content = bytes.ReplaceAll(bytes.ToValidUTF8(content, []byte("\ufffd")), []byte("\u00a0"), []byte(" "))
	return fence.ReplaceAll(content, nil)
}

// parse returns the root of the file's one document, or nil if it has none.
func parse(content []byte) (*yaml.Node, error) {
	content = tidy(content)
	var root *yaml.Node
	for parser := yaml.NewDecoder(bytes.NewReader(content)); ; {
		var document yaml.Node
		switch err := parser.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxFault(content, err)
		case root == nil:
			root = document.Content[0]
		case !isNull(document.Content[0]):
			return nil, faultAt(&document, "a second document: want one")
		}
	}
}

func syntaxFault(content []byte, err error) error {
	if at := tabIndent.FindIndex(content); at != nil && (strings.Contains(err.Error(), "cannot start any token") || strings.Contains(err.Error(), "tab")) {
		return &lineError{1 + bytes.Count(content[:at[0]], []byte("\n")), errors.New("not YAML: indented with a tab: want spaces")}
	}
	line := 1
	if m := parserPrefix.FindStringSubmatch(err.Error()); m != nil && m[1] != "" {
		line, _ = strconv.Atoi(m[1]) // the pattern allows only digits
	}
	return &lineError{line, errors.New("not YAML: " + parserPrefix.ReplaceAllString(err.Error(), ""))}
}
