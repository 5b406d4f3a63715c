module rizzo2go

go 1.26
