package ie

import (
	"fmt"
	"net/netip"
	"strings"
)

// TransportAddress is a transport layer address of up to 160 bits: IPv4 (32),
// IPv6 (128) or both (160, IPv4 first), as in TS 38.414 5.1. Other lengths are
// kept but hold no IP address. The zero value is no address.
type TransportAddress struct {
	octets [20]byte
	length uint8
}

// AddressFrom returns the transport address of an IPv4 or IPv6 address.
func AddressFrom(addr netip.Addr) TransportAddress {
	var a TransportAddress
	switch addr = addr.Unmap(); {
	case addr.Is4():
		return AddressFrom4(addr.As4())
	case addr.Is6():
		*(*[16]byte)(a.octets[:]), a.length = addr.As16(), 128
	}
	return a
}

// AddressFrom4 returns the transport address of an IPv4 address.
func AddressFrom4(octets [4]byte) (a TransportAddress) {
	*(*[4]byte)(a.octets[:]), a.length = octets, 32
	return a
}

// AddressFromBits returns the address made of the first length bits of octets.
func AddressFromBits(octets []byte, length int) (TransportAddress, error) {
	var a TransportAddress
	if length < 1 || length > 8*min(len(octets), len(a.octets)) {
		return a, fmt.Errorf("a transport address has 1 to 160 bits, not %d bits in %d octets", length, len(octets))
	}
	n := copy(a.octets[:], octets[:(length+7)/8])
	a.octets[n-1] &= 0xff << (-length & 7)
	a.length = uint8(length)
	return a, nil
}

// ParseAddress reads an IP address, or an IPv4 and an IPv6 address joined by "+".
func ParseAddress(s string) (TransportAddress, error) {
	first, second, both := strings.Cut(strings.TrimSpace(s), "+")
	addr, err := netip.ParseAddr(first)
	a := AddressFrom(addr)
	if err == nil && !both {
		return a, nil
	}
	if v6, err := netip.ParseAddr(second); err == nil && addr.Is4() && v6.Is6() {
		*(*[16]byte)(a.octets[4:]), a.length = v6.As16(), 160
		return a, nil
	}
	return TransportAddress{}, fmt.Errorf("bad address %q: want IPv4, IPv6 or IPv4+IPv6", s)
}

// MustParseAddress is [ParseAddress] for constants. It panics on an error.
func MustParseAddress(s string) TransportAddress { return must(ParseAddress(s)) }

// Len returns the number of bits.
func (a TransportAddress) Len() int { return int(a.length) }

// AppendTo appends the bits to dst, padded with zeros to whole octets.
func (a TransportAddress) AppendTo(dst []byte) []byte {
	return append(dst, a.octets[:(a.Len()+7)/8]...)
}

// As4 returns the octets of an address that is IPv4 and nothing else.
func (a TransportAddress) As4() (octets [4]byte, ok bool) {
	return [4]byte(a.octets[:]), a.length == 32
}

// Addr returns the IP address; of a pair, the IPv4 one.
func (a TransportAddress) Addr() (netip.Addr, error) {
	v4, v6, err := a.Addrs()
	if v4.IsValid() {
		return v4, nil
	}
	return v6, err
}

// Addrs returns the IPv4 and the IPv6 address. One of them may be the zero Addr.
func (a TransportAddress) Addrs() (v4, v6 netip.Addr, err error) {
	switch a.length {
	case 32:
		v4 = netip.AddrFrom4([4]byte(a.octets[:]))
	case 128:
		v6 = netip.AddrFrom16([16]byte(a.octets[:]))
	case 160:
		v4, v6 = netip.AddrFrom4([4]byte(a.octets[:])), netip.AddrFrom16([16]byte(a.octets[4:]))
	default:
		err = fmt.Errorf("a transport address of %d bits is not an IP address", a.length)
	}
	return v4, v6, err
}

// String returns the form that [ParseAddress] reads, or else hex and the length.
func (a TransportAddress) String() string {
	v4, v6, err := a.Addrs()
	switch {
	case err != nil:
		return fmt.Sprintf("%x/%d", a.AppendTo(nil), a.length)
	case !v6.IsValid():
		return v4.String()
	case !v4.IsValid():
		return v6.String()
	}
	return v4.String() + "+" + v6.String()
}

// MarshalText returns the same as String, or nothing for the zero value.
func (a TransportAddress) MarshalText() ([]byte, error) {
	if a.length == 0 {
		return nil, nil
	}
	return []byte(a.String()), nil
}

// UnmarshalText calls [ParseAddress], but takes an empty text for the zero value.
func (a *TransportAddress) UnmarshalText(text []byte) (err error) {
	if len(text) == 0 {
		*a = TransportAddress{}
		return nil
	}
	*a, err = ParseAddress(string(text))
	return err
}

// TEID is a GTP tunnel endpoint identifier.
type TEID uint32

// String returns the identifier in hex.
func (t TEID) String() string { return fmt.Sprintf("0x%08x", uint32(t)) }

// Tunnel is one end of a GTP-U tunnel. The zero value is no tunnel.
type Tunnel struct {
	Address TransportAddress
	TEID    TEID
}

// IsZero reports whether there is no tunnel. A TEID of zero is a valid one.
func (t Tunnel) IsZero() bool { return t.Address.length == 0 }

// String returns the address and the TEID.
func (t Tunnel) String() string {
	if t.IsZero() {
		return "none"
	}
	return t.Address.String() + " " + t.TEID.String()
}

func must[T PLMN | SNSSAI | TransportAddress](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
