//go:build unix

package cluster_test

import (
	"bufio"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
)

func TestRefusals(t *testing.T) {
	t.Parallel()
	ledger, s := program(t, "ledger"), newSite(t, 1, "")
	data := write(t, t.TempDir(), "events.json", entry("k", epoch, 1))
	s.run(ledger, data, "--key=account").ends(1, "has no job j")
	s.run(ledger, "--replicas=3").ends(1, "replicas")
	s.worker(ledger, "--time=at", "--partitions=3")
	for says, args := range map[string][]string{
		"has --partitions=3, and this run has 4":          {"--time=at", "--partitions=4"},
		"has --replicas=1, and this run has 3":            {"--time=at", "--replicas=3"},
		"--time=at where this run has no --time":          {"--upgrade"},
		"no --lateness where this run has --lateness=5ms": {"--time=at", "--lateness=5ms"},
		"give --time here too":                            {data, "--key=account"},
	} {
		s.run(ledger, args...).ends(1, says)
	}
	for says, args := range map[string][]string{
		"need --key":          {data},
		"need --time":         {"--idle=1s"},
		"--nats=embedded":     {"--state=x"},
		"a job's name":        {"--name=a.b"},
		"--out needs data":    {"--out=x"},
		"--lease":             {"--lease=soon"},
		"would overwrite the": {data, "--key=account", "--time=at", "--out", data},
		"there is no file":    {"missing.csv", "--key=account", "--time=at"},
	} {
		s.run(ledger, args...).ends(2, says)
	}
	start(t, ledger, "--name=j").ends(2, "--name needs --nats")
	must(s.js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "taken_out", Subjects: []string{"other"}}))
	s.run(ledger, "--name=taken").ends(1, "is not a job's")

	address := freePort()
	start(t, serverBinary(t), "-c", write(t, t.TempDir(), "plain.conf", fmt.Sprintf("listen: %q", address))).says("Server is ready")
	start(t, ledger, "--nats", address, "--name=j").ends(1, "has no JetStream")
}

func TestOldServerIsRefused(t *testing.T) {
	t.Parallel()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		fmt.Fprint(conn, `INFO {"version":"2.10.27","proto":1,"headers":true,"jetstream":true,"max_payload":1048576}`+"\r\n")
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			if lines.Text() == "PING" {
				fmt.Fprint(conn, "PONG\r\n")
			}
		}
	}()
	start(t, program(t, "ledger"), "--nats", listener.Addr().String(), "--name=j").ends(1, "nats-server 2.10.27", "2.15 or later")
}

func TestCredentialsAndTLS(t *testing.T) {
	t.Parallel()
	// This server is started only for its certificate, which is valid for loopback.
	donor, dir := httptest.NewTLSServer(nil), t.TempDir()
	donor.Close()
	save := func(name, kind string, der []byte) string {
		return write(t, dir, name, string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})))
	}
	cert := save("cert.pem", "CERTIFICATE", donor.Certificate().Raw)
	key := save("key.pem", "PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)))
	s := newServers(t, 1, fmt.Sprintf("authorization { user: me, password: s3cret }\ntls { cert_file: %q, key_file: %q }", cert, key))
	ledger, host := program(t, "ledger"), strings.TrimPrefix(s.url, "nats://")
	as := func(user string, args ...string) *process {
		return start(t, append([]string{ledger, "--name=j", "--nats=nats://" + user + "@" + host}, args...)...)
	}
	cmd := exec.Command(ledger, "--name=j", "--nats", s.url, "--tls-ca", cert, "--log=json")
	cmd.Env = append(os.Environ(), "NATS_USER=me", "NATS_PASSWORD=s3cret")
	all := []*process{
		launch(t, cmd).says(`"msg":"joined"`), as("me:s3cret", "--tls-ca", cert).says("joined"),
		as("me:s3cret-not", "--tls-ca", cert), as("me:s3cret"), as("me:s3cret%zz"), as("me:1/s3cret"),
	}
	all[2].ends(1, "Authorization")
	all[3].ends(1, "certificate")
	all[4].ends(2, "escape a password")
	all[5].ends(2, "escape a password")
	s.servers[0].kill()
	all = append(all, as("s3cret").says("waiting for a server"))
	all[1].says("disconnected")
	for _, p := range all {
		if strings.Contains(p.log.String(), "s3cret") {
			t.Errorf("a secret is logged:\n%s", p.log.String())
		}
	}
}

