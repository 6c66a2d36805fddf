package procedure

import (
	"fmt"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// Cause is a reason, whatever the protocol. One that has no constant here, also
// one of a later release, goes back unchanged into the protocol it came from,
// and as unspecified into the others. Store its text, not its number.
type Cause uint32

// code is a cause within one protocol: its group, then its value in the low 16 bits.
type code uint32

const (
	radio code = iota << 16
	transport
	nas
	protocol
	misc

	valueBits     = 1<<16 - 1
	protocolShift = 24 // a Cause without a constant is its protocol, then its code
)

func (c Cause) named() bool { return int(c) < len(causes) }

func (c Cause) in(p ie.Protocol) code {
	if !c.named() {
		if ie.Protocol(c>>protocolShift) == p {
			return code(c) & (1<<protocolShift - 1)
		}
		c = CauseUnspecified
	}
	switch p {
	case ie.XnAP:
		return causes[c].xn
	case ie.S1AP:
		return causes[c].s1
	}
	return causes[c].ng
}

// causeFrom returns the cause among the given groups of which one is set.
func causeFrom(p ie.Protocol, groups ...*uint16) Cause {
	for group, value := range groups {
		if value == nil {
			continue
		}
		wanted := code(group)<<16 | code(*value)
		for c := range Cause(len(causes)) {
			if c.in(p) == wanted {
				return c
			}
		}
		return Cause(p)<<protocolShift | Cause(wanted)
	}
	return CauseUnspecified
}

func within[Value ~uint16](c, group code) *Value {
	if c&^valueBits != group {
		return nil
	}
	return new(Value(c))
}

// CauseFromNGAP returns c as a Cause.
func CauseFromNGAP(c ngap.Cause) Cause {
	return causeFrom(ie.NGAP, (*uint16)(c.RadioNetwork), (*uint16)(c.Transport), (*uint16)(c.NAS), (*uint16)(c.Protocol), (*uint16)(c.Misc))
}

// CauseFromXnAP returns c as a Cause.
func CauseFromXnAP(c xnap.Cause) Cause {
	return causeFrom(ie.XnAP, (*uint16)(c.RadioNetwork), (*uint16)(c.Transport), nil, (*uint16)(c.Protocol), (*uint16)(c.Misc))
}

// CauseFromS1AP returns c as a Cause.
func CauseFromS1AP(c s1ap.Cause) Cause {
	return causeFrom(ie.S1AP, (*uint16)(c.RadioNetwork), (*uint16)(c.Transport), (*uint16)(c.NAS), (*uint16)(c.Protocol), (*uint16)(c.Misc))
}

// NGAP returns the nearest cause of NGAP.
func (c Cause) NGAP() ngap.Cause {
	v := c.in(ie.NGAP)
	return ngap.Cause{
		RadioNetwork: within[ngap.CauseRadioNetwork](v, radio), Transport: within[ngap.CauseTransport](v, transport),
		NAS: within[ngap.CauseNas](v, nas), Protocol: within[ngap.CauseProtocol](v, protocol), Misc: within[ngap.CauseMisc](v, misc),
	}
}

// XnAP returns the nearest cause of XnAP.
func (c Cause) XnAP() xnap.Cause {
	v := c.in(ie.XnAP)
	return xnap.Cause{
		RadioNetwork: within[xnap.CauseRadioNetworkLayer](v, radio), Transport: within[xnap.CauseTransportLayer](v, transport),
		Protocol: within[xnap.CauseProtocol](v, protocol), Misc: within[xnap.CauseMisc](v, misc),
	}
}

// S1AP returns the nearest cause of S1AP.
func (c Cause) S1AP() s1ap.Cause {
	v := c.in(ie.S1AP)
	return s1ap.Cause{
		RadioNetwork: within[s1ap.CauseRadioNetwork](v, radio), Transport: within[s1ap.CauseTransport](v, transport),
		NAS: within[s1ap.CauseNas](v, nas), Protocol: within[s1ap.CauseProtocol](v, protocol), Misc: within[s1ap.CauseMisc](v, misc),
	}
}

// String returns a name such as "slice-not-supported" or, for a cause without
// a constant, "ngap:radioNetwork/user-inactivity".
func (c Cause) String() string {
	if c.named() {
		return causes[c].name
	}
	switch ie.Protocol(c >> protocolShift) {
	case ie.XnAP:
		return "xnap:" + c.XnAP().String()
	case ie.S1AP:
		return "s1ap:" + c.S1AP().String()
	}
	return "ngap:" + c.NGAP().String()
}

// MarshalText returns the same as String.
func (c Cause) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads what String returns, in any letter case.
func (c *Cause) UnmarshalText(text []byte) error {
	names := make([]string, len(causes))
	for i := range causes {
		if names[i] = causes[i].name; strings.EqualFold(string(text), names[i]) {
			*c = Cause(i)
			return nil
		}
	}
	const mostValues = 256 // more than any group has
	for p := ie.NGAP; p <= ie.S1AP; p++ {
		for group := radio; group <= misc; group += transport {
			for value := range code(mostValues) {
				if native := Cause(p)<<protocolShift | Cause(group|value); strings.EqualFold(string(text), native.String()) {
					*c = causeFrom(p, append(make([]*uint16, group>>16), new(uint16(value)))...)
					return nil
				}
			}
		}
	}
	return fmt.Errorf("unknown cause %q: want the form ngap:radioNetwork/user-inactivity, or one of %s", text, strings.Join(names, ", "))
}
