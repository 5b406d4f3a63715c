package stream

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

var outputLine = regexp.MustCompile(`\{"step":\d+,"time":(\d+),(?:"key":"(\w+)",)?"output":"sum","value":(-?\d+)\}`)

// brief writes each line of output as TIME/KEY=SUM, with | between lines.
func brief(text string) string {
	return strings.ReplaceAll(outputLine.ReplaceAllString(text, "$1/$2=$3"), "\n", "|")
}

func TestTimeAndLimits(t *testing.T) {
	const year = "31536000000"
	for _, c := range []struct{ args, rows, want string }{
		{"", "5,a,0 3,a,0 9,a,0", `5/=0|5/=0|9/=0|note: 1 late event ran at the present time; the first is stdin:3, after stdin:2; --lateness=2ms*|status 0`},
		{"--late drop", "5,a,0 3,a,0 1,a,0", `5/=0|note: 2 late events dropped*--lateness=4ms*|status 0`},
		{"--late error", "5,a,0 3,a,0 9,a,0", `5/=0|stdin:3: error: the event is late*|9/=0|status 1`},
		{"--strict", "5,a,9 7,a,x 20,a,0", `5/=9|stdin:3:5: error: *|status 1`},
		{"--key k", "5,a,1 99,b,x 6,b,0", `5/a=1|stdin:3:6: error: *|6/a=1|6/b=0|status 1`},

		{"", "5,a,-1 " + year + ",a,0 7,a,0", `5/=-1|stdin:3: warning: the time 1971-01-01T00:00:00Z is far ahead*--max-gap=365d|5/=-1|7/=-1|status 0`},
		{"--late drop", "5,a,0 " + year + ",a,1 " + year + ",a,1 7,a,0 8,a,0", `5/=0|stdin:3: warning*|stdin:4: warning*|7/=0|8/=0|status 0`},
		{"", year + ",a,0 7,a,0 8,a,0", `stdin:2: warning*|7/=0|7/=0|8/=0|status 0`},
		{"", "5,a,-1 " + year + "0,a,0", `5/=-1|stdin:3: warning*|5/=-1|status 0`},
		{"", "5,a,9 " + year + ",a,0", `5/=9|14/=9|` + year + `/=9|status 0`},
		{"--max-gap 366d", "5,a,0 " + year + ",a,0 7,a,0", `5/=0|` + year + `/=0|` + year + `/=0|note: 1 late*|status 0`},
		{"--key k", "5,a,-1 6,b,9 1100005,b,0", `5/a=-1|6/b=9|15/b=9|error: key "a": the time at stdin:4 is 18m19.999s after*--max-gap=18m19.999s|status 1`},
		{"--max-gap 20m", "5,a,-1 1100005,b,0", `5/=-1|1100005/=-1|status 0`},

		{"--key k --max-keys 2", "1,a,0 2,b,0 3,a,0 4,c,0 5,a,0", `1/a=0|2/b=0|3/a=0|error: the key "c" is one more than the limit of 2*|status 1`},
		{"--key k --max-keys 2 --expire 2ms --stats", "1,a,0 2,b,0 3,a,0 4,c,0", `1/a=0|2/b=0|3/a=0|4/c=0|*"keys":2}|status 0`},
		{"--lateness 5ms --max-held 2", "1,a,0 7,a,0 8,a,0 9,a,0", `1/=0|error: at stdin:5, --lateness holds more than 2 events*|status 1`},
		{"--key k", "1,a,1 3,b,-2 4,c,0 5,a,0", `1/a=1|2/a=1|error: key "b": the program stopped: it was told to|status 1`},
		{"--only nothing", "1,a,0", `error: --only: there is no output "nothing"*|status 2`},
		{"--column m=k", "1,a,0", `error: --column: *no field "m"*|status 2`},
	} {
		got := brief(serveAll(t, "- --time t --time-format unix-ms "+c.args, "t,k,n\n"+strings.ReplaceAll(c.rows, " ", "\n")+"\n"))
		if !regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(c.want), `\*`, `[^|]*`) + "$").MatchString(got) {
			t.Errorf("%s on %s gives\n%s\nwant\n%s", c.args, c.rows, got, c.want)
		}
	}
}

