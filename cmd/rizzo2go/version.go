package main

import (
	"fmt"
	"runtime"

	"rizzo2go/internal/driver"
)

type versionCommand struct{}

func (*versionCommand) Help() string { return "Example:\n\n\trizzo2go version" }

func (*versionCommand) Run() error {
	_, err := fmt.Printf("rizzo2go %s (%s, %s/%s)\n", driver.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
