package main

import (
	"strings"

	"github.com/alecthomas/kong"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
)

// natsFlags are those of a program that was built with --nats. Package rt/cluster/command gives them their meaning.
type natsFlags struct {
	Nats       string `group:"NATS JetStream" placeholder:"URL|embedded" help:"Be a worker of a job on these servers, or on one in this process. With data files, send them to the job and print its outputs."`
	Name       string `group:"NATS JetStream" placeholder:"JOB" help:"Events come from JOB.in.INPUT.KEY, and outputs go to JOB.out.OUTPUT.KEY."`
	Partitions string `group:"NATS JetStream" placeholder:"N" help:"How many a new job has (default 16)."`
	Replicas   string `group:"NATS JetStream" placeholder:"N" help:"How many copies a new job has (default 3 on a cluster)."`
	Listen     string `group:"NATS JetStream" placeholder:"ADDRESS" help:"Where the embedded server listens (default 127.0.0.1:4222, or nowhere with files)."`
	Metrics    string `group:"NATS JetStream" placeholder:"ADDRESS" help:"Serve /metrics and /healthz. A port alone is on 127.0.0.1."`
	Creds      string `group:"NATS JetStream" placeholder:"FILE" predictor:"file" help:"A credentials file. NATS_TOKEN, or NATS_USER and NATS_PASSWORD, serve too."`
	TLSCA      string `group:"NATS JetStream" name:"tls-ca" placeholder:"FILE" predictor:"file" help:"The authority that signed the servers' certificates."`
	TLSCert    string `group:"NATS JetStream" name:"tls-cert" placeholder:"FILE" predictor:"file" help:"This client's certificate."`
	TLSKey     string `group:"NATS JetStream" name:"tls-key" placeholder:"FILE" predictor:"file" help:"Its key."`
	Cache      string `group:"NATS JetStream" placeholder:"N" help:"The most keys in memory (default 100000)."`
	Lease      string `group:"NATS JetStream" placeholder:"DURATION" help:"How long a silent worker keeps its partitions (default 4s)."`
	Retain     string `group:"NATS JetStream" placeholder:"DURATION" help:"How long outputs and bad events are kept (default 7d)."`
	MaxAhead   string `group:"NATS JetStream" placeholder:"DURATION" help:"How far ahead of the server's an event's time may be (default 1h)."`
	Rollback   string `group:"NATS JetStream" placeholder:"program|state" help:"Go back to an earlier version, with the present state or with its own."`
	Log        string `group:"NATS JetStream" placeholder:"text|json" help:"The form of the log on standard error."`
}

// runOnNATS builds a worker and becomes it.
func (c *runCommand) runOnNATS(command *kong.Context) error {
	switch {
	case c.Nats == "":
		return usagef("%s needs --nats, which names the server", flagName(hostArgs(command, nil, c.natsFlags)[0]))
	case c.Interp || c.Verify || c.Monitor:
		return usagef("--nats runs only the compiled program, so it does not go with --interp, --verify or --monitor")
	case c.Name == "":
		return usagef("--nats needs --name, which names the job")
	case c.Dump != nil:
		return c.dump(true)
	}
	program, passes, err := c.prepare()
	if err == nil {
		program, err = driver.Freeze(program)
	}
	if err != nil {
		return err
	}
	status, err := c.runCompiled(program, passes, codegen.WorkerMain, hostArgs(command, c.Data, c.dataFlags, c.printFlags, c.hostFlags, c.natsFlags))
	if err != nil {
		return err
	}
	return exitStatus(status)
}

func flagName(arg string) string {
	name, _, _ := strings.Cut(arg, "=")
	return name
}
