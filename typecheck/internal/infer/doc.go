// Package infer resolves names, infers types and writes the typed tree. Package typecheck describes the steps.
package infer
