package cli

import (
	"math"
	"runtime/debug"
)

// fitMemory sets the collector to the memory limit. Unless the user chose that
// limit, it is first lowered to fit a cap on the address space (ulimit -v), of
// which the Go runtime reserves over a gigabyte before any work is done.
func (a *app) fitMemory(chosen bool) {
	const (
		threads = 100 << 20 // address space for the threads that start later
		copies  = 4         // of its tables that a step can hold while they grow
	)
	heap := 2 * min(max(a.budget.Memory, 256<<20), math.MaxInt64/2)
	if room, capped := addressSpace(); capped {
		room = max(room-threads, 64<<20)
		if heap = min(heap, room/2); !chosen {
			a.budget.Memory = min(a.budget.Memory, room/copies&^(1<<20-1))
		}
	}
	debug.SetGCPercent(200) // tables are flat, and most runs are over before collecting pays
	debug.SetMemoryLimit(heap)
}
