// Package subject names a job's streams, subjects and headers, and spells keys as tokens of a subject.
//
//	JOB.in.INPUT.KEY           an event, as clients publish it
//	JOB.part.P.INPUT.KEY       the same as it is stored
//	JOB.part.P.clock           moves the clock of a partition
//	JOB.out.OUTPUT.KEY         an output
//	JOB.bad.KIND.KEY           what could not be run
//	JOB.state.job              the versions of the program
//	JOB.state.program.HASH.N   a piece of a catalogue
//	JOB.state.P.commit         the latest commit of a partition
//	JOB.state.P.journal        the keys that are in use, many to a message
//	JOB.state.P.key.KEY[.N]    any other key, and its further pieces
//	JOB.state.P.beforeV.KEY    a key as it was before version V, in the same form
//	JOB.state.P.due.TIME.ID    a page of the index of deadlines
//	JOB.state.P.spill.N        a piece of a commit that is too large for one batch
//	JOB.workers                heartbeats, which no stream holds
package subject
