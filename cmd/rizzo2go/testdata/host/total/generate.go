package total

//go:generate rizzo2go gen total.rizzo
