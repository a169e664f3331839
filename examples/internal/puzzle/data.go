package puzzle

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Data holds the integers and integer arrays of a MiniZinc data file by name. An
// array of two dimensions is laid out row by row.
type Data map[string][]int

var comments = regexp.MustCompile(`%[^\r\n]*|/\*(?s:.*?)\*/`)

// Parse reads items such as "n = 3;" and "a = [|1, 2 | 3, 4|];".
func Parse(file []byte) (Data, error) {
	file, _, err := transform.Bytes(xunicode.BOMOverride(encoding.Nop.NewDecoder()), file)
	if err != nil {
		return nil, err
	}
	data := Data{}
	for item := range strings.SplitSeq(comments.ReplaceAllString(string(file), " "), ";") {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		name, value, ok := strings.Cut(item, "=")
		if !ok {
			return nil, fmt.Errorf("%.20q is not of the form name = value", item)
		}
		name = strings.TrimSpace(name)
		if _, ok := data[name]; ok {
			return nil, fmt.Errorf("%.20q is given twice", name)
		}
		numbers := []int{}
		for field := range strings.FieldsFuncSeq(value, isSeparator) {
			n, err := strconv.ParseInt(field, 10, 32)
			if err != nil {
				return nil, fmt.Errorf("%.20q: element %d is %.20q, not a 32-bit integer", name, len(numbers)+1, field)
			}
			numbers = append(numbers, int(n))
		}
		data[name] = numbers
	}
	return data, nil
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("[]|,", r) }

// Array returns the array with the given name, which must have n elements.
func (d Data) Array(name string, n int) ([]int, error) {
	numbers, ok := d[name]
	if !ok {
		return nil, fmt.Errorf("%s is missing", name)
	}
	if len(numbers) != n {
		return nil, fmt.Errorf("%s has %d numbers, not %d", name, len(numbers), n)
	}
	return numbers, nil
}

// Int returns the integer with the given name, which must be from 1 to most.
func (d Data) Int(name string, most int) (int, error) {
	numbers, err := d.Array(name, 1)
	if err != nil {
		return 0, err
	}
	if numbers[0] < 1 || numbers[0] > most {
		return 0, fmt.Errorf("%s is %d, not from 1 to %d", name, numbers[0], most)
	}
	return numbers[0], nil
}
