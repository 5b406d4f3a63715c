// Package infer walks each module: it declares and resolves names, infers types and writes the typed tree. Package
// typecheck describes the steps.
package infer
