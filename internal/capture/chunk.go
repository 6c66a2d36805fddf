package capture

import (
	"encoding/binary"
	"errors"
)

// Sizes from RFC 9260 and RFC 8260.
const (
	sctpHeaderSize  = 12
	chunkHeaderSize = 4
	dataHeaderSize  = 16
	ppidSize        = 4
)

type chunkType uint8

const (
	chunkData            chunkType = 0
	chunkInit            chunkType = 1
	chunkInitAck         chunkType = 2
	chunkInterleavedData chunkType = 64
)

// The flags of DATA and I-DATA.
const (
	flagLast      = 1 << 0
	flagFirst     = 1 << 1
	flagUnordered = 1 << 2
)

var errMalformedChunk = errors.New("malformed SCTP chunk")

type chunk struct {
	kind  chunkType
	flags uint8
	value []byte
}

// cutChunk splits off the first chunk and its padding, if all of it is there.
func cutChunk(chunks []byte) (c chunk, rest []byte, ok bool) {
	if len(chunks) < chunkHeaderSize {
		return chunk{}, nil, false
	}
	length := int(binary.BigEndian.Uint16(chunks[2:]))
	if length < chunkHeaderSize || length > len(chunks) {
		return chunk{}, nil, false
	}
	padded := min((length+3)&^3, len(chunks))
	return chunk{chunkType(chunks[0]), chunks[1], chunks[chunkHeaderSize:length]}, chunks[padded:], true
}

// userData is what DATA and I-DATA chunks have in common.
type userData struct {
	tsn                    uint32
	stream                 uint16
	message                uint32 // its number in the stream
	position               uint32 // one more than in the fragment before
	first, last, unordered bool
	// payload starts with the PPID in the first fragment, and only there, so
	// that a reassembled message starts with it too.
	payload []byte
}

func (c chunk) userData() (userData, error) {
	ppidOffset := 8
	if c.kind == chunkInterleavedData {
		ppidOffset = 12
	}
	if len(c.value) <= ppidOffset+ppidSize {
		return userData{}, errMalformedChunk
	}
	u := userData{
		tsn:       binary.BigEndian.Uint32(c.value),
		stream:    binary.BigEndian.Uint16(c.value[4:]),
		first:     c.flags&flagFirst != 0,
		last:      c.flags&flagLast != 0,
		unordered: c.flags&flagUnordered != 0,
		payload:   c.value[ppidOffset:],
	}
	if !u.first {
		u.payload = u.payload[ppidSize:]
	}

	if c.kind == chunkInterleavedData {
		u.message = binary.BigEndian.Uint32(c.value[8:])
		if !u.first { // the fragment's number takes the place of the PPID
			u.position = binary.BigEndian.Uint32(c.value[ppidOffset:])
		}
		return u, nil
	}
	u.position = u.tsn
	if !u.unordered { // else the sequence number means nothing
		u.message = uint32(binary.BigEndian.Uint16(c.value[6:]))
	}
	return u, nil
}
