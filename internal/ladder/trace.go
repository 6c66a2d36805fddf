package ladder

import (
	"net/netip"
	"strings"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/capture"
)

// Trace makes the chart of a capture, whose parties it has to work out from
// addresses and messages. The zero value is an empty trace.
type Trace struct {
	start time.Time
	hops  []hop
}

type hop struct {
	at       time.Duration
	from, to netip.AddrPort
	protocol ie.Protocol
	label    Label
}

// Add takes a captured PDU and its message, which is nil if it cannot be read.
func (t *Trace) Add(captured capture.Message, m ie.Message) {
	if t.hops == nil {
		t.start = captured.Time
	}
	label := Label{Name: "unreadable " + captured.Protocol.String()}
	if m != nil {
		label = LabelOf(m)
	}
	t.hops = append(t.hops, hop{captured.Time.Sub(t.start), captured.From, captured.To, captured.Protocol, label})
}

// Chart returns the chart, with times counted from the first message.
func (t *Trace) Chart() *Chart {
	shared := t.sharedAddresses()
	node := func(end netip.AddrPort) string {
		if shared[end.Addr()] {
			return end.String()
		}
		return end.Addr().String()
	}
	roles := map[string]string{}
	for _, h := range t.hops {
		if from, to, ok := h.roles(); ok {
			roles[node(h.from)], roles[node(h.to)] = from, to
		}
	}
	party := func(end netip.AddrPort) string { return roles[node(end)] + " " + node(end) }

	c := new(Chart)
	for _, h := range t.hops {
		c.Arrow(Arrow{At: h.at, From: party(h.from), To: party(h.to), Label: h.label})
	}
	return c
}

// sharedAddresses finds those that several nodes have, as on a loopback or
// behind a NAT: the address talks to itself, or uses two ports on NG or on S1.
// On Xn one node has several ports, since it both listens and connects.
func (t *Trace) sharedAddresses() map[netip.Addr]bool {
	type use struct {
		addr     netip.Addr
		protocol ie.Protocol
	}
	shared, ports := map[netip.Addr]bool{}, map[use]uint16{}
	for _, h := range t.hops {
		for _, end := range [...]netip.AddrPort{h.from, h.to} {
			u := use{end.Addr(), h.protocol}
			port, seen := ports[u]
			ports[u] = end.Port()
			if h.from.Addr() == h.to.Addr() || seen && port != end.Port() && h.protocol != ie.XnAP {
				shared[end.Addr()] = true
			}
		}
	}
	return shared
}

// fromRAN tells the direction of messages on NG and S1, by their names or first words.
var fromRAN = map[string]bool{
	"NGSetupRequest": true, "S1SetupRequest": true, "InitialUEMessage": true, "Uplink": true,
	"HandoverRequired": true, "HandoverNotify": true, "HandoverRequestAcknowledge": true, "HandoverFailure": true,
	"PathSwitchRequest": true, "UEContextReleaseRequest": true, "UEContextReleaseComplete": true,
	"Downlink": false, "Paging": false, "HandoverRequest": false, "HandoverCommand": false,
	"UEContextReleaseCommand": false,
}

// roles returns what the two ends are, if the message shows it.
func (h hop) roles() (from, to string, ok bool) {
	if h.protocol == ie.XnAP {
		return "NG-RAN", "NG-RAN", true
	}
	ran, core := "NG-RAN", "AMF"
	if h.protocol == ie.S1AP {
		ran, core = "eNB", "MME"
	}
	name := h.label.Name
	for _, word := range [...]string{"Uplink", "Downlink"} {
		if strings.HasPrefix(name, word) {
			name = word
		}
	}
	uplink, ok := fromRAN[name]
	if uplink {
		return ran, core, ok
	}
	return core, ran, ok
}
