package remote

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
)

// A Process is a running side.
type Process struct {
	name     string
	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
	messages bytes.Buffer
	sent     int
}

// Start runs cmd. The name is for errors.
func Start(name string, cmd *exec.Cmd) (*Process, error) {
	p := &Process{name: name, cmd: cmd}
	cmd.Stderr = &p.messages
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if p.requests, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	p.replies = json.NewDecoder(out)
	if err := cmd.Start(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return p, nil
}

// Ask sends a request and waits for the reply. After an error the process has ended.
func (p *Process) Ask(op Op, n int) (Reply, error) {
	var reply Reply
	err := json.NewEncoder(p.requests).Encode(Request{op, n})
	if err == nil {
		err = p.replies.Decode(&reply)
	}
	if err != nil {
		if cause := p.Close(); cause != nil {
			return reply, cause
		}
		return reply, fmt.Errorf("%s: %w", p.name, err)
	}
	if op == Run || op == Steps {
		p.sent += n
	}
	return reply, nil
}

// Sent gives the number of events that the side has been fed.
func (p *Process) Sent() int { return p.sent }

// Close ends the process and waits for it. Closing it again does nothing.
func (p *Process) Close() error {
	if p.cmd.ProcessState != nil {
		return nil
	}
	p.requests.Close()
	if err := p.cmd.Wait(); err != nil {
		return fmt.Errorf("%s: %w\n%s", p.name, err, bytes.TrimSpace(p.messages.Bytes()))
	}
	return nil
}
