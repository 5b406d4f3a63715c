package keep_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"rizzo2go/rt/internal/folder/faulty"
)

var forms = []struct{ name, args, header, layout, format string }{
	{"csv", "--print csv", "t,k,n\n", time.RFC3339, "%s,k%d,%d"},
	{"crlf", "", "t;k;n\r\n", "02/01/2006 15:04:05", "%s;k%d;%d,5\r"},
	{"json", "", "", time.RFC3339, "{\"t\": %q,\n \"k\": %d, \"n\": %d}"},
	{"array", "", "[\n", time.RFC3339, `{"t":%q,"k":%d,"n":%d},`},
	{"syslog", `--year 2023 --pattern ^(?<t>.{15})\s(?<k>\d)\s(?<n>[0-6])$`, "", time.Stamp, "%s %d %d"},
}

// TestPartsPrintWhatTheWholeDoes compares with a run that has no state. Only the last part is drained.
func TestPartsPrintWhatTheWholeDoes(t *testing.T) {
	j, chance := newJob(t, alarm), rand.New(rand.NewPCG(1, 2))
	for _, form := range forms {
		for _, flags := range []string{"", "--key k --lateness 1s", "--key k --lateness 4s --expire 2s"} {
			flags += " --time t " + form.args
			lines := rows(chance, 60, 4, form.layout, form.format)
			lines[20] = strings.Replace(strings.Replace(lines[20], "2023", "2033", 1), "2024", "2034", 1) // not to be believed
			want, messages, status := j.plain("- --drain 5s "+flags, form.header+strings.Join(lines, ""))
			if status != 0 || strings.Count(want, "\n") < 40 {
				t.Fatal(want, messages)
			}
			cuts := []int{0, 1 + chance.IntN(19), 25 + chance.IntN(15), 40 + chance.IntN(20), 60}
			for _, way := range []string{"stdin", "files", "growing"} {
				j.disk = new(faulty.Disk)
				got, args := "", ""
				for i, end := range cuts[1:] {
					part := form.header + strings.Join(lines[cuts[i]:end], "")
					switch args = "-"; way {
					case "files":
						args = fmt.Sprint("part", i)
						write(t, args, part)
					case "growing":
						args = "all"
						write(t, args, form.header+strings.Join(lines[:end], ""))
					}
					if args += " --commit-every 7 " + flags; end == len(lines) {
						args += " --drain 5s"
					}
					out, messages, status := j.run(args, part)
					if got += out; status != 0 {
						t.Errorf("%s, %s, %s: %s", form.name, way, args, messages)
					}
				}
				again, _, _ := j.run(args, "")
				if got += again; got != want {
					t.Fatalf("%s, %s, %s, cut at %v gives\n%s\nwant\n%s", form.name, way, flags, cuts, got, want)
				}
			}
		}
	}
}

func TestJSONMayBeCutAtAnyByte(t *testing.T) {
	j := newJob(t, adder)
	const all = "[\n {\"n\": 1},\n {\n  \"n\": 20\n }, {\"n\":300}\n]\n"
	for size := 6; size < len(all); size++ {
		j.disk = new(faulty.Disk)
		write(t, "a.json", all[:size])
		first, messages, status := j.run("a.json --print values", "")
		write(t, "a.json", all)
		if second, more, _ := j.run("a.json --print values", ""); first+second != "0\n1\n21\n321\n" || status != 0 || more != "" {
			t.Errorf("cut after %q, it gives %q, %q, and then %q, %q", all[:size], first, messages, second, more)
		}
	}
}

func TestLastLineWithoutAnEnd(t *testing.T) {
	j := newJob(t, adder)
	for _, c := range []struct {
		text, want, message string
		status              int
	}{
		{"k,n\na,1\nb", "0 1", "a.csv:3:1: note: the file ends in the middle of this record", 0},
		{"k,n\na,1\nb,2", "3", "", 0},
		{"k,n\na,1\nb,2", "", "", 0},
		{"k,n\na,1\nb,2\nc,4", "7", "", 0},
		{"k,n\na,1\nb,2\nc,40\nd,8\n", "15", "a.csv:4:4: error: an earlier run found the file ending here", 1},
		{"k,n\na,1\nb,2\nc,40\nd,8\ne,x\n", "", "a.csv:6:3: error", 1},
		{"k,n\na,1\nb,2\nc,40\nd,8\ne,x\n", "", "", 0},
	} {
		write(t, "a.csv", c.text)
		j.expect("a.csv --print values", "", c.want, c.message, c.status)
	}
}

