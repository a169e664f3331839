package puzzle

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
)

// Data holds the integers and integer arrays of a MiniZinc data file by name. An
// array of two dimensions is laid out row by row.
type Data map[string][]int

var comments = regexp.MustCompile(`%[^\n]*|/\*(?s:.*?)\*/`)

// Parse reads items such as "n = 3;" and "a = [|1, 2 | 3, 4|];".
func Parse(content []byte) (Data, error) {
	file, err := text.Decode("the data", content, limit.Budget{})
	if err != nil {
		return nil, err
	}
	data := Data{}
	for item := range strings.SplitSeq(comments.ReplaceAllString(file.Text, " "), ";") {
		if item = strings.TrimFunc(item, text.IsSpace); item == "" {
			continue
		}
		name, value, ok := strings.Cut(item, "=")
		if !ok {
			return nil, fmt.Errorf("%.20q is not of the form name = value", item)
		}
		name = strings.TrimFunc(name, text.IsSpace)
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

func isSeparator(r rune) bool { return text.IsSpace(r) || strings.ContainsRune("[]|,", r) }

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
