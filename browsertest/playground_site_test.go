package browsertest

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
)

var cost = flag.Bool("cost", false, "measure the playground's size and its time to the first result")

// A playground is the built site, on a plain file server and under a path.
type playground struct{ dir, url string }

func buildPlayground(t *testing.T) playground {
	t.Helper()
	needBrowser(t)
	if _, err := exec.LookPath("npm"); err != nil {
		missing(t, "the playground needs npm")
	}
	dir := t.TempDir()
	if output, err := exec.Command("go", "run", "-C", "..", "./playground", "build", dir).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	files := http.StripPrefix("/some/path/", http.FileServer(http.Dir(dir)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store") // so each visit is a first one
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return playground{dir, server.URL + "/some/path/"}
}

// linkTo gives the part of a link that holds a document.
func linkTo(document map[string]any) string {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestSpeed) // nothing here can fail
	_ = json.NewEncoder(w).Encode(document)
	w.Close()
	return "#code=" + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

func TestPlaygroundCost(t *testing.T) {
	if !*cost {
		t.Skip("it is a measurement: give -cost")
	}
	site := buildPlayground(t)
	var allRaw, allPacked int
	for _, name := range []string{"index.html", "style.css", "icon.svg", "main.js", "worker.js", "menu.json", "engine.wasm.gzip"} {
		raw, packed := sizes(t, filepath.Join(site.dir, name))
		allRaw, allPacked = allRaw+raw, allPacked+packed
		t.Logf("%-17s %6d kB raw %6d kB gzip", name, raw/1000, packed/1000)
	}
	t.Logf("%-17s %6d kB raw %6d kB gzip", "in all", allRaw/1000, allPacked/1000)
	var times []float64
	for range 5 {
		t.Run("visit", func(t *testing.T) {
			const mark = `performance.getEntriesByName("first result")`
			p := visit(t, site.url)
			p.await(mark+".length", 1)
			ms, err := chromedp.Run(p.ctx, chromedp.Evaluate[float64](mark+"[0].startTime"))
			p.check(err)
			times = append(times, ms)
		})
	}
	slices.Sort(times)
	t.Logf("first result, on loopback with nothing cached: median %.0f ms of %.0f", times[len(times)/2], times)
}

func sizes(t *testing.T, path string) (raw, packed int) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if r, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		n, err := io.Copy(io.Discard, r)
		if err != nil {
			t.Fatal(err)
		}
		return int(n), len(data)
	}
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	_, _ = w.Write(data) // a buffer takes all
	w.Close()
	return len(data), buffer.Len()
}
