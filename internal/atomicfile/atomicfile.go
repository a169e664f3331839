// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

var pending struct {
	sync.Mutex
	names     map[string]bool
	abandoned bool
}

// Write gives fill a new file beside path, and moves it into place if fill
// succeeds. It follows symbolic links and keeps permissions. A device or a pipe
// cannot be replaced, so it is written directly.
func Write(path string, fill func(io.Writer) error) error { return named(path, write(path, fill)) }

// Check returns the error that Write would meet before it calls fill. It changes
// nothing, and does not open a device or a pipe, whose reader would notice.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil
	}
	enough := errors.New("nothing is to be written")
	if err := Write(path, func(io.Writer) error { return enough }); !errors.Is(err, enough) {
		return err
	}
	return nil
}

// named puts path in the place of the temporary name in an error.
func named(path string, err error) error {
	var failure *fs.PathError
	if errors.As(err, &failure) {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return err
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil {
		f, err := os.OpenFile(path, os.O_WRONLY, 0) // a file that is read-only stays as it is
		if err != nil {
			return err
		}
		if !old.Mode().IsRegular() {
			return errors.Join(copyTo(f, fill), f.Close())
		}
		_ = f.Close() // nothing was written
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	path = follow(path)
	name := filepath.Join(filepath.Dir(path), ".automata-"+rand.Text())
	f, err := create(name)
	if err != nil {
		return err
	}
	defer discard(name)
	if err = copyTo(f, fill); err == nil && old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return err
	}
	return os.Rename(name, path)
}

// follow returns where a symbolic link leads, even if nothing is there yet.
func follow(path string) string {
	for range 40 {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(dir, target)
		}
		path = target
	}
	return path
}

func copyTo(f *os.File, fill func(io.Writer) error) error {
	out := bufio.NewWriterSize(f, 1<<16)
	if err := fill(out); err != nil {
		return err
	}
	return out.Flush()
}

func create(name string) (*os.File, error) {
	pending.Lock()
	defer pending.Unlock()
	if pending.abandoned {
		return nil, fs.ErrClosed
	}
	if pending.names == nil {
		pending.names = map[string]bool{}
	}
	pending.names[name] = true
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func discard(name string) {
	pending.Lock()
	defer pending.Unlock()
	delete(pending.names, name)
	_ = os.Remove(name) // it is gone already if it was moved into place
}

// Abandon removes the files that are half written, and refuses new ones. It is for
// a process that is about to exit without waiting for its writers.
func Abandon() {
	pending.Lock()
	defer pending.Unlock()
	pending.abandoned = true
	for name := range pending.names {
		_ = os.Remove(name) // there is nobody left to tell
	}
}
