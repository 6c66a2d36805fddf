package inspect

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// misfits reports whether v has findings that octets of another format would cause.
func misfits(v codec.Value) bool { return slices.ContainsFunc(v.Findings(), ie.Finding.ByCriticality) }

// fitsWell leaves out a message that is held as octets, since anything fits that.
func fitsWell(protocol ie.Protocol, v codec.Value) bool {
	pkg := codec.For(protocol)
	return !misfits(v) && pkg.Types[pkg.TypeOf(v)].Kind != codec.Opaque
}

// Fit returns wire as the message of a protocol in which nothing of it is unknown or missing.
func Fit(wire []byte) (m ie.Message, ok bool) {
	for _, protocol := range protocols {
		v, err := PDU(protocol).decode(wire)
		if err == nil && fitsWell(protocol, v) && (m == nil || len(v.Findings()) < len(m.Findings())) {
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
	if hint := f.hintForPDU(wire); hint != "" {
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

// hintForPDU names a protocol whose PDU fits wire.
func (f Format) hintForPDU(wire []byte) string {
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
		if v, err := PDU(protocol).fromJSON(text); err == nil && fitsWell(protocol, v) {
			return f.hintFor(v.(ie.Message))
		}
	}
	return f.hintForType(func(other Format) bool {
		_, err := other.fromJSON(text)
		return err == nil
	})
}
