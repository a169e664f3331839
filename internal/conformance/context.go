package conformance

import "context"

// EndAfter returns a context whose Err is nil so many times, and then
// [context.Canceled]. It cancels at the same place in every run.
func EndAfter(looks int) context.Context { return &countdown{context.Background(), looks} }

type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}
