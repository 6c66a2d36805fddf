package ie

import (
	"fmt"
	"strings"
)

// MaxPDUSize is the size in octets of the largest PDU that is read or written.
const MaxPDUSize = 1 << 20

// Protocol is one of the three application protocols.
type Protocol uint8

// The protocols.
const (
	NGAP Protocol = iota + 1 // TS 38.413
	XnAP                     // TS 38.423
	S1AP                     // TS 36.413
)

var protocols = [...]struct {
	name string
	port uint16
	ppid uint32
}{NGAP: {"ngap", 38412, 60}, XnAP: {"xnap", 38422, 61}, S1AP: {"s1ap", 36412, 18}}

func (p Protocol) known() Protocol {
	if p > S1AP {
		return 0
	}
	return p
}

// Port returns the protocol's SCTP port.
func (p Protocol) Port() uint16 { return protocols[p.known()].port }

// PPID returns the protocol's SCTP payload protocol identifier.
func (p Protocol) PPID() uint32 { return protocols[p.known()].ppid }

// String returns "ngap", "xnap" or "s1ap".
func (p Protocol) String() string {
	if p.known() == 0 {
		return fmt.Sprintf("protocol(%d)", uint8(p))
	}
	return protocols[p].name
}

// MarshalText returns the name.
func (p Protocol) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText reads a name in any letter case.
func (p *Protocol) UnmarshalText(text []byte) error {
	for candidate := NGAP; candidate <= S1AP; candidate++ {
		if strings.EqualFold(string(text), candidate.String()) {
			*p = candidate
			return nil
		}
	}
	return fmt.Errorf("unknown protocol %q: want ngap, xnap or s1ap", text)
}

// ID is the number of an IE within its protocol.
type ID uint16

// Criticality says what a receiver does with something it does not comprehend.
type Criticality uint8

// The criticalities.
const (
	Reject Criticality = iota
	Ignore
	Notify
)

// String returns the name in the ASN.1.
func (c Criticality) String() string { return nameOf(c, "reject", "ignore", "notify") }

// Kind is a message's place in its procedure.
type Kind uint8

// The kinds of message.
const (
	Initiating Kind = iota
	Successful
	Unsuccessful
)

// String returns the name in the ASN.1.
func (k Kind) String() string {
	return nameOf(k, "initiatingMessage", "successfulOutcome", "unsuccessfulOutcome")
}

func nameOf[N ~uint8](n N, names ...string) string {
	if int(n) < len(names) {
		return names[n]
	}
	return fmt.Sprint(uint8(n))
}

// Header is what a PDU says about the message in it.
type Header struct {
	Protocol    Protocol
	Kind        Kind
	Procedure   uint8 // the procedure code
	Criticality Criticality
}

// Message is a message of any of the three protocols.
type Message interface {
	// Header returns the message's protocol, kind and procedure.
	Header() Header
	// MessageName returns the name of the message's ASN.1 type.
	MessageName() string
	// Findings returns what was irregular about the message when it was decoded.
	Findings() Findings
	// AppendBinary appends the whole PDU to dst.
	AppendBinary(dst []byte) ([]byte, error)
}

// Null is the ASN.1 NULL. Choose such an alternative with &ie.Null{}.
type Null struct{}
