// Package shape describes a checked type to the hosts that read and print tables, in the same way for both engines.
package shape
