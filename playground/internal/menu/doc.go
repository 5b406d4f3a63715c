// Package menu gathers the playground's programs from the repository: the paper's from testdata/run, and all under
// examples, each with the events and flags of its test.
package menu
