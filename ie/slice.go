package ie

import (
	"fmt"
	"strconv"
	"strings"
)

// SST is a slice or service type.
type SST uint8

// SD is a slice differentiator of 24 bits.
type SD uint32

// String returns six hex digits.
func (sd SD) String() string { return fmt.Sprintf("%06x", uint32(sd)) }

// SNSSAI identifies a network slice.
type SNSSAI struct {
	SST   SST
	HasSD bool
	SD    SD
}

// ParseSNSSAI reads "1" or "1-00000a": the SST in decimal, the SD in hex.
func ParseSNSSAI(s string) (SNSSAI, error) {
	first, second, hasSD := strings.Cut(strings.TrimSpace(s), "-")
	sst, err := strconv.ParseUint(first, 10, 8)
	var sd uint64
	if err == nil && hasSD {
		sd, err = strconv.ParseUint(strings.TrimPrefix(strings.ToLower(second), "0x"), 16, 24)
	}
	if err != nil {
		return SNSSAI{}, fmt.Errorf("bad slice %q: want an SST of 0 to 255, or SST-SD with up to six hex digits, such as 1-00000a", s)
	}
	return SNSSAI{SST: SST(sst), HasSD: hasSD, SD: SD(sd)}, nil
}

// MustParseSNSSAI is [ParseSNSSAI] for constants. It panics on an error.
func MustParseSNSSAI(s string) SNSSAI { return must(ParseSNSSAI(s)) }

// Same reports whether both name one slice. Unlike ==, it knows that the SD
// ffffff stands for none (TS 23.003 28.4.2).
func (s SNSSAI) Same(other SNSSAI) bool { return s.SST == other.SST && s.sd() == other.sd() }

func (s SNSSAI) sd() SD {
	if s.HasSD {
		return s.SD
	}
	return 0xffffff
}

// String returns the form that [ParseSNSSAI] reads.
func (s SNSSAI) String() string {
	if s.HasSD {
		return fmt.Sprintf("%d-%s", s.SST, s.SD)
	}
	return strconv.Itoa(int(s.SST))
}

// MarshalText returns the same as String.
func (s SNSSAI) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText calls [ParseSNSSAI].
func (s *SNSSAI) UnmarshalText(text []byte) (err error) {
	*s, err = ParseSNSSAI(string(text))
	return err
}