func TestFilesAreKnownByContent(t *testing.T) {
	j := newJob(t, adder)
	const flags = " --print values"
	write(t, "log", "n\n1\n")
	j.expect("log"+flags, "", "0 1", "", 0)

	write(t, "log.1", "n\n1\n2\n")
	write(t, "log", "n\n4\n")
	j.expect("log"+flags, "", "5", "log: note: this is not what was read under its name before", 0)
	j.expect("log.1 log"+flags, "", "7", "log.1: note: this was read as log", 0)

	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte("n\n1\n2\n")); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	write(t, "log.2.gz", packed.String())
	write(t, "log.1", "n\n4\n8\n")
	write(t, "log", "")
	j.expect("log.2.gz log.1 log"+flags, "", "15", "log.2.gz: note: this was read as log.1", 0)

	write(t, "twin", "n\n4\n8\n")
	j.expect("./log.1 twin twin"+flags, "", "19 27 31 39", "", 0)
	j.expect("./log.1 twin twin"+flags, "", "", "", 0)
	write(t, "twin", "n\n5\n8\n")
	j.expect("twin"+flags, "", "44 52", "read from its start", 0)
}

func TestOldFilesAreForgotten(t *testing.T) {
	j := newJob(t, adder)
	var names []string
	for i := range 1100 {
		names = append(names, fmt.Sprint(i, ".csv"))
		write(t, names[i], "n\n1\n")
	}
	j.run(strings.Join(names, " "), "")
	j.expect(strings.Join(names, " "), "", "", "", 0)
	j.expect("0.csv", "", "", "", 0)
	if count := len(j.stored().Events); count != 1001 {
		t.Errorf("the folder remembers %d files", count)
	}
}

