package cli

import (
	"math"
	"runtime/debug"
)

// fitMemory sets the collector to the memory limit. Unless the user chose them, that
// limit and the one on files are first lowered to fit a cap on the address space
// (ulimit -v), of which the Go runtime reserves over a gigabyte before any work is done.
func (a *app) fitMemory(chosen func(flag string) bool) {
	const (
		threads = 100 << 20 // address space for the threads that start later
		copies  = 4         // of its tables that a step can hold while they grow
		texts   = 16        // times its size that a file can take while it is decoded and read
	)
	heap := 2 * min(max(a.budget.Memory, 256<<20), math.MaxInt64/2)
	if room, capped := addressSpace(); capped {
		room = max(room-threads, 64<<20)
		if heap = min(heap, room/2); !chosen("max-memory") {
			a.budget.Memory = min(a.budget.Memory, room/copies&^(1<<20-1))
		}
		if !chosen("max-file-size") {
			a.budget.FileSize = min(a.budget.FileSize, room/texts&^(1<<20-1))
		}
	}
	debug.SetGCPercent(200) // tables are flat, and most runs are over before collecting pays
	debug.SetMemoryLimit(heap)
}
