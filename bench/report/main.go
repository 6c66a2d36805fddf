// Report runs the library's benchmarks beside those of free5gc/ngap v1.1.3 and
// v1.2.0, and prints how they compare. Run it from bench/, as make bench does.
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"time"
)

func main() {
	rounds := flag.Int("rounds", 5, "how often to run every benchmark; the median counts")
	benchtime := flag.Duration("benchtime", 300*time.Millisecond, "how long to run each one in a round")
	procs := flag.Int("procs", 1, "GOMAXPROCS; with 1, the time includes all garbage collection")
	flag.Parse()
	if *rounds < 1 || *procs < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	measured, err := runner{rounds: *rounds, benchtime: *benchtime, procs: *procs}.measure()
	if err == nil {
		fmt.Printf("%s %s/%s, GOMAXPROCS=%d, medians of %d interleaved rounds\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, *procs, *rounds)
		var text string
		text, err = measured.report()
		fmt.Print(text)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
