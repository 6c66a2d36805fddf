// Package input reads PDUs in the forms in which people have them: lines of
// hex, arrays and strings from source code, hex dumps, and binary files.
// Where a form is ambiguous it reports an error and does not guess.
package input

import (
	"bufio"
	"fmt"
	"io"
	"iter"
)

// maxOctets bounds the PDUs that take no room in the input: an endless binary
// stream, and the repeated rows of a dump. No codec accepts nearly as much.
const maxOctets = 16 << 20

// PDU is one PDU of the input.
type PDU struct {
	Line  int // where it starts, counted from 1
	Bytes []byte
}

// PDUs yields each PDU in r, a line of hex as soon as it has arrived.
//
// Binary input is one PDU. In text a PDU takes one line, unless it is an array,
// a continued string or a dump with offsets; blank lines and comments are
// skipped. A bad PDU yields its Line and one error, and reading goes on. A
// failure of r ends the sequence with that error.
func PDUs(r io.Reader) iter.Seq2[PDU, error] {
	return func(yield func(PDU, error) bool) {
		in := bufio.NewReader(r)
		enc, err := detectEncoding(in)
		switch {
		case err != nil:
			yield(PDU{Line: 1}, lineError(1, err))
		case enc == binaryData:
			octets, err := readBinary(in)
			yield(PDU{Line: 1, Bytes: octets}, err)
		default:
			readText(newScanner(enc.normalise(in)), yield)
		}
	}
}

func readBinary(r io.Reader) ([]byte, error) {
	octets, err := io.ReadAll(io.LimitReader(r, maxOctets+1))
	if err != nil {
		return nil, fmt.Errorf("binary input: %w", err)
	}
	if len(octets) > maxOctets {
		return nil, fmt.Errorf("binary input of more than %d MiB is not a PDU", maxOctets>>20)
	}
	return octets, nil
}

func readText(s *scanner, yield func(PDU, error) bool) {
	var headings headings
	for first, ok := s.next(); ok; first, ok = s.next() {
		if isLengthDeclaration(first.text) || headings.take(first.text) {
			continue
		}
		octets, err := readPDU(s, first)
		if s.err != nil {
			break // the PDU may have gone on beyond the failure
		}
		if headings.skipsDump() {
			continue
		}
		if err == nil && len(octets) == 0 {
			err = first.errorf("no octets")
		}
		if !yield(PDU{Line: first.number, Bytes: octets}, err) {
			return
		}
	}
	if s.err != nil {
		yield(PDU{Line: s.lines}, s.err)
	}
}

// readPDU reads the PDU that starts at first. It takes all its lines even if one is bad.
func readPDU(s *scanner, first line) ([]byte, error) {
	if r, ok := cutOffset(first); ok && r.standsAlone() {
		return readDump(s, r)
	}
	declaration, value := cutDeclaration(s, first)
	if isArray(value.text) {
		return readArray(s, declaration, value)
	}
	return readHex(s, declaration, value)
}
