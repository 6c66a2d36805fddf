// Package docs_test holds the manual to the code.
package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var root = os.DirFS("..")

// files returns the content of every file with that extension, but for generated code.
func files(t *testing.T, extension string) map[string]string {
	t.Helper()
	all := map[string]string{}
	require.NoError(t, fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != extension || strings.HasSuffix(name, "_gen.go") {
			return err
		}
		content, err := fs.ReadFile(root, name)
		all[name] = strings.ReplaceAll(string(content), "\r\n", "\n")
		return err
	}))
	require.NotEmpty(t, all)
	return all
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

func allCode(t *testing.T) string {
	t.Helper()
	var code strings.Builder
	for _, content := range files(t, ".go") {
		code.WriteString(squeezed(content) + "\n")
	}
	return code.String()
}

// matches runs check on the first group of each match in each page, and wants at least one.
func matches(t *testing.T, pattern string, check func(page, match string)) {
	t.Helper()
	count, re := 0, regexp.MustCompile(pattern)
	for page, content := range files(t, ".md") {
		for _, m := range re.FindAllStringSubmatch(content, -1) {
			count++
			check(page, m[1])
		}
	}
	require.Positive(t, count)
}

func TestEveryGoBlockIsPartOfCompiledCode(t *testing.T) {
	code := allCode(t)
	matches(t, "(?s)```go\n(.*?)```", func(page, block string) {
		if !strings.Contains(code, squeezed(block)) {
			t.Errorf("%s has code that no Go file has:\n%s", page, block)
		}
	})
}

func TestEveryTestThatIsNamedExists(t *testing.T) {
	code := allCode(t)
	matches(t, "`((?:Test|Fuzz|Benchmark|Example)[A-Z_]\\w*)`", func(page, name string) {
		if !strings.Contains(code, "func "+name+"(") {
			t.Errorf("%s names %s, which does not exist", page, name)
		}
	})
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	pages := files(t, ".md")
	matches(t, `\]\(([\w/.-]*[.#][\w/.#-]+)\)`, func(page, link string) {
		file, heading, _ := strings.Cut(link, "#")
		target := page
		if file != "" {
			target = path.Join(path.Dir(page), file)
		}
		_, err := fs.Stat(root, target)
		require.NoError(t, err, page)
		if heading != "" {
			assert.Regexp(t, `(?mi)^#+ `+strings.ReplaceAll(heading, "-", `\W+`)+`$`, pages[target], "%s links to %s", page, link)
		}
	})
}
