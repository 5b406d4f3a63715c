// Package store is all that a job asks of JetStream.
//
// A job has two streams. One holds events. The other holds outputs and state together, because an atomic batch covers only
// one stream. A Log writes a partition's batches, each of which ends with a commit record that names the sequence number of
// the one before. That is the fence: of two workers that both believe a partition theirs, only one can write.
//
// Any replica may answer a read, and may be behind. So a Log reads its own commit record along with whatever else it
// wants, and believes the answer only if the record is the one that it wrote last.
package store
