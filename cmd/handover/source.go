package main

import (
	"bufio"
	"errors"
	"fmt"
	"iter"
	"os"
	"regexp"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/capture"
	"github.com/handover/handover/internal/console"
	"github.com/handover/handover/internal/input"
)

// source is a command's input: a file, an argument or standard input.
type source struct {
	*bufio.Reader
	app    *app
	prefix string // the file's name, for messages
	file   *os.File
	size   int64 // of the file, if that is known
}

func (a *app) readsTerminal() bool {
	file, _ := a.stdin.(*os.File)
	return console.IsTerminal(file)
}

// openFile opens [FILE], where none or "-" is standard input.
func (a *app) openFile(args []string) (*source, error) {
	if len(args) == 0 || args[0] == "-" {
		if a.readsTerminal() {
			a.Notef("Reading standard input.")
		}
		return &source{Reader: bufio.NewReader(a.stdin), app: a}, nil
	}
	file, err := os.Open(args[0])
	if err != nil {
		return nil, err
	}
	s := &source{Reader: bufio.NewReader(file), app: a, prefix: args[0] + ": ", file: file}
	if info, err := file.Stat(); err == nil {
		if s.size = info.Size(); info.IsDir() {
			s.close()
			return nil, fmt.Errorf("%s is a directory", args[0])
		}
	}
	return s, nil
}

// openFileOrHex opens [FILE or HEX]. A file of that name wins.
func (a *app) openFileOrHex(args []string) (*source, error) {
	if len(args) == 0 || args[0] == "-" || namesFile(args[0]) {
		return a.openFile(args)
	}
	return &source{Reader: bufio.NewReader(strings.NewReader(args[0])), app: a}, nil
}

// namesFile reports whether arg is a file, or is meant as one rather than as hex.
func namesFile(arg string) bool {
	if _, err := os.Lstat(arg); err == nil {
		return true
	}
	for _, err := range input.PDUs(strings.NewReader(arg)) {
		if err == nil {
			return false
		}
	}
	return !strings.ContainsAny(arg, "\n{[\"") && (strings.ContainsAny(arg, "./") || !hexStart.MatchString(arg))
}

var hexStart = regexp.MustCompile(`^\s*(0[xX]|\\x|\d[[:xdigit:]]|[[:xdigit:]]*$)`)

func (s *source) close() {
	if s.file != nil {
		_ = s.file.Close() // it was only read
	}
}

func (s *source) isCapture() bool { return capture.Detect(s.Reader) }

// pdu is one PDU of a source. Only one from a capture has more than its Protocol and PDU.
type pdu struct {
	capture.Message
	place string // such as "request.txt: line 3", for messages
}

// pdus yields the PDUs of hex in any form, of a binary file or of a capture. Of
// a capture it yields those of the protocol or, if that is zero, of all three.
//
// An error stands for one PDU that cannot be read, and names its place. What
// is wrong with a capture goes straight to the console.
func (s *source) pdus(protocol ie.Protocol) iter.Seq2[pdu, error] {
	if s.isCapture() {
		return s.captured(protocol)
	}
	return func(yield func(pdu, error) bool) {
		for p, err := range s.placed(protocol, input.Unwrap(input.PDUs(s))) {
			messages, isPacket := capture.InPacket(p.PDU)
			switch {
			case !isPacket:
				messages = []capture.Message{p.Message}
			case len(messages) == 0:
				s.app.Warnf("%s: this SCTP packet holds no whole PDU", p.place)
			}
			for _, m := range messages {
				if p.PDU = m.PDU; !yield(p, err) {
					return
				}
			}
		}
	}
}

// values is pdus for transfers and containers, which come in no packet and do not tell their length.
func (s *source) values(protocol ie.Protocol) iter.Seq2[pdu, error] {
	return s.placed(protocol, input.PDUs(s))
}

func (s *source) placed(protocol ie.Protocol, pdus iter.Seq2[input.PDU, error]) iter.Seq2[pdu, error] {
	return func(yield func(pdu, error) bool) {
		empty := true
		for p, err := range pdus {
			empty = false
			if !yield(pdu{capture.Message{Protocol: protocol, PDU: p.Bytes}, s.line(p.Line)}, s.named(err)) {
				return
			}
		}
		if empty {
			s.app.Warnf("%sthe input holds no PDU", s.prefix)
		}
	}
}

func (s *source) captured(protocol ie.Protocol) iter.Seq2[pdu, error] {
	return func(yield func(pdu, error) bool) {
		var wanted, other ie.Protocol
		for m, err := range capture.Messages(s.app.Progress(s, s.size)) {
			switch {
			case errors.Is(err, capture.ErrTruncated) && m.Frame > 0:
				s.app.Warnf("%v", s.named(err))
			case err != nil:
				s.app.Errorf("%v", s.named(err))
			case protocol != 0 && m.Protocol != protocol:
				other = m.Protocol
			default:
				if wanted = m.Protocol; !yield(pdu{m, fmt.Sprintf("%sframe %d", s.prefix, m.Frame)}, nil) {
					return
				}
			}
		}
		switch {
		case wanted != 0 || s.app.Failed():
		case other != 0:
			s.app.Warnf("%sthe capture holds no %s; try --protocol %s", s.prefix, protocol, other)
		default:
			s.app.Warnf("%sthe capture holds no NGAP, XnAP or S1AP over SCTP", s.prefix)
		}
	}
}

func (s *source) line(number int) string { return fmt.Sprintf("%sline %d", s.prefix, number) }

// named adds the file's name to an error that may be nil.
func (s *source) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s%w", s.prefix, err)
}

// warnAt reports the warnings about the input at place.
func (a *app) warnAt(place string, warnings []string) {
	for _, warning := range warnings {
		a.Warnf("%s: %s", place, warning)
	}
}
