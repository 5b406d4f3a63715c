package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats.go"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/internal/emit"
)

// Secrets come from the environment, since any user of a machine can read a command line.
const (
	tokenVariable    = "NATS_TOKEN"
	userVariable     = "NATS_USER"
	passwordVariable = "NATS_PASSWORD"
)

func (c *call) options() ([]nats.Option, error) {
	options := []nats.Option{
		nats.Name("rizzo2go " + c.Name), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectBufSize(-1), // a write fails while the server is away, so none piles up
		nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(3), nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { c.Logger.Warn("disconnected", "error", err) }),
		nats.ReconnectHandler(func(conn *nats.Conn) { c.Logger.Info("reconnected", "server", conn.ConnectedAddr()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			c.Logger.Warn("the connection has an error", "error", err)
		}),
	}
	if token := os.Getenv(tokenVariable); token != "" {
		options = append(options, nats.Token(token))
	}
	if user := os.Getenv(userVariable); user != "" {
		options = append(options, nats.UserInfo(user, os.Getenv(passwordVariable)))
	}
	if c.creds != "" {
		if _, err := os.Stat(c.creds); err != nil {
			return nil, fmt.Errorf("--creds: %w", err)
		}
		options = append(options, nats.UserCredentials(c.creds))
	}
	if c.ca != "" {
		options = append(options, nats.RootCAs(c.ca))
	}
	if c.cert != "" {
		options = append(options, nats.ClientCert(c.cert, c.key))
	}
	return options, nil
}

// hosts gives the servers' addresses without any secret that the URLs hold. An error of package url would quote them whole.
func hosts(urls string) (string, error) {
	var list []string
	for text := range strings.SplitSeq(urls, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		// A secret that holds a slash or the like ends the host early, and would be taken for it.
		u, err := url.Parse(text)
		if err != nil || u.Hostname() == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") || u.User == nil && len(list) == 0 && strings.Contains(urls, "@") {
			return "", errors.New("--nats takes URLs such as nats://host:4222, with commas between them; escape a password as in any URL, and give it in each")
		}
		list = append(list, u.Host)
	}
	return strings.Join(list, ","), nil
}

// connect lets a worker wait for a server that is away, but not for one that turns it down.
func (c *call) connect(ctx context.Context, options []nats.Option) (*nats.Conn, error) {
	where, err := hosts(c.url)
	if err != nil {
		return nil, emit.Misuse{Cause: err}
	}
	for {
		conn, err := nats.Connect(c.url, options...)
		if err == nil {
			return conn, nil
		}
		var network *net.OpError
		if away := errors.Is(err, nats.ErrNoServers) || errors.As(err, &network) && network.Op != "remote error" && !errors.Is(err, nats.ErrTLS); c.sends() || !away {
			return nil, fmt.Errorf("cannot connect to %s: %w", where, explain(err))
		}
		if c.Logger.Warn("waiting for a server", "address", where, "error", err); !store.Sleep(ctx, time.Second) {
			return nil, emit.ErrInterrupted
		}
	}
}

// explain names the usual cause of a server's hanging up. In TLS 1.3 it refuses a client only after that has finished its
// handshake, so the client's first write may fail before it has read why.
func explain(err error) error {
	if errors.Is(err, nats.ErrTLS) && (errors.Is(err, io.EOF) || errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.ECONNRESET)) {
		return fmt.Errorf("%w; the server may want a client certificate that it trusts, from --tls-cert and --tls-key", err)
	}
	return err
}
