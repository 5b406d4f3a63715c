// Package lineage keeps the list of a job's versions, and decides whether a worker may join it.
//
// A version is a program with its settings. The list only grows, and only its last version may run. Every key is stored
// with the number of the version that wrote it, which names the catalogue to read it by.
package lineage
