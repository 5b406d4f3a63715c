package order

//go:generate go run rizzo2go/cmd/rizzo2go gen --state order.rizzo
