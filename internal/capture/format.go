package capture

import (
	"bufio"
	"strings"
)

type format uint8

const (
	formatOther format = iota
	formatPcap
	formatPcapNG
	formatGzip
)

// magics holds the first octets of each format. Those of pcap vary with byte
// order and with the unit of time.
var magics = map[string]format{
	"\xa1\xb2\xc3\xd4": formatPcap,
	"\xd4\xc3\xb2\xa1": formatPcap,
	"\xa1\xb2\x3c\x4d": formatPcap,
	"\x4d\x3c\xb2\xa1": formatPcap,
	"\x0a\x0d\x0d\x0a": formatPcapNG,
	"\x1f\x8b\x08":     formatGzip,
}

// Detect reports whether r starts like a capture or a gzip file. It consumes
// nothing, and waits for at most four octets: only as many as it needs to tell.
func Detect(r *bufio.Reader) bool {
	f, _ := peekFormat(r) // whoever reads on meets the error again
	return f != formatOther
}

func peekFormat(r *bufio.Reader) (format, error) {
	for n := 1; ; n++ {
		start, err := r.Peek(n)
		if err != nil {
			return formatOther, err
		}
		if f, ok := magics[string(start)]; ok || !startsMagic(string(start)) {
			return f, nil
		}
	}
}

func startsMagic(start string) bool {
	for magic := range magics {
		if strings.HasPrefix(magic, start) {
			return true
		}
	}
	return false
}
