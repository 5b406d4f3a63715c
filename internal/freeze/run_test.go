package freeze_test

import (
	"io/fs"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/freeze"
	"rizzo2go/internal/interp"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/wire"
	"rizzo2go/typecheck"
)

// A run is an interpreted instance of a frozen program.
type run struct {
	testing.TB
	*interp.Machine
	inputs  []jsonl.Input
	numbers jsonl.Numbers
}

func prepare(t testing.TB, source string) *run {
	t.Helper()
	result := typecheck.Load("main.rizzo", typecheck.Config{Runnable: true, ReadFile: func(path string) ([]byte, error) {
		if path != "main.rizzo" {
			return nil, fs.ErrNotExist
		}
		return []byte(source), nil
	}})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	frozen, err := freeze.Program(result.Program)
	if err != nil {
		t.Fatal(err)
	}
	m, err := interp.New(frozen, interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &run{TB: t, Machine: m}
}

func (r *run) must(err error) {
	if r.Helper(); err != nil {
		r.Fatal(err)
	}
}

func (r *run) start() *run {
	var err error
	r.inputs, err = r.Start()
	r.must(err)
	r.value()
	return r
}

func (r *run) value() string { return string(r.AppendValue(nil, &r.numbers)) }

func (r *run) save() []byte { return r.AppendState(nil, &r.numbers) }

// send gives each of the values, which are separated by spaces, to the first input.
func (r *run) send(values string) *run {
	for _, value := range strings.Fields(values) {
		var reader wire.Reader
		reader.Reset([]byte(value))
		r.inputs[0].Channel.Read(&reader)
		r.must(reader.End())
		r.must(r.inputs[0].Channel.Send())
		r.value()
	}
	return r
}

func (r *run) takeOver(old *run) (err error) {
	r.inputs, err = r.Restore(state.Compare(old.Catalogue(), r.Catalogue()), old.save(), &r.numbers)
	return err
}
