package cli

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// addressSpace returns how many more bytes the process may map, if that is capped.
func addressSpace() (room int64, capped bool) {
	var most syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &most) != nil || most.Cur > math.MaxInt64 {
		return 0, false
	}
	var pages int64
	status, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(status), &pages)
	}
	return int64(most.Cur) - pages*int64(os.Getpagesize()), err == nil
}
