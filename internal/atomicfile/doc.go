// Package atomicfile replaces a file so that a reader, or a crash, finds either the old content or the new.
package atomicfile
