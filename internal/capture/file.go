package capture

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

var errFileCut = fmt.Errorf("%w: the file ends early", ErrTruncated)

// frame is one record of a capture file.
type frame struct {
	number int
	time   time.Time
	link   layers.LinkType
	data   []byte
}

// file reads the frames of a pcap or pcapng file.
type file struct {
	source gopacket.PacketDataSource
	linkOf func(gopacket.CaptureInfo) layers.LinkType
	gzip   *cutWatcher // nil unless the file is gzipped
	frames int
}

func openFile(r io.Reader) (*file, error) {
	in := bufio.NewReader(r)
	if f, _ := peekFormat(in); f != formatGzip {
		return openPlain(in)
	}
	unzipped, err := gzip.NewReader(in)
	if err != nil {
		return nil, asTruncation(err)
	}
	watched := &cutWatcher{r: unzipped}
	f, err := openPlain(bufio.NewReader(watched))
	if err != nil {
		return nil, err
	}
	f.gzip = watched
	return f, nil
}

// cutWatcher notes that a gzip stream ends early, which pcapgo takes for a
// proper end if it falls between two blocks.
type cutWatcher struct {
	r   io.Reader
	cut bool
}

func (w *cutWatcher) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		w.cut, err = true, io.EOF
	}
	return n, err
}

func openPlain(in *bufio.Reader) (*file, error) {
	switch f, err := peekFormat(in); {
	case err != nil:
		return nil, asTruncation(err)
	case f == formatPcap:
		return openPcap(in)
	case f == formatPcapNG:
		return openPcapNG(in)
	default:
		return nil, errors.New("neither pcap nor pcapng")
	}
}

func openPcap(r io.Reader) (*file, error) {
	source, err := pcapgo.NewReader(r)
	if err != nil {
		return nil, asTruncation(err)
	}
	return &file{source: source, linkOf: func(gopacket.CaptureInfo) layers.LinkType { return source.LinkType() }}, nil
}

func openPcapNG(r io.Reader) (*file, error) {
	source, err := pcapgo.NewNgReader(r, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	if err != nil {
		return nil, asTruncation(err)
	}
	return &file{source: source, linkOf: func(info gopacket.CaptureInfo) layers.LinkType {
		link, _ := info.AncillaryData[0].(layers.LinkType)
		return link
	}}, nil
}

// next returns io.EOF after the last frame. With any error, the frame has its number.
func (f *file) next() (next frame, err error) {
	f.frames++
	next.number = f.frames

	// Where int has 32 bits, pcapgo panics on an interface number of 2^31 or more.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("corrupt record: %v", cause)
		}
	}()
	data, info, err := f.source.ReadPacketData()
	switch {
	case errors.Is(err, io.EOF) && f.gzip != nil && f.gzip.cut:
		return next, errFileCut
	case errors.Is(err, io.EOF) && info.CaptureLength == 0: // else it ends just after a record's header
		return next, io.EOF
	case err != nil:
		return next, asTruncation(err)
	default:
		return frame{f.frames, info.Timestamp, f.linkOf(info), data}, nil
	}
}

func asTruncation(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errFileCut
	}
	return err
}
