// Package saving holds what the hosts of the command line tell package keep under --state, and what they get back. It is
// only data and interfaces, so that a program which cannot save links no folder and no snapshots.
package saving
