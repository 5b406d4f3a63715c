// Package site builds the playground as a folder of static files, which name each other only by relative paths.
package site
