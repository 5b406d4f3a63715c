package command

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"rizzo2go/rt/cluster"
	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/stream"
)

// A call is the arguments of a run with --nats.
type call struct {
	cluster.Config
	url, state, listen, metrics, log string
	creds, ca, cert, key             string
	// sending is the flags of package stream, with the data files.
	sending stream.Call
	given   map[string]bool
}

const embedded = "embedded"

// These flags are package stream's too. The first are passed on to it, for the data files.
var (
	readingFlags = []string{"time", "time-format", "zone", "lateness", "late"}
	sharedFlags  = append([]string{"idle", "expire", "state", "upgrade"}, readingFlags...)
)

func (c *call) define() *flag.FlagSet {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	for name, text := range map[string]*string{
		"nats": &c.url, "name": &c.Name, "state": &c.state, "listen": &c.listen, "metrics": &c.metrics, "log": &c.log,
		"creds": &c.creds, "tls-ca": &c.ca, "tls-cert": &c.cert, "tls-key": &c.key,
		"time": &c.Time, "time-format": &c.TimeFormat, "zone": &c.Zone, "late": &c.Late, "rollback": &c.Rollback,
	} {
		flags.StringVar(text, name, "", "")
	}
	for name, count := range map[string]*int{"partitions": &c.Partitions, "replicas": &c.Replicas, "cache": &c.Cache} {
		flags.Func(name, "", func(text string) (err error) {
			if *count, err = strconv.Atoi(text); err != nil || *count < 1 {
				return errors.New("give a whole number of at least 1")
			}
			return nil
		})
	}
	for name, d := range map[string]*time.Duration{
		"lateness": &c.Lateness, "idle": &c.Idle, "expire": &c.Expire, "lease": &c.Lease, "retain": &c.Retain, "max-ahead": &c.MaxAhead,
	} {
		flags.Func(name, "", func(text string) error {
			if name == "idle" && text == "never" {
				*d = -1
				return nil
			}
			ms, err := stamp.Duration(text)
			if *d = time.Duration(min(ms, longest.Milliseconds())) * time.Millisecond; err == nil && ms == 0 && name != "lateness" {
				return errors.New("give a duration longer than 0")
			}
			return err
		})
	}
	flags.BoolVar(&c.Upgrade, "upgrade", false, "")
	return flags
}

// longest is a duration that is as good as for ever.
const longest = 200 * 365 * 24 * time.Hour

// split gives the values of our flags, and the arguments that are left for package stream.
func split(flags *flag.FlagSet, args []string) (ours map[string]string, rest []string, err error) {
	ours = map[string]string{}
	for ; len(args) > 0 && args[0] != "--"; args = args[1:] {
		name, value, hasValue := strings.Cut(strings.TrimLeft(args[0], "-"), "=")
		switch {
		case !strings.HasPrefix(args[0], "-") || flags.Lookup(name) == nil:
			rest = append(rest, args[0])
			continue
		case hasValue:
		case name == "upgrade":
			value = "true"
		case len(args) == 1:
			return nil, nil, fmt.Errorf("--%s needs a value", name)
		default:
			value, args = args[1], args[1:]
		}
		if ours[name] = value; slices.Contains(readingFlags, name) {
			rest = append(rest, "--"+name+"="+value)
		}
	}
	return ours, append(rest, args...), nil
}

// parse gives nil for a call that has nothing to do with NATS.
func parse(args []string) (*call, error) {
	c := &call{given: map[string]bool{}}
	flags := c.define()
	ours, rest, err := split(flags, args)
	if err != nil {
		return nil, err
	}
	_, onNATS := ours["nats"]
	for _, name := range slices.Sorted(maps.Keys(ours)) {
		if c.given[name] = true; !onNATS && !slices.Contains(sharedFlags, name) {
			return nil, fmt.Errorf("--%s needs --nats, which names the server", name)
		}
		if err := flags.Set(name, ours[name]); err != nil && onNATS {
			return nil, fmt.Errorf("--%s: %w", name, err)
		}
	}
	if !onNATS {
		return nil, nil
	}
	if c.sending, err = stream.Parse(rest); err != nil {
		return nil, err
	}
	return c, c.check(rest)
}

func (c *call) sends() bool { return len(c.sending.Files) > 0 }
func (c *call) works() bool { return !c.sends() || c.url == embedded }

func (c *call) check(rest []string) (err error) {
	s := &c.sending
	switch {
	case c.url == "":
		return errors.New("--nats needs the URL of a server, or the word embedded")
	case c.Name == "":
		return errors.New("--nats needs --name, which names the job")
	case c.url != embedded && (c.given["state"] || c.given["listen"]):
		return errors.New("--state and --listen are for --nats=embedded; with a URL, that server holds the state")
	case c.url == embedded && c.creds+c.ca+c.cert+c.key != "":
		return errors.New("--creds and --tls-* are for a server that --nats names by its URL")
	case (c.cert == "") != (c.key == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case c.log != "" && c.log != "text" && c.log != "json":
		return errors.New("--log takes text or json")
	case !c.works() && (c.Upgrade || c.Rollback != "" || c.metrics != ""):
		return errors.New("--upgrade, --rollback and --metrics are for a worker, and with data files this is only a client")
	case c.sends() && !s.Keyed():
		return errors.New("a job has an instance for each key, so data files need --key")
	case s.Drain > 0 && c.Time == "":
		return errors.New("--drain needs --time here, since a job without it follows the server's clock")
	case s.Record != "" || s.Stats || s.Virtual || s.KeepRunning:
		return errors.New("--record, --stats, --clock and --keep-running do not go with --nats")
	}
	for _, arg := range rest {
		// A worker ignores how files are read, so that one command line serves both. But it would not print.
		if name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "="); !c.sends() && arg != name && slices.Contains([]string{"out", "print", "only"}, name) {
			return fmt.Errorf("--%s needs data files; a worker's outputs go to %s.out", name, c.Name)
		}
	}
	if c.listen == "" && !c.sends() {
		c.listen = "4222"
	}
	if c.listen, err = address("--listen", c.listen); err == nil {
		c.metrics, err = address("--metrics", c.metrics)
	}
	return err
}

// address puts one that has no host on loopback.
func address(flag, text string) (string, error) {
	if text == "" {
		return "", nil
	}
	host, port, err := net.SplitHostPort(text)
	if err != nil {
		host, port = "", text
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return "", fmt.Errorf("%s takes PORT or HOST:PORT", flag)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, port), nil
}