func TestFilesAreMergedByTimeOrReadInTurn(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"a.csv": "t,n\n1,1000\n3,2000\n", "b=.json": `{"t":2,"n":4000} {"t":3,"n":8000}`, "empty.csv": "", "old": "kept"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]string{
		"a.csv n=b=.json --time t --time-format unix-ms --print values": "1000|5000|7000|15000|status 0",
		"b=.json a.csv empty.csv --clock virtual --print csv":           "sum|4000|12000|13000|15000|note: empty.csv holds no records|status 0",
		"m=a.csv":                  `error: there is no input "m"; the inputs are: n|status 2`,
		"a.csv --out a.csv":        "error: --out would overwrite the input, a.csv|status 2",
		"a.csv --key no --out old": `a.csv:1:1: error: there is no column "no" for --key; there are "t", "n"|status 1`,
	} {
		if got := brief(serveAll(t, args, "")); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", args, got, want)
		}
	}
	if text, _ := os.ReadFile("old"); string(text) != "kept" {
		t.Errorf("a run that could not start left %q in --out", text)
	}
}

func TestYearOfLaterFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"december.csv": "Dec 31 23:59:59,0\n", "january.csv": "Jan  1 00:00:00,0\n", "bad.csv": strings.Repeat("never,0\n", 5*fullCount),
	} {
		if err := os.WriteFile(name, []byte("t,n\n"+text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for files, want := range map[string]string{
		"december.csv january.csv": "31535999000/=0|31536000000/=0|status 0",
		"bad.csv december.csv":     "|31535999000/=0|status 1",
	} {
		if got := brief(serveAll(t, files+" --time t --year 1970", "")); !strings.HasSuffix(got, want) {
			t.Errorf("%s gives %.200s", files, got)
		}
	}
}

func TestNewerRecordIsRefused(t *testing.T) {
	if got := serveAll(t, "--clock=virtual", `{"rizzo2go":"record","version":3,"keyed":[]}`+"\n"); !strings.Contains(got, "has version 3") {
		t.Error(got)
	}
}

// live runs a script of texts to send and times to wait. After each wait, the next item is what must have been printed.
func live(t *testing.T, args string, script ...any) {
	record := filepath.Join(t.TempDir(), "record")
	var all string
	synctest.Test(t, func(t *testing.T) {
		in, feed := io.Pipe()
		ctx, interrupt := context.WithCancel(t.Context())
		var out transcript
		status := make(chan int)
		go func() { status <- serve(ctx, t, args+" --record "+record, in, &out) }()
		for i := 0; i < len(script); i++ {
			switch item := script[i].(type) {
			case nil:
				feed.Close()
			case string:
				fmt.Fprint(feed, item)
			case int:
				time.Sleep(time.Duration(item) * time.Millisecond)
				synctest.Wait()
				got := out.take()
				if i, all = i+1, all+got; brief(got) != script[i] {
					t.Errorf("%s, item %d: got %s, want %s", args, i, brief(got), script[i])
				}
			}
		}
		interrupt()
		<-status
		feed.Close()
	})
	if got := serveAll(t, record+" --clock=virtual", ""); got != all+"status 0" {
		t.Errorf("%s printed\n%sand its replay\n%s", args, all, got)
	}
}

func TestLiveInput(t *testing.T) {
	const timed = "- --time t --time-format unix-ms "
	live(t, timed, "t,n\n1000,500\n", 250, "1000/=500|", 60_000, "", "1200,0\n", 0, "1200/=500|")
	live(t, timed+"--idle 2s", "t,n\n1000,500\n", 1999, "1000/=500|", 1, "1500/=500|",
		"4000,5000\n", 4999, "4000/=5500|", 1, "9000/=5500|")
	live(t, timed+"--idle 1s --lateness 3s", "t,n\n9000,0\n8000,7\n", 1999, "", 1, "8000/=7|", 1000, "8007/=7|9000/=7|")
	live(t, "- --key k", "k,n\na,300\n", 100, "0/a=300|", "b,50\n", 199, "100/b=50|150/b=50|", 1, "300/a=300|")
	live(t, "- --key k --keep-running", "k,n\na,300\n", nil, 299, "0/a=300|", 1, "300/a=300|")
}
