package browsertest

import (
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"
)

// A relay is a network between the browser and the host that a test can hold up and break.
type relay struct {
	addr string
	// While this is locked, nothing from the host gets through.
	downstream sync.RWMutex
	delivered  atomic.Int64 // bytes from the host

	mu    sync.Mutex
	conns []net.Conn
	down  bool
}

func openThroughRelay(t *testing.T, program string) (page, *relay) {
	needBrowser(t)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	r := &relay{addr: listener.Addr().String()}
	t.Cleanup(func() {
		listener.Close()
		r.setDown(true)
	})
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go r.carry(conn)
		}
	}()
	return visit(t, "http://"+r.addr+"/"+program+"/"), r
}

func (r *relay) carry(tab net.Conn) {
	defer tab.Close()
	host, err := net.Dial("tcp", hostAddr)
	if err != nil {
		return
	}
	defer host.Close()
	r.mu.Lock()
	down := r.down
	r.conns = append(r.conns, tab, host)
	r.mu.Unlock()
	if !down {
		go io.Copy(gate{r, tab}, host) //nolint:errcheck // breaking is its job
		_, _ = io.Copy(host, tab)
	}
}

// setDown breaks every connection, and says whether to refuse new ones.
func (r *relay) setDown(down bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, conn := range r.conns {
		conn.Close()
	}
	r.conns, r.down = nil, down
}

type gate struct {
	*relay
	to io.Writer
}

func (g gate) Write(data []byte) (int, error) {
	g.downstream.RLock()
	defer g.downstream.RUnlock()
	g.delivered.Add(int64(len(data)))
	return g.to.Write(data)
}
