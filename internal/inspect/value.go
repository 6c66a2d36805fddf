package inspect

import (
	"encoding/json"
	"fmt"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// Value is a decoded message, transfer or container.
type Value struct {
	format Format
	value  codec.Value
	wire   []byte
}

// Message returns the message, or nil if v is a transfer or container.
func (v Value) Message() ie.Message {
	m, _ := v.value.(ie.Message)
	return m
}

// Warnings returns the findings of v and its transfers and, where they suggest
// that the octets are of another format, which one fits.
func (v Value) Warnings() []string {
	warnings := v.format.pkg.Warnings(v.value)
	if !misfits(v.value) {
		return warnings
	}
	if hint := v.format.hintForPDU(v.wire); hint != "" {
		warnings = append(warnings, hint)
	}
	return warnings
}

// Tree returns v as indented lines without its keys, with the containers in it
// opened. The warnings are about those containers.
func (v Value) Tree() (text string, warnings []string) {
	o := opener{target: targetOf(v.value)}
	text = v.format.pkg.Tree(v.value, o.open)
	return text, o.warnings
}

// JSON returns v as one line of X.697 JSON.
func (v Value) JSON() (string, error) {
	text, err := v.value.(json.Marshaler).MarshalJSON()
	return printableJSON(text), err
}

// ErrorJSON returns the line that stands for a value that err prevented.
func ErrorJSON(err error) string {
	quoted, _ := json.Marshal(err.Error()) // a string always marshals
	return `{"error": ` + printableJSON(quoted) + "}"
}

// printableJSON escapes what JSON allows in a string but a terminal acts on,
// such as DEL, the C1 controls and changes of writing direction.
func printableJSON(text []byte) string {
	out := make([]byte, 0, len(text))
	for _, c := range string(text) {
		if unicode.IsPrint(c) {
			out = utf8.AppendRune(out, c)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, c) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return string(out)
}
