package state

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/keep"
	"rizzo2go/rt/state"
)

// Options say what to show.
type Options struct {
	Program *typed.Program // frozen, or nil
	Keys    []string       // to show instead of the first few
	All     bool           // every key and file, and whole values
}

// Without Options.All, only so much is shown.
const (
	fewItems   = 10
	shortValue = 200
)

type page struct {
	*keep.Contents
	Options
	w *bufio.Writer
}

// Show describes the folder.
func Show(w io.Writer, dir string, opts Options) error {
	contents, err := keep.Inspect(dir)
	if err != nil {
		return err
	}
	p := page{contents, opts, bufio.NewWriter(w)}
	shown, err := p.pick()
	if err != nil {
		return err
	}
	p.summary()
	for _, in := range shown {
		if err := p.instance(in); err != nil {
			return fmt.Errorf("cannot read the state in %s: key %q: %w", dir, in.Key, err)
		}
	}
	if more := len(p.Instances) - len(shown); more > 0 && len(p.Keys) == 0 {
		p.printf("\nand %s; --for KEY shows one, and --all every one\n", counted(more, "more key"))
	}
	if p.Program != nil {
		err = p.plan()
	}
	return cmp.Or(p.w.Flush(), err)
}

func (p page) printf(format string, args ...any) { fmt.Fprintf(p.w, format, args...) }

// pick gives the instances to show.
func (p page) pick() (shown []keep.Instance, err error) {
	slices.SortFunc(p.Instances, func(a, b keep.Instance) int { return cmp.Compare(a.Key, b.Key) })
	for _, key := range p.Keys {
		i, found := slices.BinarySearchFunc(p.Instances, key, func(in keep.Instance, key string) int { return cmp.Compare(in.Key, key) })
		if !found {
			return nil, fmt.Errorf("--for: the state has no key %q", key)
		}
		shown = append(shown, p.Instances[i])
	}
	if shown == nil {
		shown = p.Instances[:p.few(len(p.Instances))]
	}
	return shown, nil
}

func (p page) few(count int) int {
	if p.All {
		return count
	}
	return min(count, fewItems)
}

func (p page) summary() {
	row := func(name, format string, args ...any) { p.printf("%-10s%s\n", name, fmt.Sprintf(format, args...)) }
	row("saved by", "%s", printable(p.Host))
	if p.Key != "" {
		row("--key", "%s", printable(p.Key))
	}
	if p.Time != "" {
		row("--time", "%s", printable(p.Time))
	}
	row("size", "%s", counted(int(p.Size), "byte"))
	if p.Clock > 0 {
		row("clock", "%s", p.time(p.Clock))
	}
	if p.Keyed {
		row("keys", "%d", len(p.Instances))
	}
	if p.Held > 0 {
		row("held", "%s, for --lateness", counted(p.Held, "event"))
	}
	if p.Waiting > 0 {
		row("waiting", "%s of outputs, for a subscriber", counted(p.Waiting, "value"))
	}
	earlier := len(p.Files) - p.few(len(p.Files))
	if earlier > 0 {
		row("read", "%s, which --all lists", counted(earlier, "earlier file"))
	}
	for _, f := range p.Files[earlier:] {
		row("read", "%s of %s", counted(int(f.Read), "byte"), printable(f.Path))
	}
}

// longRun is further than a clock goes that counts from its own start, so a later time must count from 1970.
const longRun = 30 * 365 * 24 * 60 * 60 * 1000

func (p page) time(ms int64) string {
	if p.Time == "" && ms < longRun {
		return fmt.Sprint(ms, " ms")
	}
	return time.UnixMilli(ms).UTC().Format(time.RFC3339Nano)
}

func (p page) instance(in keep.Instance) error {
	s, err := p.Catalogue.Inspect(in.State)
	if err != nil {
		return err
	}
	if p.printf("\n"); p.Keyed {
		p.printf("key %q: ", in.Key)
	}
	if p.printf("%s, %s", counted(int(in.Steps), "event"), counted(s.Signals, "signal")); s.Timers > 0 {
		p.printf(", %s, next at %s", counted(s.Timers, "timer"), p.time(s.Deadline))
	}
	p.printf("\n")
	for _, v := range s.Values {
		p.printf("  %s : %s", printable(v.Name), printable(v.Type))
		switch text := []rune(printable(string(v.JSON))); {
		case len(text) == 0 || strings.HasPrefix(string(v.JSON), `{"opaque":`):
		case len(text) > shortValue && !p.All:
			p.printf(" = %s...", string(text[:shortValue]))
		default:
			p.printf(" = %s", string(text))
		}
		p.printf("\n")
	}
	return nil
}

func (p page) plan() error {
	machine, err := interp.New(p.Program, interp.Options{})
	if err != nil {
		return err
	}
	switch plan := state.Compare(p.Catalogue, machine.Catalogue()); {
	case len(plan.Lost) > 0 && len(p.Instances) > 0:
		consent := "--upgrade"
		if p.OfGoAPI {
			consent = "WithUpgrade"
		}
		p.printf("\nThis program would lose part of the state, so it needs %s.\n%s\n", consent, plan)
	case plan.Same():
		p.printf("\nThis program would keep all of the state.\n")
	default:
		p.printf("\nThis program would go on, and lose nothing.\n%s\n", plan)
	}
	return nil
}

// printable keeps stored text from steering a terminal.
func printable(text string) string {
	var b strings.Builder
	for _, c := range text {
		if unicode.IsControl(c) {
			fmt.Fprintf(&b, `\u%04x`, c)
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