func TestOutAndRecordGoOn(t *testing.T) {
	j := newJob(t, alarm)
	const flags = "- --time t --time-format unix --key k --only sum --print csv --record record --out "
	write(t, "a.csv", "stale")
	j.expect(flags+"a.csv", "t,k,n\n1,a,1\n", "", "", 0)
	j.expect(flags+"b.csv", "t,k,n\n2,a,2\n", "", "", 0)
	j.expect(flags+"a.csv", "t,k,n\n3,a,4\n", "", "", 0)
	if err := os.Rename("b.csv", "b.old"); err != nil {
		t.Fatal(err)
	}
	j.expect(flags+"b.csv", "t,k,n\n4,a,8\n", "", "", 0)
	const header = "sum.1,sum.2\n"
	replay, _, _ := j.plain("record --only sum --print csv", "")
	got := []string{read(t, "a.csv"), read(t, "b.old"), read(t, "b.csv"), replay}
	if want := []string{
		header + "1.0,1000\n7.0,3000\n", header + "3.0,2000\n", header + "15.0,4000\n", header + "1.0,1000\n3.0,2000\n7.0,3000\n15.0,4000\n",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHeldEvents(t *testing.T) {
	j := newJob(t, alarm)
	const flags = "- --time t --time-format unix --only sum --print values "
	j.expect(flags+"--lateness 5s", "t,n\n9,1\n8,2\n", "", "--lateness holds 2 events for the next run", 0)
	j.source = strings.ReplaceAll(adder, "Int", "String")
	j.source = strings.NewReplacer("(+) 0", `(++) ""`).Replace(j.source)
	j.expect("- --time t --upgrade", "", "", "the event at stdin:2 for --lateness, and it does not fit", 1)
	j.source = alarm
	j.expect(flags+"--lateness 1s", "", "[2.0,8000]", "holds 1 event", 0)
	j.expect(flags+"--lateness 1s --drain 0s", "", "[3.0,9000]", "", 0)
	j.expect(flags+"--drain 1m", "", "", "", 0)
	j.expect(flags, "t,n\n20,4\n", "[7.0,69000]", "an earlier run had moved the clock on", 0)
	if c := j.stored(); len(c.Events) != 0 {
		t.Errorf("%d events are still stored", len(c.Events))
	}
}

func TestDrainCountsFromTheLastInput(t *testing.T) {
	for _, file := range []string{"", "-"} {
		j := newJob(t, alarm)
		flags := file + " --clock virtual --only quiet --print values --drain "
		j.expect(flags+"2s", `{"chan":"n","value":1}`, "", "", 0)
		j.expect(flags+"2s", "", "", "", 0)
		j.expect(flags+"3s", "", "[1.0,3000]", "", 0)
		j.expect(flags+"3s", `{"chan":"n","value":1}`, "[2.0,6000]", "", 0)
	}
}

func TestChannelNumbersGoOn(t *testing.T) {
	j := newJob(t, `
input more : Chan 1

cell : 1 -> Chan Int * Sig Int
cell _ =
  let k = chan in
  (k, 0 :: Signal.events k)

main = scanAwait (\cells _ -> cells ++ [cell ()]) [] (Signal.events more)
`)
	j.expect("--print values", `{"chan":"more"}`, `[] [[{"chan":1},0]]`, "", 0)
	j.expect("--print values", `{"chan":1,"value":5}`+"\n"+`{"chan":"more"}`, `[[{"chan":1},5]] [[{"chan":1},5],[{"chan":2},0]]`, "", 0)
}

func TestUpgradeOfEveryKeyOrNone(t *testing.T) {
	j := newJob(t, adder)
	const flags = "- --key k --print values "
	j.expect(flags, "k,n\nc,1\na,2\nb,-3\n", "0 1 0 2 0 -3", "", 0)
	_, _, before := j.disk.Counts()
	carried := "input n : Chan %[1]s\nmain : Sig %[1]s\nmain = scanAwait (*) (Maybe.withDefault 1 (State.before \"main\")) (Signal.events n)\n"
	j.source = fmt.Sprintf(carried, "Nat")
	j.expect(flags+"--upgrade", "k,n\na,5\n", "", `key "b": cannot go on from the state in s`, 1)
	if _, _, after := j.disk.Counts(); after != before {
		t.Errorf("an upgrade that failed wrote %d bytes", after-before)
	}
	j.source = fmt.Sprintf(carried, "Int")
	j.expect(flags+"--upgrade", "k,n\na,5\n", "2 -3 1 10", "the old one is in", 0)
	j.source += "output count : Sig Int\ncount = scanAwait (\\c _ -> c + 1) 100 (Signal.events n)\n"
	j.expect(flags, "k,n\nb,2\n", "100 100 100 -6 101", "", 0)
	j.expect(flags, "k,n\nc,7\n", "7 101", "", 0)
}

func TestCommitCostsWhatChanged(t *testing.T) {
	cost := func(keys, changed int) int64 {
		j := newJob(t, adder)
		input := func(count int) string {
			text := "k,n\n"
			for i := range count {
				text += fmt.Sprintf("%04d,1\n", i)
			}
			return text
		}
		const flags = "--key k --out out --commit-every 100000 "
		write(t, "all.csv", input(keys))
		write(t, "some.csv", input(changed)+"\n")
		j.expect(flags+"all.csv", "", "", "", 0)
		_, _, before := j.disk.Counts()
		j.expect(flags+"some.csv", "", "", "", 0)
		_, _, after := j.disk.Counts()
		return after - before
	}
	few, amongMany, many := cost(100, 10), cost(2000, 10), cost(2000, 1000)
	if amongMany > few+32 || many < 10*few || many > 100*few {
		t.Errorf("10 of 100 keys cost %d bytes, 10 of 2000 cost %d, and 1000 of them %d", few, amongMany, many)
	}
}
