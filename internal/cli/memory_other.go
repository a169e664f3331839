//go:build !linux

package cli

// addressSpace reports no cap: only Linux enforces one.
func addressSpace() (room int64, capped bool) { return 0, false }
