// Package console writes a command's results, warnings, errors and progress,
// and keeps them from running into each other on a terminal.
package console

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Console is standard output and standard error. As an [io.Writer] it is the former.
type Console struct {
	out, err io.Writer
	terminal bool // err is one
	shared   bool // and so is out
	now      func() time.Time
	progress int // the width of the progress line that is showing
	failed   bool
}

// New returns a console that shows progress if stderr is a terminal.
func New(stdout, stderr io.Writer) *Console {
	outFile, _ := stdout.(*os.File)
	errFile, _ := stderr.(*os.File)
	return &Console{out: stdout, err: stderr, terminal: IsTerminal(errFile), shared: IsTerminal(outFile), now: time.Now}
}

// IsTerminal reports whether file, which may be nil, is a terminal.
func IsTerminal(file *os.File) bool { return file != nil && term.IsTerminal(int(file.Fd())) }

// Write writes results as they are.
func (c *Console) Write(p []byte) (int, error) {
	if c.shared {
		c.ClearProgress()
	}
	return c.out.Write(p)
}

// Notef writes a line to standard error, with anything unprintable escaped.
func (c *Console) Notef(format string, args ...any) {
	c.ClearProgress()
	c.writeError(printable(fmt.Sprintf(format, args...)) + "\n")
}

// Warnf is Notef for a warning.
func (c *Console) Warnf(format string, args ...any) { c.Notef("warning: "+format, args...) }

// Errorf is Notef for an error after which the command goes on, but has failed.
func (c *Console) Errorf(format string, args ...any) {
	c.failed = true
	c.Notef("error: "+format, args...)
}

// Failed reports whether Errorf was called.
func (c *Console) Failed() bool { return c.failed }

func (c *Console) writeError(text string) {
	_, _ = io.WriteString(c.err, text) // there is nowhere left to report a failure
}

func printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		c, size := utf8.DecodeRuneInString(text)
		if unicode.IsPrint(c) && c != utf8.RuneError {
			out.WriteRune(c)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		}
		text = text[size:]
	}
	return out.String()
}
