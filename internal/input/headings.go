package input

import (
	"regexp"
	"strings"
)

var heading = regexp.MustCompile(`^(\pL.*) \(\d+ bytes?\):$`)

// headings follows the lines such as "Frame (122 bytes):" in Wireshark's dumps.
// Those after a frame's own are over parts of it, which are no PDUs.
type headings struct{ afterFrame, overPart bool }

// take reports whether text is a heading.
func (h *headings) take(text string) bool {
	if !strings.HasSuffix(text, "):") {
		return false // spares a long line of hex the pattern
	}
	match := heading.FindStringSubmatch(text)
	if match == nil {
		return false
	}
	isFrame := match[1] == "Frame" || match[1] == "Packet"
	h.overPart = h.afterFrame && !isFrame
	h.afterFrame = h.afterFrame || isFrame
	return true
}

// skipsDump reports whether what was just read is such a part.
func (h *headings) skipsDump() bool {
	skip := h.overPart
	h.overPart = false
	return skip
}