func TestEmbeddedServer(t *testing.T) {
	t.Parallel()
	ledger, dir := program(t, "ledger"), t.TempDir()
	flags := []string{"--nats=embedded", "--name=j", "--time=at", "--key=account", "--idle=never", "--state", filepath.Join(dir, "state")}
	run := func(args ...string) *process { return start(t, append(append([]string{ledger}, flags...), args...)...) }
	halves := []string{entry("a", epoch, 1) + entry("b", epoch+1, 2), entry("a", epoch+9000, 3)}
	got := run(write(t, dir, "first.json", halves[0])).ends(0) + run(write(t, dir, "second.json", halves[1])).ends(0)
	if wrong := difference(got, interpreted(t, halves[0]+halves[1])); wrong != "" {
		t.Fatal(wrong)
	}

	_, port, _ := strings.Cut(freePort(), ":")
	w := run("--listen", port).says("url=nats://127.0.0.1:"+port, "joined")
	run("--listen=0").ends(1, "another run is using it")
	run("--listen", port, "--state", filepath.Join(dir, "other")).ends(1, "cannot start the embedded server")
	run("--listen=0", "--state", dir).ends(1, "name an empty folder")
	s := &site{t: t, url: "nats://127.0.0.1:" + port}
	s.connect()
	s.publish("j.in.entries.a", entry("", epoch+9001, 10))
	s.shows("j.out.balance.a", "0", "1", "4", "14")
	w.leave()

	if plain := start(t, ledger, filepath.Join(dir, "first.json"), "--key=account", "--time=at").ends(0); plain != interpreted(t, halves[0]) {
		t.Errorf("without --nats, the binary prints:\n%s", plain)
	}
}

func TestFlagsAreDescribed(t *testing.T) {
	t.Parallel()
	help, guide := start(t, program(t, "ledger"), "--help").ends(0), string(must(os.ReadFile("../../docs/cluster.md")))
	_, ours, _ := strings.Cut(start(t, compiler(t), "run", "--help").ends(0), "\nNATS JetStream\n")
	flags := regexp.MustCompile(`(?m)^ +(--[a-z-]+)=`).FindAllStringSubmatch(ours, -1)
	for _, flag := range flags {
		if !strings.Contains(help, flag[1]+"=") || !strings.Contains(guide, flag[1]) {
			t.Errorf("the binary's help or the guide lacks %s", flag[1])
		}
		start(t, program(t, "ledger"), flag[1]).ends(2, flag[1]+" needs a value")
	}
	if len(flags) == 0 {
		t.Fatal("run has no flags for NATS")
	}
}

func TestGuideCodeRuns(t *testing.T) {
	t.Parallel()
	block := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(must(os.ReadFile("../../docs/cluster.md")))
	dir := service(t, "../../examples/freezer.rizzo", "freezer")
	write(t, dir, "main.go", `package main
import ("context"; "log"; "os"; "github.com/nats-io/nats.go"; "example.com/service/freezer")
func main() { log.Fatal(work(context.Background(), os.Args[1])) }
`+string(block[1]))
	s := newSite(t, 1, "")
	start(t, built(t, "service", func(path string) *exec.Cmd { return goBuild(dir, path, ".") }), s.url).says("joined")
	got := start(t, compiler(t), "run", "../../examples/freezer.rizzo", "../../examples/freezer.csv", "--key=freezer", "--time=timestamp",
		"--nats", s.url, "--name=freezer").ends(0)
	want := start(t, compiler(t), "run", "--interp", "../../examples/freezer.rizzo", "../../examples/freezer.csv", "--key=freezer", "--time=timestamp").ends(0)
	if wrong := difference(got, want); wrong != "" {
		t.Fatal(wrong)
	}
}

func TestBuildInAUsersModule(t *testing.T) {
	t.Parallel()
	const mod = "module example.com/shop\n\ngo 1.22\n"
	dir := t.TempDir()
	serverBinary(t)
	write(t, dir, "go.mod", mod)
	write(t, dir, "tax/tax.go", "package tax\n\nfunc Gross(net int) int { return net * 2 }\n")
	source := write(t, dir, "shop.rizzo", `extern gross : Int -> Int = "example.com/shop/tax.Gross"
input prices : Chan Int
main = 0 :: Signal.mapAwait gross (Signal.events prices)`)
	got := start(t, compiler(t), "run", source, write(t, dir, "prices.csv", "id,value\na,21\n"), "--key=id", "--nats=embedded", "--name=j", "--print=values").ends(0)
	if got != "0\n42\n" || string(must(os.ReadFile(filepath.Join(dir, "go.mod")))) != mod {
		t.Errorf("it printed %q, or changed go.mod", got)
	}
}

func TestBuildSaysThatItDownloads(t *testing.T) {
	t.Parallel()
	cmd := exec.Command(compiler(t), "build", "--nats", "testdata/ledger.rizzo", "-o", t.TempDir())
	cmd.Env = append(os.Environ(), "GOMODCACHE="+t.TempDir(), "GOPROXY=off")
	launch(t, cmd).ends(1, "note: downloading the Go modules that --nats needs", "hint: --nats needs to download modules")
}
