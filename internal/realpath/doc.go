// Package realpath gives a file one name, by whichever path it is reached.
package realpath
