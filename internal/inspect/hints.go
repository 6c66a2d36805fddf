package inspect

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// unreadable counts as more misfits than any value has.
const unreadable = math.MaxInt

// misfits counts the findings that a message of another protocol would cause.
func misfits(v codec.Value) (n int) {
	for _, f := range v.Findings() {
		if f.ByCriticality() {
			n++
		}
	}
	return n
}

// Fit returns the protocol in which wire is a message with nothing unknown or missing.
func Fit(wire []byte) (m ie.Message, ok bool) {
	for _, protocol := range protocols {
		v, err := PDU(protocol).decode(wire)
		if err == nil && misfits(v) == 0 && (m == nil || len(v.Findings()) < len(m.Findings())) {
			m = v.(ie.Message)
		}
	}
	return m, m != nil
}

func withHint(err error, hint string) error {
	if hint == "" {
		return err
	}
	return fmt.Errorf("%w; %s", err, hint)
}

// explain adds to the error for wire the flags that would read it.
func (f Format) explain(err error, wire []byte) error {
	if hint := f.hintForPDU(wire, unreadable); hint != "" {
		return withHint(err, hint)
	}
	hint := f.hintForType(func(other Format) bool {
		v, err := other.decode(wire)
		if err != nil || len(v.Findings()) > 0 {
			return false
		}
		again, err := v.AppendBinary(nil)
		return err == nil && bytes.Equal(again, wire)
	})
	if hint == "" && strings.HasSuffix(err.Error(), "its type") { // the codec's advice knows no flags
		return fmt.Errorf("%w with --type", err)
	}
	return withHint(err, hint)
}

// hintForPDU names a protocol whose PDU fits wire, if f leaves misfits.
func (f Format) hintForPDU(wire []byte, misfits int) string {
	if misfits == 0 {
		return ""
	}
	if m, ok := Fit(wire); ok {
		return f.hintFor(m)
	}
	return ""
}

func (f Format) hintFor(m ie.Message) string {
	hint := fmt.Sprintf("it reads as %s: try --protocol %s", m.MessageName(), m.Header().Protocol)
	if !f.IsPDU() {
		hint += " without --type"
	}
	return hint
}

// hintForType names the first few transfers and containers that fit. Short ones fit several.
func (f Format) hintForType(fits func(Format) bool) string {
	const most = 3
	var flags []string
	for _, other := range contained(f.pkg) {
		if fits(other) {
			flags = append(flags, "--type "+other.name())
		}
	}
	switch {
	case len(flags) > most:
		return fmt.Sprintf("try %s or %d others that fit", strings.Join(flags[:most], ", "), len(flags)-most)
	case len(flags) > 0:
		return "try " + strings.Join(flags, " or ")
	default:
		return ""
	}
}

// hintForJSON names the flags that would read text.
func (f Format) hintForJSON(text []byte) string {
	for _, protocol := range protocols {
		if v, err := PDU(protocol).fromJSON(text); err == nil && misfits(v) == 0 {
			return f.hintFor(v.(ie.Message))
		}
	}
	return f.hintForType(func(other Format) bool {
		_, err := other.fromJSON(text)
		return err == nil
	})
}
