package jsonl

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"rizzo2go/rt/internal/text"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	cleanEvents = `{"chan":"add","value":5}` + "\n\n" + `{"value":"é😀","chan":"say"}` + "\n" + `{"chan":2,"value":1}` + "\n" + `{"chan":"reset"}` + "\n"
	cleanOutput = `{"step":0,"value":0}` + "\n" + `{"step":1,"value":5}` + "\n" + `{"step":2,"value":11}` + "\n" + `{"step":4,"value":0}` + "\n"
)

func TestStreamsAsPeopleSaveThem(t *testing.T) {
	crlf := strings.ReplaceAll(cleanEvents, "\n", "\r\n")
	forms := map[string]string{
		"clean": cleanEvents, "CRLF": crlf, "CR": strings.ReplaceAll(cleanEvents, "\n", "\r"),
		"no final newline": strings.TrimSpace(cleanEvents), "marks": "\ufeff" + strings.ReplaceAll(cleanEvents, "\n", "\n\ufeff"),
	}
	for name, encode := range map[string]func(string) (string, error){
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16LE, no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String,
		"UTF-16BE, no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String,
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String,
		"UTF-32BE":          utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewEncoder().String,
	} {
		forms[name], _ = encode(crlf)
	}
	for name, text := range forms {
		for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if out, messages, status := serveAll(new(adder), Options{}, in); out != cleanOutput || status != 0 {
				t.Errorf("%s: status %d\n%s%s", name, status, out, messages)
			}
		}
	}
}

type endless byte

func (e endless) Read(b []byte) (int, error) {
	return copy(b, bytes.Repeat([]byte{byte(e)}, len(b))), nil
}

func TestLineTooLong(t *testing.T) {
	in := io.MultiReader(io.LimitReader(endless('x'), maxLine+3*chunkSize), strings.NewReader("\n"+cleanEvents))
	out, messages, status := serveAll(new(adder), Options{}, in)
	if out != cleanOutput || messages != "line 1: error: the line is longer than 64 MiB\n" || status != 1 {
		t.Errorf("status %d\n%s%s", status, out, messages)
	}
}

type full struct{}

func (full) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestFailuresEndTheRun(t *testing.T) {
	var said transcript
	status := Serve(context.Background(), new(adder), Options{}, strings.NewReader(cleanEvents), full{}, &said)
	if status != 1 || said.String() != "error: cannot write the output: disk full\n" {
		t.Errorf("status %d: %s", status, &said)
	}
	out, messages, status := serveAll(new(adder), Options{}, io.MultiReader(strings.NewReader(cleanEvents), iotest.ErrReader(errors.New("gone"))))
	if status != 1 || out != cleanOutput || messages != "error: cannot read the input: gone\n" {
		t.Errorf("status %d\n%s%s", status, out, messages)
	}
	out, messages, status = serveAll(&adder{onStep: func() { panic("boom") }}, Options{}, strings.NewReader(cleanEvents))
	if status != 1 || out != `{"step":0,"value":0}`+"\n" || messages != "error: the program stopped: boom\n" {
		t.Errorf("status %d\n%s%s", status, out, messages)
	}
}

func TestNoAllocationsForAnEvent(t *testing.T) {
	const repeats = 20_000
	in := strings.Repeat(cleanEvents, repeats)
	allocations := testing.AllocsPerRun(1, func() {
		Serve(context.Background(), new(adder), Options{}, strings.NewReader(in), io.Discard, io.Discard)
	})
	if allocations > repeats/100 {
		t.Errorf("%v allocations for %d events", allocations, 4*repeats)
	}
}

func TestTypesArePacked(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var list packed
	var want []uint64
	for _, c := range []struct{ kinds, bits int }{{1, 0}, {2, 1}, {3, 2}, {16, 4}, {300, 16}} {
		for range 640 {
			want = append(want, random.Uint64N(uint64(c.kinds)))
			list.add(want[len(want)-1])
		}
		if got := len(list.words) * 64; got != c.bits*len(want) {
			t.Errorf("%d items of %d kinds take %d bits", len(want), c.kinds, got)
		}
		for i, v := range want {
			if got := list.at(int64(i)); got != v {
				t.Fatalf("item %d is %d, want %d", i, got, v)
			}
		}
	}
}

// FuzzEvents checks that any input is survived, however it is cut into reads, and that a bad line changes nothing.
func FuzzEvents(f *testing.F) {
	f.Add(cleanEvents)
	f.Add(`{"time":7}` + "\n" + `{"value":[1],"chan":1,"chan":"x"}` + "\r\n" + `{"chan":"add","value":1e`)
	f.Add("\xff\xfe{\x00=\xd8\n\x00")
	f.Fuzz(func(t *testing.T, in string) {
		opts := Options{Virtual: true}
		out, messages, status := serveAll(new(adder), opts, strings.NewReader(in))
		if status > 1 || (status == 1) != (messages != "") || strings.Contains("\n"+messages, "\nerror:") {
			t.Fatalf("status %d: %s", status, messages)
		}
		if again, said, _ := serveAll(new(adder), opts, iotest.OneByteReader(strings.NewReader(in))); again != out || said != messages {
			t.Fatalf("at once:\n%s%s\nbyte by byte:\n%s%s", out, messages, again, said)
		}
		if status == 1 && !strings.ContainsAny(in, "\r\n") && !strings.Contains(in, "[") &&
			string(new(text.Decoder).Decode(nil, []byte(in+"\n{"), true)) == in+"\n{" {
			if after, _, _ := serveAll(new(adder), opts, strings.NewReader(in+"\n"+cleanEvents)); after != cleanOutput {
				t.Fatalf("after the bad line:\n%s", after)
			}
		}
	})
}

func BenchmarkServe(b *testing.B) {
	in := strings.Repeat(`{"chan":"add","value":12345}`+"\n", b.N)
	b.ResetTimer()
	Serve(context.Background(), new(adder), Options{}, strings.NewReader(in), io.Discard, io.Discard)
}
