package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// Text returns r as UTF-8 with LF line endings and no byte-order mark. It
// converts UTF-16 of either byte order, with or without a mark, and CRLF or CR.
func Text(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	var text io.Reader
	return readerFunc(func(p []byte) (int, error) {
		if text == nil {
			enc, err := detectEncoding(in)
			if err != nil {
				return 0, err
			}
			text = enc.normalise(in)
		}
		return text.Read(p)
	})
}

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// normalise converts r, which is past its byte-order mark.
func (e encoding) normalise(r *bufio.Reader) io.Reader {
	if e == utf16Little || e == utf16Big {
		return &newlineReader{r: &utf16Reader{r: r, encoding: e}}
	}
	return &newlineReader{r: r}
}

// codeUnit returns the UTF-16 code unit at the start of b.
func (e encoding) codeUnit(b []byte) rune {
	if e == utf16Big {
		return rune(binary.BigEndian.Uint16(b))
	}
	return rune(binary.LittleEndian.Uint16(b))
}

// newlineReader turns CRLF and CR into LF, without waiting for what follows a CR.
type newlineReader struct {
	r       io.Reader
	afterCR bool
}

func (r *newlineReader) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	out := p[:0]
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			out = append(out, '\n')
		case c != '\n' || !r.afterCR:
			out = append(out, c)
		}
		r.afterCR = c == '\r'
	}
	return len(out), err
}

// utf16Reader turns UTF-16 into UTF-8, and what is not UTF-16 into U+FFFD.
type utf16Reader struct {
	r        *bufio.Reader
	encoding encoding
	pending  []byte
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	// Only the first character is worth waiting for.
	const longestCharacter = 4
	for len(r.pending) == 0 || len(r.pending) < len(p) && r.r.Buffered() >= longestCharacter {
		c, size, err := r.peekRune()
		if err != nil {
			return 0, err
		}
		_, _ = r.r.Discard(size) // cannot fail: the character is buffered
		r.pending = utf8.AppendRune(r.pending, c)
	}
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

func (r *utf16Reader) peekRune() (c rune, size int, err error) {
	b, err := r.r.Peek(2)
	if err == nil {
		if c = r.encoding.codeUnit(b); !utf16.IsSurrogate(c) {
			return c, 2, nil
		}
		b, err = r.r.Peek(4)
	}
	switch {
	case errors.Is(err, io.EOF) && len(b) > 0:
		return utf8.RuneError, len(b), nil
	case err != nil:
		return 0, 0, err
	}
	if c = utf16.DecodeRune(c, r.encoding.codeUnit(b[2:])); c == utf8.RuneError {
		return c, 2, nil
	}
	return c, 4, nil
}
