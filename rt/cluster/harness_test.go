//go:build unix

package cluster_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// binDir holds what the tests build.
var binDir string

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		return
	}
	var err error
	if binDir, err = os.MkdirTemp("", "cluster-test-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	for _, name := range []string{"NATS_TOKEN", "NATS_USER", "NATS_PASSWORD", "CGO_ENABLED", "GOFLAGS"} {
		os.Unsetenv(name)
	}
	m.Run()
}

func must[A any](value A, err error) A {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var builds sync.Map

// built gives the path of a binary, which the command makes the first time.
func built(t testing.TB, name string, command func(path string) *exec.Cmd) string {
	t.Helper()
	path := filepath.Join(binDir, name)
	once, _ := builds.LoadOrStore(name, sync.OnceValue(func() error {
		if out, err := command(path).CombinedOutput(); err != nil {
			return fmt.Errorf("cannot build %s: %w\n%s", name, err, out)
		}
		return nil
	}))
	check(t, once.(func() error)())
	return path
}

// goBuild has the settings of build --nats, so that the server is compiled only once.
func goBuild(dir, path, pkg string) *exec.Cmd {
	cmd := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, pkg)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
	return cmd
}

func compiler(t testing.TB) string {
	return built(t, "rizzo2go", func(path string) *exec.Cmd {
		return exec.Command("go", "build", "-C", "../..", "-buildvcs=false", "-o", path, "./cmd/rizzo2go")
	})
}

func serverBinary(t testing.TB) string {
	return built(t, "nats-server", func(path string) *exec.Cmd { return goBuild(".", path, "github.com/nats-io/nats-server/v2") })
}

// program builds a file of testdata, away from the checkout.
func program(t testing.TB, name string) string {
	return programOf(t, name, string(must(os.ReadFile("testdata/"+name+".rizzo"))))
}

func programOf(t testing.TB, name, source string) string {
	rizzo2go := compiler(t)
	serverBinary(t) // so that two builds do not compile the server side by side
	return built(t, name, func(path string) *exec.Cmd {
		cmd := exec.Command(rizzo2go, "build", "--nats", write(t, binDir, name+".rizzo", source), "-o", path)
		cmd.Dir = binDir
		return cmd
	})
}

func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// patience is far beyond what anything takes on a loaded machine.
const patience = 3 * time.Minute

func await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for limit := time.Now().Add(patience); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

// A transcript may be read while a process writes it.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *transcript) Write(b []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(b)
}

func (l *transcript) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

type process struct {
	t        testing.TB
	cmd      *exec.Cmd
	out, log transcript
	ended    chan struct{}
}

func start(t testing.TB, args ...string) *process {
	return launch(t, exec.Command(args[0], args[1:]...))
}

// launch starts a process that ends with the test, and shows its log if that fails.
func launch(t testing.TB, cmd *exec.Cmd) *process {
	t.Helper()
	p := &process{t: t, cmd: cmd, ended: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = &p.out, &p.log
	check(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // status reads the result
		close(p.ended)
	}()
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			log := p.log.String()
			t.Logf("%s:\n%s", cmd.Args, log[max(0, len(log)-3000):])
		}
	})
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.cmd.Process.Signal(s) } // it may have ended

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.ended
}

func (p *process) status() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%s did not end", p.cmd.Args)
	}
	return p.cmd.ProcessState.ExitCode()
}

// ends checks the exit status and the log, and gives the output.
func (p *process) ends(status int, says ...string) string {
	p.t.Helper()
	if got := p.status(); got != status {
		p.t.Fatalf("%s ended with status %d, not %d", p.cmd.Args, got, status)
	}
	p.says(says...)
	return p.out.String()
}

func (p *process) says(texts ...string) *process {
	p.t.Helper()
	for _, text := range texts {
		await(p.t, "the log has "+text, func() bool {
			select {
			case <-p.ended:
				if !strings.Contains(p.log.String(), text) {
					p.t.Fatalf("%s ended without saying %q", p.cmd.Args, text)
				}
			default:
			}
			return strings.Contains(p.log.String(), text)
		})
	}
	return p
}

// after gives the word that follows a text in the log.
func (p *process) after(text string) string {
	_, rest, _ := strings.Cut(p.says(text).log.String(), text)
	return strings.Fields(rest)[0]
}

// get asks a worker that was started with --metrics=0.
func (p *process) get(path string) (status int, body string) {
	response := must(http.Get("http://" + p.after("/healthz\" address=") + path))
	defer response.Body.Close()
	return response.StatusCode, string(must(io.ReadAll(response.Body)))
}

// metric sums the series of a name.
func (p *process) metric(name string) (sum float64) {
	_, body := p.get("/metrics")
	for line := range strings.Lines(body) {
		if strings.HasPrefix(line, name+"{") || strings.HasPrefix(line, name+" ") {
			sum += must(strconv.ParseFloat(strings.Fields(line)[1], 64))
		}
	}
	return sum
}

