package device

//go:generate go tool rizzo2go gen device.rizzo
