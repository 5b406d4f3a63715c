package meters

//go:generate rizzo2go gen meters.rizzo
