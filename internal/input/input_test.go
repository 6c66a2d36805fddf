package input

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// results lists each PDU as its line and hex, or as its error.
func results(r io.Reader) []string {
	var out []string
	for pdu, err := range PDUs(r) {
		if err != nil {
			out = append(out, err.Error())
		} else {
			out = append(out, fmt.Sprintf("%d %x", pdu.Line, pdu.Bytes))
		}
	}
	return out
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

// spellings all hold the octets 00 0d 05 ab.
var spellings = map[string]string{
	"lower case":         "000d05ab",
	"upper case":         "000D05AB\n",
	"spaces and tabs":    " 00 0d\t05  ab ",
	"groups":             "000d 05ab",
	"groups set apart":   "000d  05ab",
	"uneven groups":      "000d 05 ab # header, then octets",
	"colons":             "00:0d:05:ab",
	"colons and spaces":  "00: 0d: 05: ab",
	"commas":             "00,0d,05,ab,",
	"one prefix":         "0x000d05ab",
	"a prefix each":      "0x00, 0X0D, 0x5, 0xab",
	"joined prefixes":    "0x000x0d0x050xab",
	"escapes":            `\x00\x0d\x05\xAB`,
	"quoted escapes":     `"\x00\x0d\x05\xab"`,
	"continued escapes":  "\"\\x00\\x0d\" \\\n\"\\x05\\xab\"",
	"quotes":             `'000d05ab',`,
	"curly quotes":       "“000d05ab”",
	"Python bytes":       `b'\x00\r\x05\xab'`,
	"Go string":          "const pdu = \"000d\" +\n\t\"05ab\"",
	"C string":           "char pdu[] =\n\"\\x00\\x0d\"\n\"\\x05\\xab\";",
	"bare array":         "{0, 0xd, 0x5, 0xab}",
	"list":               "[0x00, 0x0d, 0x05, 0xab]",
	"Go array":           "want := []byte{\n\t0x0, 0xd, // header {\n\n\t0x5, 0xab,\n}",
	"decimal Go array":   "[]byte{0, 13, 5, 171}",
	"C array":            "uint8_t pdu[] =\n{\n0x00, 0x0d, /* two,\nlines } */ 0x05,\n0xab\n};",
	"Wireshark array":    "/* Frame (4 bytes) */\nstatic const unsigned char pkt1[4] = {\n0x00, 0x0d, /* .\" */\n0x05, 0xab /* .. */\n};",
	"xxd array":          "unsigned char pdu[] = {\n  0x00, 0x0d, 0x05, 0xab\n};\nunsigned int pdu_len = 4;",
	"Wireshark dump":     "0000   00 0d 05 ab                                       ....",
	"dump without text":  "0000   00 0d 05 ab",
	"xxd":                "00000000: 000d 05ab                                ....",
	"hexdump":            "00000000  00 0d 05 ab                                       |....|\n00000004",
	"od":                 "000000 00 0d 05 ab\n000004",
	"tcpdump":            "\t0x0000:  000d 05ab                                ....",
	"comments":           "# it's a PDU\n\n000d05ab # this one\n// done",
	"colours":            "\x1b[1;31m000d\x1b[0m05ab",
	"Markdown":           "```text\n000d05ab\n```\n",
	"no-break spaces":    "00\u00a00d\u202f05\u200bab",
	"Latin-1":            "# caf\xe9\n00\xa00d 05 ab",
	"byte-order mark":    "\ufeff000d05ab\r\n",
	"DOS end of file":    "000d05ab\r\n\x1a",
	"UTF-16LE":           inUTF16("000d05ab\r\n", binary.LittleEndian),
	"UTF-16BE":           inUTF16("\r\n000d05ab\r\n", binary.BigEndian),
	"UTF-16LE with mark": inUTF16("\ufeff# 切换\r\n000d05ab", binary.LittleEndian),
	"UTF-16BE with mark": inUTF16("\ufeff000d05ab", binary.BigEndian),
	"binary":             "\x00\x0d\x05\xab",
}

func TestSpellingsAgree(t *testing.T) {
	for name, text := range spellings {
		t.Run(name, func(t *testing.T) {
			for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
				var got []string
				for pdu, err := range PDUs(r) {
					require.NoError(t, err)
					got = append(got, hex.EncodeToString(pdu.Bytes))
				}
				assert.Equal(t, []string{"000d05ab"}, got)
			}
		})
	}
}

func TestLinesAreCounted(t *testing.T) {
	for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
		text := strings.Join([]string{"01", "", "# two", "{0x02,", "0x03}", "0000  04", "0000  05", "0607"}, lineBreak)
		assert.Equal(t, []string{"1 01", "4 0203", "6 04", "7 05", "8 0607"}, results(strings.NewReader(text)))
	}
}

