package names

//go:generate rizzo2go gen names.rizzo
