package browsertest

import (
	"bufio"
	"cmp"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

const passUpgrade = "proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade; "

// TestBehindNginx runs the binary of "build --web" behind nginx, on a port that is not the scheme's own.
func TestBehindNginx(t *testing.T) {
	const (
		wholeHost = passUpgrade + "proxy_set_header Host $http_host;"
		nameOnly  = passUpgrade + "proxy_set_header Host $host;"
	)
	for _, c := range []struct {
		name, directives string
		allow            string // for --host
		address          string // in the browser; the default is http://app.test:PORT/
		unix             bool
		cause            string // what the page and the log say, unless the page works
		unlogged         bool
	}{
		{name: "http_host", directives: wholeHost, allow: "app.test"},
		{name: "http_host with port", directives: wholeHost, allow: "app.test:PORT"},
		{name: "host", directives: nameOnly, allow: "app.test", cause: `allow "app.test:PORT" with --host`},
		{name: "host with port", directives: nameOnly, allow: "app.test:PORT"},
		{name: "host and forwarded port", directives: nameOnly + "proxy_set_header X-Forwarded-Port $server_port;", allow: "app.test"},
		{name: "default", directives: passUpgrade, allow: "app.test", cause: "proxy_set_header Host $http_host"},
		{name: "default with port", directives: passUpgrade, allow: "app.test:PORT"},
		{name: "default and forwarded host", directives: passUpgrade + "proxy_set_header X-Forwarded-Host $http_host;", allow: "app.test"},
		{name: "Unix socket", directives: passUpgrade, allow: "http://app.test:PORT", unix: true},
		{name: "sub-path", directives: wholeHost, allow: "app.test", address: "http://app.test:PORT/tools/counter/"},
		{name: "TLS", directives: wholeHost, allow: "app.test", address: "https://app.test:PORT/"},
		{name: "TLS and host with port", directives: nameOnly, allow: "app.test:PORT", address: "https://app.test:PORT/"},
		{name: "no Upgrade", directives: "proxy_set_header Host $http_host;", allow: "app.test", cause: "proxy_set_header Upgrade"},
		{name: "no WebSockets", directives: "if ($http_upgrade) { return 403; }", cause: "no WebSocket has reached it", unlogged: true},
		{
			name: "a name that is not allowed", directives: passUpgrade + "proxy_set_header X-Forwarded-Host $http_host;", allow: "app.test",
			address: "https://other.test:PORT/", cause: `allow "other.test:PORT" with --host`,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			needBrowser(t)
			dir, port := t.TempDir(), freePort(t)
			withPort := strings.NewReplacer("PORT", port).Replace
			address, listen := withPort(cmp.Or(c.address, "http://app.test:PORT/")), "127.0.0.1:0"
			if c.unix {
				listen = "unix:" + filepath.Join(dir, "s")
			}
			upstream, logged := startCounter(t, "--addr", listen, "--host", withPort(cmp.Or(c.allow, "app.test")))
			if c.unix {
				upstream = "http://" + upstream + ":/"
			}
			_, path, _ := strings.Cut(address, port)
			startNginx(t, dir, port, strings.HasPrefix(address, "https:"),
				fmt.Sprintf("location %s { proxy_pass %s; %s }", path, upstream, c.directives))

			p := visit(t, address)
			if c.cause == "" {
				p.await(texts("#notice"), []string{""})
				p.click(named("Count"))
				p.await(texts(".readout"), []string{"1"})
				p.do(chromedp.Reload())
				p.await(texts(".readout"), []string{"1"})
			} else {
				p.await(fmt.Sprintf("%s[0].includes(%q)", texts("#notice"), withPort(c.cause)), true)
				p.audit()
				p.shoot("nginx-" + strings.ReplaceAll(c.name, " ", "-"))
			}
			if log := logged(); !c.unlogged && !strings.Contains(log, withPort(c.cause)) || c.cause == "" && log != "" {
				t.Errorf("the log has %q", log)
			}
		})
	}
}

