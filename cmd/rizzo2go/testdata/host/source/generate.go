package source

//go:generate rizzo2go gen source.rizzo
