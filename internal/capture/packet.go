package capture

import "github.com/gopacket/gopacket/layers"

// InPacket returns the whole messages in one packet of an unknown link type, as
// Wireshark copies it. If data is no well-formed SCTP packet, ok is false.
func InPacket(data []byte) (messages []Message, ok bool) {
	for _, link := range [...]layers.LinkType{
		layers.LinkTypeEthernet, layers.LinkTypeLinuxSLL, layers.LinkTypeLinuxSLL2, layers.LinkTypeRaw,
	} {
		packet, _ := stripLink(link, data) // nil after an error, which parseIP refuses
		d, err := parseIP(packet)
		if err != nil || d.protocol != layers.IPProtocolSCTP || d.isFragment() {
			continue
		}
		messages = nil
		receiver := newSCTPReceiver(func(int, error) {})
		if receiver.receive(frame{}, d, func(m Message) { messages = append(messages, m) }) == nil {
			return messages, true
		}
	}
	return nil, false
}