// TestAnotherSiteCannotConnect has a page on another port of the same name ask for a socket, as a Host header without
// a port would seem to allow.
func TestAnotherSiteCannotConnect(t *testing.T) {
	needBrowser(t)
	port := freePort(t)
	upstream, logged := startCounter(t, "--host", "app.test:"+port, "--host", "app.test")
	startNginx(t, t.TempDir(), port, false, "location / { proxy_pass "+upstream+"; "+passUpgrade+
		"proxy_set_header Host $host; proxy_set_header X-Forwarded-Port $server_port; }")
	otherPort := freePort(t)
	startNginx(t, t.TempDir(), otherPort, false, `location / { default_type text/html; return 200 "<main><p>Other"; }`)

	p := visit(t, "http://app.test:"+otherPort+"/")
	p.run(`{ const s = new WebSocket("ws://app.test:` + port + `/?rizzo=socket"); s.onopen = s.onerror = (e) => (window.outcome ??= e.type); null }`)
	p.await("window.outcome", "error")
	if log := logged(); !strings.Contains(log, "app.test:"+otherPort) {
		t.Errorf("the log has %q", log)
	}
}

func TestAPageOutlivesARestartOfItsServer(t *testing.T) {
	needBrowser(t)
	dir, port := t.TempDir(), freePort(t)
	socket := "unix:" + filepath.Join(dir, "s")
	first, _ := startProgram(t, "--addr", socket)
	startNginx(t, dir, port, false, "location / { proxy_pass http://"+socket+":/; "+passUpgrade+"proxy_set_header Host $http_host; }")
	p := visit(t, "http://localhost:"+port+"/")
	p.click(named("Count"))
	p.await(texts(".readout"), []string{"1"})

	p.check(first.Process.Kill()) // which leaves the socket behind
	p.await(texts("#status"), []string{"Reconnecting…"})
	p.audit()
	second, _ := startProgram(t, "--addr", socket)
	p.await(texts(".readout"), []string{"0"})

	p.run(`{ const s = new WebSocket("ws://localhost:` + port + `/?rizzo=socket"); s.onopen = () => s.send("{}");
		s.onmessage = () => (window.opened = true); s.onclose = (e) => (window.code = e.code); null }`)
	p.await("window.opened", true)
	p.check(second.Process.Signal(syscall.SIGTERM))
	p.await("window.code", 1001)
}

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

// startCounter runs the counter example's binary, and gives the address that it prints and a way to read its log.
func startCounter(t *testing.T, args ...string) (address string, logged func() string) {
	program, address := startProgram(t, args...)
	return address, func() string {
		data, _ := os.ReadFile(program.Stderr.(*os.File).Name())
		return string(data)
	}
}

func startProgram(t *testing.T, args ...string) (program *exec.Cmd, address string) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	program = exec.CommandContext(t.Context(), counterBinary, args...)
	program.Stderr = log
	output, pipeErr := program.StdoutPipe()
	if err := errors.Join(err, pipeErr, program.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = program.Wait() // it has been killed
		log.Close()
	})
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		said, _ := os.ReadFile(log.Name())
		t.Fatalf("%v: %s", err, said)
	}
	return program, strings.TrimSpace(line)
}

const nginxConfig = `daemon off; master_process off; pid pid; error_log stderr crit; events {}
http {
	access_log off; client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
	server { listen 127.0.0.1:%s; %s }
}`

func startNginx(t *testing.T, dir, port string, tls bool, server string) {
	path, err := exec.LookPath("nginx")
	if err != nil {
		if path, err = exec.LookPath("/usr/sbin/nginx"); err != nil {
			missing(t, "nginx is not installed")
		}
	}
	listen := port
	if tls {
		writeCertificate(t, filepath.Join(dir, "tls.pem"))
		listen += " ssl; ssl_certificate tls.pem; ssl_certificate_key tls.pem"
	}
	nginx := exec.CommandContext(t.Context(), path, "-p", dir, "-c", "nginx.conf", "-e", "stderr")
	nginx.Stderr = t.Output()
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "nginx.conf"), fmt.Appendf(nil, nginxConfig, listen, server), 0o666), nginx.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = nginx.Wait() }) // it has been killed
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err == nil {
			conn.Close()
			return
		}
		if time.Now().After(deadline) {
			t.Fatal("nginx does not listen:", err)
		}
	}
}

// writeCertificate saves the one that httptest has, with its key.
func writeCertificate(t *testing.T, path string) {
	server := httptest.NewTLSServer(nil)
	server.Close()
	certificate := server.TLS.Certificates[0]
	key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
	text := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := errors.Join(err, os.WriteFile(path, text, 0o600)); err != nil {
		t.Fatal(err)
	}
}
