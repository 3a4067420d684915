// Package text reads text as people save it: in any common encoding, with any
// line ends, and with any separator, quoting and padding between its fields.
package text

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	sniffLength   = 512
)

// decode turns UTF-16 and UTF-32 into UTF-8. Other text passes unchanged: all
// that the readers parse is ASCII, and String mends names one by one.
func decode(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(&stickyReader{r: r}, sniffLength)
	head, _ := buffered.Peek(sniffLength)
	if e := wideEncoding(head); e != nil {
		r = e.NewDecoder().Reader(buffered)
		return &stickyReader{r: r}
	}
	return buffered
}

func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	// Without a mark, UTF-16 shows in the zero half of every ASCII character.
	mostly := func(half int) bool { return zeros[half] > len(head)*3/8 && zeros[1-half] <= len(head)/32 }
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return nil
	}
}

// stickyReader repeats its first error, so that looking ahead cannot use it up.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

// String returns b as UTF-8, reading it as Windows-1252 if it is not that already.
func String(b []byte) string {
	if !utf8.Valid(b) {
		if decoded, err := charmap.Windows1252.NewDecoder().Bytes(b); err == nil {
			return string(decoded)
		}
	}
	return string(b)
}

// Trim removes padding: blanks, control characters and no-break spaces.
func Trim(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	for len(b) > 0 && b[len(b)-1] <= ' ' {
		b = b[:len(b)-1]
	}
	if len(b) > 0 && (b[0] >= utf8.RuneSelf || b[len(b)-1] >= utf8.RuneSelf) {
		return bytes.Trim([]byte(String(b)), " \t\u00a0\u202f\u200b"+byteOrderMark)
	}
	return b
}

// Bare strips a fixed-width line of what a spreadsheet puts around its one cell.
func Bare(line []byte) []byte {
	return bytes.TrimRight(bytes.TrimLeft(Trim(line), "\",;\t "), "\",;\t ")
}

// Words splits b at blanks and at any of the bytes in also, appending to words.
func Words(words [][]byte, b []byte, also string) [][]byte {
	start := -1
	for i, c := range b {
		gap := c <= ' '
		for j := range len(also) {
			gap = gap || c == also[j]
		}
		switch {
		case gap && start >= 0:
			words, start = append(words, b[start:i]), -1
		case !gap && start < 0:
			start = i
		}
	}
	if start >= 0 {
		words = append(words, b[start:])
	}
	return words
}

// Binary reports whether the first bytes of a file are not those of a text.
func Binary(head []byte) bool {
	controls := 0
	for _, c := range head {
		if c < '\t' || c > '\r' && c < 0x1a {
			controls++
		}
	}
	return controls > 2+len(head)/32 && wideEncoding(head) == nil
}
