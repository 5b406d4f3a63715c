//go:build wine

package main

import _ "unsafe" // for go:linkname

// Wine 8 lacks the call with which os.RemoveAll deletes, so a script's rm would fail. This picks Go's older way.
//
//go:linkname deleteTheOldWay internal/syscall/windows.TestDeleteatFallback
var deleteTheOldWay bool

func init() { deleteTheOldWay = true }
