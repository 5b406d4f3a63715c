// Package faulty is a disk in memory for tests. It can fail any one operation, and lose what was not synced.
package faulty
