package main

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func lspFrames(bodies ...string) (frames string) {
	for _, body := range bodies {
		body = `{"jsonrpc":"2.0",` + body + "}"
		frames += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return frames
}

var shortSession = lspFrames(`"id":1,"method":"initialize","params":{}`, `"id":2,"method":"shutdown"`, `"method":"exit"`)

func TestLspTakesTheFlagsOfEditors(t *testing.T) {
	for _, flags := range []string{"--stdio", "-stdio", "--clientProcessId=1", fmt.Sprint("--stdio --clientProcessId ", os.Getpid())} {
		server := exec.Command("rizzo2go", strings.Fields("lsp "+flags)...)
		server.Stdin = strings.NewReader(shortSession)
		if out, err := server.CombinedOutput(); err != nil || !strings.Contains(string(out), "hoverProvider") {
			t.Errorf("%s: %v\n%s", flags, err, out)
		}
	}
	channels := map[string][2]string{"--socket": {"tcp", "127.0.0.1:0"}, "--port": {"tcp", "127.0.0.1:0"}}
	if runtime.GOOS != "windows" {
		channels["--pipe"] = [2]string{"unix", filepath.Join(t.TempDir(), "s")}
	}
	for flag, at := range channels {
		listener, err := net.Listen(at[0], at[1])
		if err != nil {
			t.Fatal(err)
		}
		answers := make(chan []byte, 1)
		go func() {
			defer close(answers)
			if conn, err := listener.Accept(); err == nil {
				defer conn.Close()
				fmt.Fprint(conn, shortSession)
				all, _ := io.ReadAll(conn)
				answers <- all
			}
		}()
		out, err := exec.Command("rizzo2go", "lsp", flag+"="+strings.TrimPrefix(listener.Addr().String(), "127.0.0.1:")).CombinedOutput()
		listener.Close()
		if got := <-answers; err != nil || !strings.Contains(string(got), "hoverProvider") {
			t.Errorf("%s: %v\n%s\n%s", flag, err, out, got)
		}
	}
}

func TestLspEndsWithTheEditor(t *testing.T) {
	for _, told := range []string{"flag", "initialize"} {
		t.Run(told, func(t *testing.T) {
			t.Parallel()
			editor := exec.Command("rizzo2go", "lsp") // any process that waits for its input
			editorInput, err := editor.StdinPipe()
			if err := errors.Join(err, editor.Start()); err != nil {
				t.Fatal(err)
			}
			server := exec.CommandContext(t.Context(), "rizzo2go", "lsp")
			params := fmt.Sprintf(`{"processId":%d}`, editor.Process.Pid)
			if told == "flag" {
				server.Args, params = append(server.Args, fmt.Sprint("--clientProcessId=", editor.Process.Pid)), "{}"
			}
			var said strings.Builder
			server.Stderr = &said
			in, inErr := server.StdinPipe()
			out, outErr := server.StdoutPipe()
			if err := errors.Join(inErr, outErr, server.Start()); err != nil {
				t.Fatal(err)
			}
			fmt.Fprint(in, lspFrames(`"id":1,"method":"initialize","params":`+params))
			if _, err := out.Read(make([]byte, 1)); err != nil {
				t.Fatal(err)
			}
			ended := make(chan error, 1)
			go func() { ended <- server.Wait() }()
			select {
			case err := <-ended:
				t.Fatalf("it ended while the editor ran: %v %s", err, &said)
			case <-time.After(time.Second):
			}
			if err := errors.Join(editorInput.Close(), editor.Wait()); err != nil {
				t.Fatal(err)
			}
			select {
			case err := <-ended:
				if err == nil || !strings.Contains(said.String(), "has ended") {
					t.Errorf("it ended with %v, and said %q", err, &said)
				}
			case <-time.After(time.Minute):
				t.Fatal("it outlived the editor")
			}
		})
	}
}
