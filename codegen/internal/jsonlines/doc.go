// Package jsonlines writes the glue for package rt/jsonl: a command's main function, and an encoder or a decoder for each
// type that the protocol carries.
package jsonlines