var portsGiven sync.Map

// freePort picks one below those that the system hands out, so that it is still free when a server starts again.
func freePort() string {
	for {
		address := "127.0.0.1:" + strconv.Itoa(20000+rand.N(10000))
		if _, given := portsGiven.LoadOrStore(address, true); given {
			continue
		}
		if listener, err := net.Listen("tcp", address); err == nil {
			listener.Close()
			return address
		}
	}
}

// A site is some servers, with a client.
type site struct {
	t       testing.TB
	url     string
	configs []string
	servers []*process
	conn    *nats.Conn
	js      jetstream.JetStream
}

// newServers starts servers with some more lines in their configuration.
func newServers(t testing.TB, count int, more string) *site {
	s, dir := &site{t: t, servers: make([]*process, count)}, t.TempDir()
	var clients, routes []string
	for range count {
		clients, routes = append(clients, freePort()), append(routes, freePort())
	}
	for i := range count {
		config := fmt.Sprintf("server_name: n%d\nlisten: %q\njetstream { store_dir: %q }\n", i, clients[i], filepath.Join(dir, strconv.Itoa(i)))
		if strings.Contains(more, "limits") {
			config = strings.Replace(config, " }\n", ", "+more+" }\n", 1)
		} else {
			config += more + "\n"
		}
		if count > 1 {
			config += fmt.Sprintf("cluster { name: test, listen: %q, routes: [\"nats://%s\"] }\n", routes[i], strings.Join(routes, `", "nats://`))
		}
		s.configs = append(s.configs, write(t, dir, strconv.Itoa(i)+".conf", config))
		s.startServer(i)
	}
	s.url = "nats://" + strings.Join(clients, ",nats://")
	return s
}

func newSite(t testing.TB, count int, more string) *site {
	s := newServers(t, count, more)
	s.connect()
	return s
}

func (s *site) connect() {
	s.conn = must(nats.Connect(s.url, nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond)))
	s.t.Cleanup(s.conn.Close)
	s.js = must(jetstream.New(s.conn, jetstream.WithPublishAsyncMaxPending(4000)))
}

func (s *site) startServer(i int) {
	s.servers[i] = start(s.t, serverBinary(s.t), "-c", s.configs[i]).says("Server is ready")
}

// run starts a binary on the job j.
func (s *site) run(binary string, args ...string) *process {
	return start(s.t, append([]string{binary, "--nats", s.url, "--name", "j"}, args...)...)
}

func (s *site) worker(binary string, args ...string) *process {
	return s.run(binary, append([]string{"--lease=1s", "--metrics=0"}, args...)...).says("joined")
}

func (s *site) publish(subject, body string, header ...string) {
	s.t.Helper()
	m := nats.NewMsg(subject)
	for m.Data = []byte(body); len(header) > 0; header = header[2:] {
		m.Header.Set(header[0], header[1])
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_, err := s.js.PublishMsg(ctx, m)
	check(s.t, err)
}

// stream waits for one to have a leader.
func (s *site) stream(name string) (stream jetstream.Stream) {
	s.t.Helper()
	await(s.t, name+" answers", func() bool {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		var err error
		stream, err = s.js.Stream(ctx, name)
		return err == nil && (len(s.servers) < 2 || stream.CachedInfo().Cluster.Leader != "")
	})
	return stream
}

// messages reads all that the job has stored under a filter, as any client would.
func (s *site) messages(filter string) (all []*jetstream.RawStreamMsg) {
	s.t.Helper()
	stream := s.stream("j_out")
	stream.CachedInfo().Config.AllowDirect = false // so that the leader answers
	for next, limit := uint64(1), time.Now().Add(patience); ; {
		switch m, err := stream.GetMsg(context.Background(), next, jetstream.WithGetMsgSubject(filter)); {
		case errors.Is(err, jetstream.ErrMsgNotFound):
			return all
		case err == nil && m.Sequence > stream.CachedInfo().State.LastSeq: // more may come as fast as they are read
			return append(all, m)
		case err == nil:
			all, next = append(all, m), m.Sequence+1
		case time.Now().After(limit):
			s.t.Fatal(err)
		default:
			time.Sleep(100 * time.Millisecond)
		}
	}
}

// shows waits until the bodies under a filter are as many as wanted, and compares them.
func (s *site) shows(filter string, want ...string) []*jetstream.RawStreamMsg {
	s.t.Helper()
	var all []*jetstream.RawStreamMsg
	await(s.t, fmt.Sprint(filter, " has ", len(want), " messages"), func() bool {
		all = s.messages(filter)
		return len(all) >= len(want)
	})
	for i, m := range all {
		if i >= len(want) || string(m.Data) != want[i] {
			s.t.Fatalf("message %d of %s is %.100q; want %.100q", i, filter, m.Data, want[min(i, len(want)):min(i+1, len(want))])
		}
	}
	return all
}
