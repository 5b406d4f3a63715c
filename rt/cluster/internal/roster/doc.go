// Package roster spreads a job's partitions over the workers that are alive.
//
// Each worker broadcasts a heartbeat with the partitions that it holds, and works out the same assignment from the ones
// that it hears. It starts on a partition that falls to it once no other says that it holds it. This is only advice:
// workers may disagree for a while, and then the fence of package store decides.
package roster
