package beats

//go:generate rizzo2go gen beats.rizzo
