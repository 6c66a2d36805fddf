package console

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	progressDelay    = time.Second // a job that ends sooner shows none
	progressInterval = 200 * time.Millisecond
)

// Progress returns r, whose reading is shown on a terminal once it takes long.
// Size is what r holds in all, or 0 if that is unknown.
func (c *Console) Progress(r io.Reader, size int64) io.Reader {
	if !c.terminal {
		return r
	}
	return &progressReader{console: c, r: r, size: size, due: c.now().Add(progressDelay)}
}

// ClearProgress removes the progress line, if there is one.
func (c *Console) ClearProgress() {
	if c.progress > 0 {
		c.writeError("\r" + strings.Repeat(" ", c.progress) + "\r")
		c.progress = 0
	}
}

type progressReader struct {
	console    *Console
	r          io.Reader
	size, read int64
	due        time.Time
}

func (r *progressReader) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	r.read += int64(n)
	if now := r.console.now(); !now.Before(r.due) {
		r.due = now.Add(progressInterval)
		text := r.String() // never shorter than the one it covers
		r.console.writeError("\r" + text)
		r.console.progress = len(text)
	}
	return n, err
}

func (r *progressReader) String() string {
	text := fmt.Sprintf("read %.1f MB", float64(r.read)/1e6)
	if r.size > 0 {
		text += fmt.Sprintf(" (%d%%)", min(100*r.read/r.size, 100))
	}
	return text
}
