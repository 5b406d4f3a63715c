package command

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"rizzo2go/rt/internal/folder"
)

const lockName = "nats.lock"

// startServer starts one in this process. Without --state, stop removes its files.
func (c *call) startServer() (s *server.Server, stop func(), err error) {
	dir, release, err := c.takeFolder()
	if err != nil {
		return nil, nil, err
	}
	options := &server.Options{JetStream: true, StoreDir: dir, SyncAlways: c.state != "", NoSigs: true, DontListen: c.listen == "", Host: "127.0.0.1"}
	if c.listen != "" {
		host, port, _ := net.SplitHostPort(c.listen) // it has been checked
		number, _ := strconv.Atoi(port)
		options.Host, options.Port = host, cmp.Or(number, server.RANDOM_PORT)
	}
	if options.Authorization = os.Getenv(tokenVariable); options.Authorization == "" {
		options.Username, options.Password = os.Getenv(userVariable), os.Getenv(passwordVariable)
	}
	if s, err = server.NewServer(options); err != nil {
		release()
		return nil, nil, fmt.Errorf("cannot start the embedded server: %w", err)
	}
	log := serverLog{c.Logger.With("from", "server"), make(chan error, 1)}
	s.SetLogger(log, false, false)
	stop = func() {
		s.Shutdown()
		s.WaitForShutdown()
		release()
	}
	for s.Start(); len(log.fatal) > 0 || !s.ReadyForConnections(100*time.Millisecond); {
		if len(log.fatal) > 0 {
			stop()
			return nil, nil, fmt.Errorf("cannot start the embedded server: %w", <-log.fatal)
		}
	}
	if c.listen != "" {
		c.Logger.Info("the embedded server is listening", "url", s.ClientURL())
	}
	if c.state == "" && !c.sends() {
		c.Logger.Warn("without --state, the job ends with this process")
	}
	return s, stop, nil
}

func (c *call) takeFolder() (dir string, release func(), err error) {
	if c.state == "" {
		dir, err = os.MkdirTemp("", "rizzo2go-nats-")
		return dir, func() { os.RemoveAll(dir) }, err
	}
	if err := os.MkdirAll(c.state, 0o700); err != nil {
		return "", nil, fmt.Errorf("--state: %w", err)
	}
	names, err := folder.System.List(c.state)
	if err == nil && len(names) > 0 && !slices.Contains(names, lockName) {
		err = errors.New("it holds files that are not an embedded server's; name an empty folder")
	}
	if err != nil {
		return "", nil, fmt.Errorf("cannot use %s: %w", c.state, err)
	}
	lock, err := folder.System.Lock(filepath.Join(c.state, lockName))
	if err != nil {
		return "", nil, fmt.Errorf("cannot use %s: %w", c.state, err)
	}
	return c.state, func() { lock.Close() }, nil
}

// serverLog is a server.Logger that passes on only what is wrong.
type serverLog struct {
	*slog.Logger
	fatal chan error
}

func (serverLog) Noticef(string, ...any)              {}
func (serverLog) Debugf(string, ...any)               {}
func (serverLog) Tracef(string, ...any)               {}
func (l serverLog) Warnf(format string, args ...any)  { l.Info(fmt.Sprintf(format, args...)) }
func (l serverLog) Errorf(format string, args ...any) { l.Error(fmt.Sprintf(format, args...)) }

func (l serverLog) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
	}
}
