package console

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMessagesArePrintable(t *testing.T) {
	var stdout, stderr strings.Builder
	c := New(&stdout, &stderr)
	c.Warnf("%s", "é \"a\"\x1b[2J\r\n\x7f\u009b\u202e\xff")
	assert.False(t, c.Failed())
	c.Errorf("bad %d", 1)
	assert.True(t, c.Failed())
	assert.Equal(t, `warning: é "a"\x1b[2J\r\n\x7f\u009b\u202e\xff`+"\nerror: bad 1\n", stderr.String())
	assert.Empty(t, stdout.String())
}

func TestResultsInAFileLeaveProgressShowing(t *testing.T) {
	var file, screen strings.Builder
	c := &Console{out: &file, err: &screen, terminal: true, progress: 2}
	_, err := io.WriteString(c, "result")
	require.NoError(t, err)
	assert.Empty(t, screen.String())
	c.Notef("note")
	assert.Equal(t, "\r  \rnote\n", screen.String())
}

func TestProgress(t *testing.T) {
	const megabyte = 1_000_000
	tests := []struct {
		name     string
		terminal bool
		size     int64
		step     time.Duration // for each megabyte
		want     string
	}{
		{"no terminal", false, 0, time.Minute, "done"},
		{"short", true, 0, 200 * time.Millisecond, "done"},
		{"a file", true, 4 * megabyte, 400 * time.Millisecond,
			"\rread 3.0 MB (75%)\rread 4.0 MB (100%)\r                  \rdone"},
		{"a pipe", true, 0, 250 * time.Millisecond, "\rread 4.0 MB\r           \rdone"},
	}
	for _, tt := range tests {
		var (
			screen strings.Builder
			now    time.Time
		)
		c := &Console{out: &screen, err: &screen, terminal: tt.terminal, shared: true, now: func() time.Time { return now }}
		r := c.Progress(strings.NewReader(strings.Repeat("x", 4*megabyte)), tt.size)
		for range 4 {
			now = now.Add(tt.step)
			_, err := io.ReadFull(r, make([]byte, megabyte))
			require.NoError(t, err)
		}
		_, err := io.WriteString(c, "done")
		require.NoError(t, err)
		assert.Equal(t, tt.want, screen.String(), tt.name)
	}
}
