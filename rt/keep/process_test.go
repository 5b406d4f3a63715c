package keep_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt/keep"
)

func TestBuiltProgram(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	binary := filepath.Join(t.TempDir(), "alarm.exe")
	command, err := driver.Generate(frozen(t, alarm), optimize.All, codegen.Binary)
	if err == nil {
		err = command.Build(t.Context(), binary)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Run("killed", func(t *testing.T) { testKilled(t, binary) })
	t.Run("terminated", func(t *testing.T) { testTerminated(t, binary) })
}

// testKilled runs a job again and again until 200 runs have been killed. Each job that ends must leave the right file.
func testKilled(t *testing.T, binary string) {
	t.Chdir(t.TempDir())
	chance := rand.New(rand.NewPCG(5, 6))
	lines := rows(chance, 24_000, 400, time.RFC3339Nano, "%s,k%d,%d")
	var halves [2]strings.Builder
	for i, line := range lines {
		halves[i%2].WriteString(line)
	}
	write(t, "a.csv", "t,k,n\n"+halves[0].String())
	write(t, "b.csv", "t,k,n\n"+halves[1].String())
	args := strings.Fields("a.csv b.csv --time t --key k --lateness 1s --expire 4s --drain 1m --print csv --out")
	if out, err := exec.Command(binary, append(args, "want")...).CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	want := read(t, "want")
	args = append(args, "got", "--state", "s", "--commit-every", "500")

	// The limit finds this machine's speed: it grows while runs get nowhere, and shrinks when one ends.
	limit, kills, midway, jobs := 20*time.Millisecond, 0, 0, 0
	for clock := int64(0); ; {
		cmd := exec.Command(binary, args...)
		var messages strings.Builder
		cmd.Stderr, cmd.Env = &messages, append(os.Environ(), fmt.Sprint("GOMAXPROCS=", 1+chance.IntN(3)))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		killer := time.AfterFunc(time.Duration(chance.Int64N(int64(limit))), func() { _ = cmd.Process.Kill() }) // it may have ended
		err := cmd.Wait()
		if fired := !killer.Stop(); err != nil && (!fired || strings.Contains(messages.String(), "error")) {
			t.Fatal(err, messages.String())
		}
		if err != nil {
			if c, err := keep.Inspect("s"); err == nil && c.Clock > clock {
				clock, midway = c.Clock, midway+1
			} else {
				limit += limit / 20
			}
			kills++
			continue
		}
		if got := read(t, "got"); got != want {
			t.Fatalf("after %d kills, the file has %d bytes that are not the %d of an unbroken run", kills, len(got), len(want))
		}
		if jobs++; kills >= 200 && midway >= 50 {
			break
		}
		if clock, limit = 0, max(limit/2, time.Millisecond); os.RemoveAll("s") != nil {
			t.Fatal("cannot remove the state")
		}
	}
	t.Logf("%d kills in %d jobs, %d of them after a new commit", kills, jobs, midway)
}

func testTerminated(t *testing.T, binary string) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent SIGTERM")
	}
	dir := filepath.Join(t.TempDir(), "s")
	args := []string{"--state", dir, "--clock", "virtual", "--print", "values"}
	for i, signal := range []os.Signal{syscall.SIGTERM, os.Interrupt} {
		cmd := exec.Command(binary, args...)
		in, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		fmt.Fprintln(in, `{"chan":"n","value":1}`)
		if line, err := bufio.NewReader(out).ReadString('\n'); line != fmt.Sprintf("[%d.0,0]\n", i+1) {
			t.Errorf("run %d prints %q, %v", i, line, err)
		}
		if c, err := keep.Inspect(dir); err != nil || c.Instances[0].Steps != int64(i+1) {
			t.Errorf("an event was answered before it was saved: %+v, %v", c, err)
		}
		if said, err := exec.Command(binary, args...).CombinedOutput(); err == nil || !strings.Contains(string(said), "another run is using it") {
			t.Errorf("a second run gives %q, %v", said, err)
		}
		if err := cmd.Process.Signal(signal); err != nil || cmd.Wait() == nil || cmd.ProcessState.ExitCode() != 130 {
			t.Error(err, cmd.ProcessState)
		}
	}
}
