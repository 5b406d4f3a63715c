// Package command is the main function of a program that was built with --nats. Generated code calls it; people need not.
//
// With --nats alone the program is a worker. With data files too it is a client, which sends their records to the job and
// prints what comes of them. With --nats=embedded it is the server as well. With no --nats it is an ordinary program.
package command
