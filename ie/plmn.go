package ie

import (
	"fmt"
	"strings"
)

// PLMN is a PLMN identity as it is on the wire. The digits are in order, low
// nibble first, with a filler before a two-digit MNC: 310-410 is 13 40 01.
// NAS orders a three-digit MNC differently.
type PLMN [3]byte

// ParsePLMN reads "001-01", "00101", "310-410" or "310410".
func ParsePLMN(s string) (PLMN, error) {
	digits := strings.TrimSpace(s)
	if len(digits) > 3 && digits[3] == '-' {
		digits = digits[:3] + digits[4:]
	}
	if len(digits) < 5 || len(digits) > 6 || strings.Trim(digits, "0123456789") != "" {
		return PLMN{}, fmt.Errorf("bad PLMN %q: want a 3-digit MCC and a 2- or 3-digit MNC, such as 001-01", s)
	}
	if len(digits) == 5 {
		const filler = "?" // its low nibble is 0xf
		digits = digits[:3] + filler + digits[3:]
	}
	var p PLMN
	for i := range p {
		p[i] = digits[2*i]&0xf | digits[2*i+1]<<4
	}
	return p, nil
}

// MustParsePLMN is [ParsePLMN] for constants. It panics on an error.
func MustParsePLMN(s string) PLMN { return must(ParsePLMN(s)) }

// MCC returns the mobile country code. A nibble that is no digit shows as hex.
func (p PLMN) MCC() string { return fmt.Sprintf("%x%x%x", p[0]&0xf, p[0]>>4, p[1]&0xf) }

// MNC returns the mobile network code, with its two or three digits.
func (p PLMN) MNC() string {
	return strings.TrimPrefix(fmt.Sprintf("%x%x%x", p[1]>>4, p[2]&0xf, p[2]>>4), "f")
}

// String returns the form "001-01".
func (p PLMN) String() string { return p.MCC() + "-" + p.MNC() }

// MarshalText returns the same as String.
func (p PLMN) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText calls [ParsePLMN].
func (p *PLMN) UnmarshalText(text []byte) (err error) {
	*p, err = ParsePLMN(string(text))
	return err
}
