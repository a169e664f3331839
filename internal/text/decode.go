// Package text reads files however they were saved, and points at places in them.
package text

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/automata/automata/limit"
)

// Read returns all of r, unless that is more than the budget allows a file.
func Read(name string, r io.Reader, b limit.Budget) ([]byte, error) {
	var buffer bytes.Buffer
	most := min(b.Max(limit.FileSize), 1<<62) + 1
	if f, ok := r.(*os.File); ok { // so that a large file is not copied as the buffer grows
		if info, err := f.Stat(); err == nil {
			buffer.Grow(int(min(info.Size(), most)) + bytes.MinRead)
		}
	}
	if _, err := buffer.ReadFrom(io.LimitReader(r, most)); err != nil {
		return nil, err
	}
	if err := b.Check(limit.FileSize, int64(buffer.Len()), name); err != nil {
		return nil, err
	}
	return buffer.Bytes(), nil
}

// ReadFile is [Read] for the file at a path.
func ReadFile(path string, b limit.Budget) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	return Read(path, f, b)
}

// A File is decoded text: UTF-8 with composed accents, lines that end in "\n"
// alone, and no byte-order mark.
type File struct {
	Name, Text string
}

// Decode reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. It
// takes anything else for Windows-1252, which includes Latin-1.
func Decode(name string, data []byte, b limit.Budget) (*File, error) {
	if err := b.Check(limit.FileSize, int64(len(data)), name); err != nil {
		return nil, err
	}
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil || len(data)%2 != 0 || bytes.ContainsRune(decoded, utf8.RuneError) {
			return nil, fmt.Errorf("%s: looks like UTF-16 or UTF-32, but is cut short or damaged", name)
		}
		data = decoded
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, fmt.Errorf("%s: is not a text file: it holds a zero byte", name)
	}
	if !utf8.Valid(data) {
		if at, mixed := mixedEncoding(data); mixed {
			line := 1 + bytes.Count(data[:at], []byte("\n"))
			return nil, fmt.Errorf("%s:%d: this line is not UTF-8, though other text in the file is; save the whole file as UTF-8", name, line)
		}
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // every byte has a meaning
	}
	s := strings.TrimSuffix(strings.TrimLeft(string(data), "\ufeff"), "\x1a")
	for _, ending := range []string{"\r\r\n", "\r\n", "\r", "\u2028", "\u0085"} {
		s = strings.ReplaceAll(s, ending, "\n") // which copies nothing if there is none
	}
	return &File{name, norm.NFC.String(s)}, nil
}

func wideEncoding(data []byte) encoding.Encoding {
	var zeros [4]int // among the first bytes, by place
	head := data[:min(len(data), 400)]
	for i, c := range head {
		if c == 0 {
			zeros[i%4]++
		}
	}
	even, odd, most := zeros[0]+zeros[2], zeros[1]+zeros[3], len(head)/5
	switch s := string(head); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"), zeros[0] == 0 && min(zeros[2], zeros[3]) > most:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"), zeros[3] == 0 && min(zeros[0], zeros[1]) > most:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe"), odd > most && even < odd/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(s, "\xfe\xff"), even > most && odd < even/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mixedEncoding reports whether data that is not UTF-8 is so in good part, and
// where its first stray byte is. Windows-1252 looks like UTF-8 only by rare chance.
func mixedEncoding(data []byte) (first int, mixed bool) {
	good, stray := 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			if stray++; stray == 1 {
				first = i
			}
		} else if size > 1 {
			good++
		}
		i += size
	}
	return first, 8*good >= stray
}
