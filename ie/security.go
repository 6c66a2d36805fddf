package ie

import (
	"fmt"
	"io"
	"log/slog"
	"strings"
)

// Key is a 256-bit key, such as KAMF, KgNB or NH. Printing, logging or
// marshalling it shows a placeholder; slice it to get at the octets.
type Key [32]byte

const redacted = "[key]"

// String returns a placeholder.
func (Key) String() string { return redacted }

// Format prints a placeholder for every verb.
func (Key) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, redacted) }

// LogValue returns a placeholder.
func (Key) LogValue() slog.Value { return slog.StringValue(redacted) }

// MarshalText returns a placeholder, which keeps the key out of structured logs.
func (Key) MarshalText() ([]byte, error) { return []byte(redacted), nil }

// Ciphering is a ciphering algorithm. NR and E-UTRA number theirs alike.
type Ciphering uint8

// The ciphering algorithms; on E-UTRA they stand for EEA0 to EEA3.
const (
	NEA0 Ciphering = iota // null
	NEA1                  // SNOW 3G
	NEA2                  // AES
	NEA3                  // ZUC
)

// String returns the name, such as "nea2".
func (c Ciphering) String() string { return fmt.Sprintf("nea%d", uint8(c)) }

// MarshalText returns the name.
func (c Ciphering) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads nea0 to nea3 or eea0 to eea3, in any letter case.
func (c *Ciphering) UnmarshalText(text []byte) error {
	n, err := parseAlgorithm(string(text), "ea")
	*c = Ciphering(n)
	return err
}

// Integrity is an integrity algorithm. NR and E-UTRA number theirs alike.
type Integrity uint8

// The integrity algorithms; on E-UTRA they stand for EIA0 to EIA3.
const (
	NIA0 Integrity = iota // null
	NIA1                  // SNOW 3G
	NIA2                  // AES
	NIA3                  // ZUC
)

// String returns the name, such as "nia2".
func (i Integrity) String() string { return fmt.Sprintf("nia%d", uint8(i)) }

// MarshalText returns the name.
func (i Integrity) MarshalText() ([]byte, error) { return []byte(i.String()), nil }

// UnmarshalText reads nia0 to nia3 or eia0 to eia3, in any letter case.
func (i *Integrity) UnmarshalText(text []byte) error {
	n, err := parseAlgorithm(string(text), "ia")
	*i = Integrity(n)
	return err
}

func parseAlgorithm(text, family string) (uint8, error) {
	s := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "128-")
	if len(s) != 4 || (s[0] != 'n' && s[0] != 'e') || s[1:3] != family || s[3] < '0' || s[3] > '3' {
		return 0, fmt.Errorf("unknown algorithm %q: want n%[2]s0 to n%[2]s3, or e%[2]s0 to e%[2]s3", text, family)
	}
	return s[3] - '0', nil
}

// Algorithms is the set of algorithms that a UE supports, laid out as in NGAP
// and S1AP: the top bit is algorithm 1. Every UE has the null algorithm.
type Algorithms uint16

// AlgorithmsOf returns the set that holds the given algorithms.
func AlgorithmsOf[A Ciphering | Integrity](algorithms ...A) Algorithms {
	var set Algorithms
	for _, a := range algorithms {
		if a > 0 {
			set |= 0x8000 >> (a - 1)
		}
	}
	return set
}

// HasCiphering reports whether the set holds c.
func (a Algorithms) HasCiphering(c Ciphering) bool { return c == NEA0 || a&AlgorithmsOf(c) != 0 }

// HasIntegrity reports whether the set holds i.
func (a Algorithms) HasIntegrity(i Integrity) bool { return i == NIA0 || a&AlgorithmsOf(i) != 0 }

// AlgorithmsFrom returns the set in a bitmap of NGAP or S1AP.
func AlgorithmsFrom(bitmap BitString) Algorithms { return Algorithms(bitmap.Leading(16)) }

// Bitmap returns the set as NGAP and S1AP carry it.
func (a Algorithms) Bitmap() BitString { return Bits(uint64(a), 16) }

// Capabilities are a UE's security capabilities.
type Capabilities struct {
	NRCiphering, NRIntegrity       Algorithms
	EUTRACiphering, EUTRAIntegrity Algorithms
}

// On returns the ciphering and integrity algorithms for one technology.
func (c Capabilities) On(rat RAT) (ciphering, integrity Algorithms) {
	if rat == NR {
		return c.NRCiphering, c.NRIntegrity
	}
	return c.EUTRACiphering, c.EUTRAIntegrity
}
