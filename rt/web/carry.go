package web

import (
	"encoding/hex"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
)

// A carrier takes tabs from one build of a program to the next. It is an interface so that other builds link none of it.
type carrier interface {
	// start takes the place of Instance.Start. The page had the instance with the id earlier, if any.
	start(h *Handler, t *tab, earlier string, opt host.Option) error
	// save is called as the process ends.
	save(h *Handler)
}

// MainCarrying is Main for the build that "rizzo2go serve" makes. Its second argument is durable.Carry.
func MainCarrying(p Program, carry func(*host.Instance, host.Program, func() rt.State, []byte, ...host.Option) (func() ([]byte, error), []string, error)) {
	c := &folderCarrier{carry: carry}
	flag.StringVar(&c.dir, "carry", ".", "the `folder` in which tabs are left for the next build")
	run(p, c)
}

type folderCarrier struct {
	dir   string
	carry func(*host.Instance, host.Program, func() rt.State, []byte, ...host.Option) (snapshot func() ([]byte, error), lost []string, err error)
}

// path keeps an id, which a page may have made up, from naming any other file.
func (c *folderCarrier) path(id string) string {
	return filepath.Join(c.dir, hex.EncodeToString([]byte(id))+".tab")
}

func (c *folderCarrier) start(h *Handler, t *tab, earlier string, opt host.Option) error {
	stored, err := os.ReadFile(c.path(earlier))
	if err != nil {
		stored = nil
	}
	_ = os.Remove(c.path(earlier)) // most pages have none
	snapshot, lost, err := c.carry(&t.instance, h.program.Host, h.program.State, stored, opt)
	if stored != nil {
		switch t.news = "The program has changed, and has kept its state."; {
		case err != nil:
			fmt.Fprintln(os.Stderr, "note: a page starts afresh:", err)
			t.news, t.instance = "The program has started afresh, and the terminal shows why.", host.Instance{}
			snapshot, _, err = c.carry(&t.instance, h.program.Host, h.program.State, nil, opt)
		case len(lost) > 0:
			fmt.Fprintln(os.Stderr, "reset:", strings.Join(lost, ", "))
			t.news = "The program has changed. Reset: " + strings.Join(lost, ", ") + "."
		}
	}
	if err != nil {
		t.instance.Stop(err)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	t.snapshot = snapshot
	return err
}

// save takes the tabs side by side, since one may be stuck in a step.
func (c *folderCarrier) save(h *Handler) {
	var saving sync.WaitGroup
	defer saving.Wait()
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, t := range h.tabs {
		if snapshot := t.snapshot; snapshot != nil {
			saving.Add(1)
			go func() {
				defer saving.Done()
				data, err := snapshot()
				if err == nil {
					err = os.WriteFile(c.path(t.id), data, 0o600)
				}
				if err != nil {
					fmt.Fprintln(os.Stderr, "note: a page will start afresh:", err)
				}
			}()
		}
	}
}
