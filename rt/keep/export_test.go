package keep

import (
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/jsonl"
)

// On is New with the folder on another disk.
func On(disk folder.Disk) jsonl.Keeper { return &keeper{disk: disk} }

// ReadPosition reads the command line's own part of a folder.
func ReadPosition(c *folder.Contents) error {
	_, err := new(position).readPosition(c)
	return err
}
