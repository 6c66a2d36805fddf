package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type encoding uint8

const (
	utf8Text encoding = iota // and any code page that extends ASCII
	utf16Little
	utf16Big
	binaryData
)

const (
	byteOrderMark = "\ufeff"
	escape        = '\x1b' // starts a terminal's colour code
	dosEndOfFile  = '\x1a'
	sampleSize    = 512
)

// detectEncoding judges r by its start, and consumes the byte-order mark.
func detectEncoding(r *bufio.Reader) (encoding, error) {
	sample, err := peekSample(r)
	if err != nil {
		return 0, err
	}
	skip := func(mark string) bool {
		if !bytes.HasPrefix(sample, []byte(mark)) {
			return false
		}
		_, _ = r.Discard(len(mark)) // cannot fail: the mark is buffered
		return true
	}
	switch {
	case skip("\xff\xfe\x00\x00"), skip("\x00\x00\xfe\xff"):
		return 0, errors.New("the text is in UTF-32; save it as UTF-8")
	case skip(byteOrderMark):
		return utf8Text, nil
	case skip("\xff\xfe"), looksLikeUTF16(sample, utf16Little):
		return utf16Little, nil
	case skip("\xfe\xff"), looksLikeUTF16(sample, utf16Big):
		return utf16Big, nil
	case looksBinary(sample):
		return binaryData, nil
	default:
		return utf8Text, nil
	}
}

// peekSample returns the start of r. It does not wait beyond a line of plain
// text, since the writer may in turn be waiting for the answer to that line.
func peekSample(r *bufio.Reader) ([]byte, error) {
	// A binary PDU's second octet, the procedure code, may equal a line break.
	for want := 3; ; want = r.Buffered() + 1 {
		_, err := r.Peek(want)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		sample, _ := r.Peek(min(r.Buffered(), sampleSize))
		hasLine := bytes.ContainsAny(sample, "\r\n") && !slices.Contains(sample, 0)
		if err != nil || hasLine || len(sample) == sampleSize {
			return sample, nil
		}
	}
}

// looksLikeUTF16 reports whether the sample reads as mostly ASCII without any
// control character. A PDU may start like that, but soon has a count of IEs.
func looksLikeUTF16(sample []byte, enc encoding) bool {
	units, ascii := len(sample)/2, 0
	for i := range units {
		unit := enc.codeUnit(sample[2*i:])
		if isAlienToText(unit) {
			return false
		}
		if unit < utf8.RuneSelf {
			ascii++
		}
	}
	return units >= 2 && ascii > units/2
}

// looksBinary reports whether the sample has control characters where a PDU's
// header does, or is noise throughout. A stray one leaves text text.
func looksBinary(sample []byte) bool {
	const headerSize = 8
	controls, noise := 0, 0
	for i, c := range string(sample) {
		switch {
		case isAlienToText(c) && i < headerSize:
			return true
		case isAlienToText(c):
			controls++
		case c == utf8.RuneError:
			noise++
		}
	}
	return controls > 0 && controls+noise > len(sample)/4
}

func isAlienToText(c rune) bool {
	const tolerated = "\t\n\f\r" + string(escape) + string(dosEndOfFile)
	return unicode.IsControl(c) && !strings.ContainsRune(tolerated, c)
}
