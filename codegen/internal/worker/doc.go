// Package worker writes the glue between a frozen program and rt/cluster, which runs it on NATS JetStream. That host
// needs no typed access to values, so the glue is that of package jsonlines with another entry point.
package worker
