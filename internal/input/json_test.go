package input

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// jsonResults lists each value as its line and its text without spaces, or as its error.
func jsonResults(r io.Reader) (out []string) {
	for v, err := range JSONValues(r) {
		if err != nil {
			out = append(out, err.Error())
		} else {
			out = append(out, fmt.Sprintf("%d %s", v.Line, strings.Join(strings.Fields(string(v.Text)), "")))
		}
	}
	return out
}

var jsonTexts = map[string][]string{
	"":                                     nil,
	"{\"a\":1}\n\n# two\n{\"b\":2}":        {`1 {"a":1}`, `4 {"b":2}`},
	`{"a":1} {"b":"}\""},{} // three`:      {`1 {"a":1}`, `1 {"b":"}\""}`, `1 {}`},
	"{\n\"a\": [\n{},\n// b\n{}\n]\n}\n{}": {`1 {"a":[{},{}]}`, `8 {}`},
	"\ufeff{}\r\n\ufeff{}\r\n":             {`1 {}`, `2 {}`},
	inUTF16("\ufeff{\"a\":1}\r\n", binary.LittleEndian): {`1 {"a":1}`},

	"[{}, {\"a\":[]}]\n[\n {}\n ,{}\n]": {`1 {}`, `1 {"a":[]}`, `3 {}`, `4 {}`},
	"```json\n\x1b[1;39m{}\x1b[0m\n```": {`2 {}`},
	"[\n{},\n":                          {`2 {}`, `line 1: the array is not closed`},
	"{\"a\":1\n{}":                      {`line 1: the JSON value is not closed`, `2 {}`},
	"{\"a\":\n{}\n{}":                   {`line 1: the JSON value is not closed`, `2 {}`, `3 {}`},
	"{\"a\":\"b\n{}":                    {`line 1: the JSON value is not closed`, `2 {}`},
	"{\n \"a\": 1,\n}\n{}":              {`line 3: not JSON at "}"`, `4 {}`},
	"{\n \"a\": x,\n \"b\": 1\n{}":      {`line 2: not JSON at "x,\n \"b\": 1"`, `4 {}`},
	"{}}\n{}":                           {`line 1: not JSON at "}"`, `2 {}`},
	"not {json}\n{}":                    {`line 1: not JSON at "ot {json}"`, `2 {}`},
	"\x1b[2J\n{}":                       {`line 1: not JSON at "\x1b[2J"`, `2 {}`},
}

func TestJSONValues(t *testing.T) {
	for text, want := range jsonTexts {
		assert.Equal(t, want, jsonResults(iotest.OneByteReader(strings.NewReader(text))), "%q", text)
	}
}

func TestJSONEndsWithItsReader(t *testing.T) {
	broken := io.MultiReader(strings.NewReader("{}\n{"), iotest.ErrReader(errors.New("disk failed")))
	assert.Equal(t, []string{"1 {}", "line 2: disk failed"}, jsonResults(broken))
}

func FuzzJSONValues(f *testing.F) {
	for text := range jsonTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for v, err := range JSONValues(strings.NewReader(text)) {
			require.Equal(t, err == nil, json.Valid(v.Text))
			if err != nil {
				require.False(t, strings.ContainsFunc(err.Error(), unicode.IsControl), "%q", err)
			}
		}
	})
}
