package puzzle

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParse(t *testing.T) {
	want := Data{"n": {3}, "a": {1, -2, 3, 4}}
	for _, file := range []string{
		"n = 3; a = [|1, -2 | 3, 4|];",
		"\ufeff% n = 4;\r\nn=3;\r\n/* a = 1;\r\n*/ a =\u00a0[1,-2,3,4,]",
		"\xff\xfen\x00=\x003\x00;\x00a\x00=\x001\x00,\x00-\x002\x00,\x003\x00,\x004\x00",
	} {
		if got, err := Parse([]byte(file)); err != nil || !cmp.Equal(got, want) {
			t.Errorf("Parse(%q) = %v, %v", file, got, err)
		}
	}
	for file, want := range map[string]string{
		"n 3;":         "name = value",
		"n = 1; n = 2": "given twice",
		"a = [1, x];":  `element 2 is "x"`,
	} {
		if _, err := Parse([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) gave %v, want an error with %q", file, err, want)
		}
	}
}
