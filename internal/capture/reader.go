package capture

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/gopacket/gopacket/layers"
)

// Messages yields the messages of a pcap or pcapng file, which may be gzipped,
// in the order in which they become whole. It skips other traffic and
// retransmissions.
//
// An error comes with a Message that holds only the Frame concerned. Reading
// goes on after a bad packet, and ends where the file itself is cut or corrupt.
func Messages(r io.Reader) iter.Seq2[Message, error] {
	return func(yield func(Message, error) bool) {
		file, err := openFile(r)
		if err != nil {
			yield(Message{}, fmt.Errorf("file header: %w", err))
			return
		}
		d := newDissector(yield)
		for !d.stopped {
			f, err := file.next()
			if err != nil {
				d.finish()
				if !errors.Is(err, io.EOF) {
					d.fail(f.number, err)
				}
				return
			}
			if err := d.dissect(f); err != nil {
				d.fail(f.number, err)
			}
		}
	}
}

// dissector turns frames into messages, and holds what spans several frames.
type dissector struct {
	yield        func(Message, error) bool
	stopped      bool
	unknownLinks map[layers.LinkType]bool
	ip           ipReceiver
	sctp         sctpReceiver
}

func newDissector(yield func(Message, error) bool) *dissector {
	d := &dissector{yield: yield, unknownLinks: map[layers.LinkType]bool{}}
	d.ip = newIPReceiver(d.fail)
	d.sctp = newSCTPReceiver(d.fail)
	return d
}

func (d *dissector) dissect(f frame) error {
	if f.link == linkTypeExportedPDU {
		m, wanted, err := exportedMessage(f)
		if wanted {
			d.emit(m, nil)
		}
		return err
	}
	packet, err := stripLink(f.link, f.data)
	if errors.Is(err, errUnknownLink) {
		if d.unknownLinks[f.link] {
			return nil // once is enough
		}
		d.unknownLinks[f.link] = true
	}
	if err != nil || packet == nil {
		return err
	}
	whole, isSCTP, err := d.ip.receive(f.number, packet)
	if err != nil || !isSCTP {
		return err
	}
	return d.sctp.receive(f, whole, func(m Message) { d.emit(m, nil) })
}

// finish reports the fragments that are left over.
func (d *dissector) finish() {
	d.ip.fragments.abandonAll()
	d.sctp.fragments.abandonAll()
}

func (d *dissector) fail(frame int, cause error) {
	d.emit(Message{Frame: frame}, fmt.Errorf("frame %d: %w", frame, cause))
}

func (d *dissector) emit(m Message, err error) {
	d.stopped = d.stopped || !d.yield(m, err)
}