func TestInputWithoutPDUs(t *testing.T) {
	for _, text := range []string{"", "\n", "\ufeff", " \r\n# nothing\r\n"} {
		assert.Empty(t, results(strings.NewReader(text)), "%q", text)
	}
}

func TestBadPDUGivesOneErrorAndReadingGoesOn(t *testing.T) {
	tests := map[string]string{
		"000d0":                  `line 1: odd number of hex digits (5) in "000d0"`,
		"0 13 5":                 `line 1: odd number of hex digits (1) in "0"`,
		"000g":                   `line 1: "g" is not a hex digit, in "000g"`,
		"\x1b[2J00":              `line 1: "\x1b" is not a hex digit, in "\x1b[2J00"`,
		"0011223344\x00":         `line 1: "\x00" is not a hex digit, in "11223344\x00"`,
		"AA0Fqw0=":               `line 1: "q" is not a hex digit, in "AA0Fqw0="`,
		"0x":                     `line 1: no digit follows 0x`,
		`""`:                     `line 1: no octets`,
		`"000d`:                  `line 1: the quote is not closed`,
		`\x00ab`:                 `line 1: "ab" does not start with an escape such as \x1f`,
		`"\x00 \x0d"`:            `line 1: " \\x0d" does not start with an escape such as \x1f`,
		`b'\x0'`:                 `line 1: "\\x0" does not start with an octet`,
		`000d\`:                  `line 1: nothing continues the line after "\\"`,
		"{0x00,\n0x100,\n0x01}":  `line 2: "0x100" is not an octet such as 0x1f`,
		"[0, 13]":                `line 1: "13" may be decimal or hex; write octets as in 0x1f`,
		"{0x00,":                 `line 1: the array is not closed`,
		"{0x00}, {0x01}":         `line 1: ", {0x01}" follows the array; give each PDU its own line`,
		"00 {0x01}":              `line 1: "{" is not a hex digit, in "{0x01}"`,
		"char a[3] = {0x00};":    `line 1: the array declares 3 octets but holds 1`,
		"0010  00 0d\n0012  05":  `line 1: the dump has offset 0x10 where 0x0 is due`,
		"0000  00\n0002  05":     `line 2: the dump has offset 0x2 where 0x1 is due`,
		"000000  00\n000002":     `line 2: the dump has offset 0x2 where 0x1 is due`,
		"0000  00\n0001  zz":     `line 2: "zz" is neither more octets nor the text of those before it`,
		"0000  61 63      ab":    `line 1: "ab" is neither more octets nor the text of those before it`,
		"0000  00 00\n*":         `line 2: no offset says how often the row repeats`,
		"00: 00\n*\nffffffff: 0": `line 3: offset 0xffffffff is too large for a PDU`,
		"0000000 0d00\n0000002":  `line 1: the byte order of this dump is unknown; make it with hexdump -C or xxd`,
		"000000 81 20":           `line 1: "000000" may be an offset or data; put two spaces after an offset, none after data`,
	}
	for text, want := range tests {
		next := fmt.Sprintf("%d 0102030405", strings.Count(text, "\n")+2)
		assert.Equal(t, []string{want, next}, results(strings.NewReader(text+"\n0102030405\n")))
	}
}

func TestErrorsThatEndTheInput(t *testing.T) {
	assert.Equal(t, []string{"1 01", "line 2: the comment is not closed"}, results(strings.NewReader("01\n/* open\n02\n")))
	assert.Equal(t, []string{"line 1: the text is in UTF-32; save it as UTF-8"}, results(strings.NewReader("\xff\xfe\x00\x000\x00\x00\x00")))

	broken := io.MultiReader(strings.NewReader("01\n02"), iotest.ErrReader(errors.New("disk failed")))
	assert.Equal(t, []string{"1 01", "line 2: disk failed"}, results(broken))

	zeros := readerFunc(func(p []byte) (int, error) { clear(p); return len(p), nil })
	assert.Equal(t, []string{"binary input of more than 16 MiB is not a PDU"}, results(zeros))
}

func TestDumps(t *testing.T) {
	tests := []struct{ name, dump, want string }{
		{"Wireshark text like hex", `
0000   00 23 2f 2a 30 31 32 33 34 35 36 37 38 39 61 62   .#/*0123456789ab
0010   61 62 20 63 64                                    ab cd`, "\x00#/*0123456789abab cd"},
		{"Wireshark text in halves", `
0000  30 31 32 33 34 35 36 37  38 39 61 62 63 64 65 66   01234567 89abcdef`, "0123456789abcdef"},
		{"xxd text like hex", `
00000000: 3031 3233 3435 3637 3839 6162 6364 6566  0123456789abcdef
00000010: 6265 6566                                beef`, "0123456789abcdefbeef"},
		{"collapsed spaces", `
0000 00 01 02 03 04 05 06 07 ........
0008 61 62 ab`, "\x00\x01\x02\x03\x04\x05\x06\x07ab"},
		{"octets like text", `
0000  33 33 33`, "333"},
		{"od's octal offsets", `
0000000 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66
0000020 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 00
*
0000060 30
0000061`, "0123456789abcdef0123456789abcde\x000123456789abcde\x000"},
		{"decimal offsets", `
00000000: 3031 3233 3435 3637 3839 6162 6364 6566  0123456789abcdef
00000016: 6265 6566                                beef`, "0123456789abcdefbeef"},
		{"hexdump repeats", `
00000000  7c 7c 7c 7c 7c 7c 7c 7c  7c 7c 7c 7c 7c 7c 7c 7c  ||||||||||||||||||
*
00000030  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|
*
00000050`, strings.Repeat("|", 48) + strings.Repeat("\x00", 32)},
	}
	for _, tt := range tests {
		assert.Equal(t, []string{fmt.Sprintf("2 %x", tt.want)}, results(strings.NewReader(tt.dump)), tt.name)
	}
}

func TestPartsOfAFrameAreSkipped(t *testing.T) {
	const dump = `Reassembled SCTP Message (1 byte):
0000  01                                                .
Frame (2 bytes):
0000  02 03                                             ..
Bitstring tvb (1 byte):
0000  03                                                .

0000  04                                                .`
	assert.Equal(t, []string{"2 01", "4 0203", "8 04"}, results(strings.NewReader(dump)))
}

func TestBinaryIsNotTakenForText(t *testing.T) {
	for _, pdu := range []string{
		"000a0015000003000a00020007005500020001000f40020140", // starts like a UTF-16 line break
		"200a000f000002000a40020007005540020001",             // starts like a blank line
		"400d000f000002000a40020007000f40020140",
		"0030",
		"00",
	} {
		octets, err := hex.DecodeString(pdu)
		require.NoError(t, err)
		assert.Equal(t, []string{"1 " + pdu}, results(iotest.OneByteReader(strings.NewReader(string(octets)))))
	}
}

func TestLongLine(t *testing.T) {
	const size = 1 << 20
	got := results(strings.NewReader(strings.Repeat("a5 ", size) + "\n01"))
	assert.Equal(t, []string{"1 " + strings.Repeat("a5", size), "2 01"}, got)
}

func TestLineIsYieldedBeforeTheNextIsRead(t *testing.T) {
	typed := []string{"01\n", "0203 04\r", "zz\n", "05\n"}
	reads := 0
	next, stop := iter.Pull2(PDUs(readerFunc(func(p []byte) (int, error) {
		reads++
		return copy(p, typed[reads-1]), nil
	})))
	defer stop()
	for i := range typed {
		pdu, _, _ := next()
		assert.Equal(t, i+1, pdu.Line)
		assert.Equal(t, i+1, reads)
	}
}

func TestText(t *testing.T) {
	const windows, want = "name: é😀\r\n\r\ncells:\r- 1\n", "name: é😀\n\ncells:\n- 1\n"
	for _, text := range []string{
		windows,
		"\ufeff" + windows,
		inUTF16(windows, binary.LittleEndian),
		inUTF16(windows, binary.BigEndian),
		inUTF16("\ufeff"+windows, binary.LittleEndian),
		inUTF16("\ufeff"+windows, binary.BigEndian),
	} {
		assert.NoError(t, iotest.TestReader(Text(strings.NewReader(text)), []byte(want)), "%q", text)
	}
}

func TestTextMarksBrokenUTF16(t *testing.T) {
	text, err := io.ReadAll(Text(strings.NewReader("\xff\xfe\x3d\xd8a\x00b")))
	require.NoError(t, err)
	assert.Equal(t, "\ufffda\ufffd", string(text))
}

func FuzzPDUs(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Add("000a400a0000010000000300\n0102\nFrame (1 byte):\n0000  00  .")
	f.Fuzz(func(t *testing.T, text string) {
		previous := 0
		for pdu, err := range Unwrap(PDUs(strings.NewReader(text))) {
			require.Greater(t, pdu.Line, previous)
			previous = pdu.Line
			require.Equal(t, err == nil, len(pdu.Bytes) > 0)
			if err != nil {
				require.False(t, strings.ContainsFunc(err.Error(), unicode.IsControl), "%q", err)
			}
		}
	})
}
