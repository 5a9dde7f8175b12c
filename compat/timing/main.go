// Timing prints what each call costs in the working tree and in the releases.
// Run it with .ci/timing, which supplies those.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/safe/safe/compat/calls"
	first "github.com/safe/safe/compat/first/calls"
	released "github.com/safe/safe/compat/released/calls"
)

const (
	rounds = 25

	// In each round, a call is repeated at least so often, and for at least so long.
	minRepeats  = 16
	minDuration = 500 * time.Microsecond
)

// A sample is one round of one call.
type sample struct {
	Name     string
	Now      cost
	Released cost
	First    cost // zero if the first release lacks the call
}

// A cost is the mean for one call.
type cost struct {
	Nanoseconds float64
	Bytes       float64 // allocated
}

func main() {
	only := flag.String("only", "", "a pattern for the names of the calls")
	summary := flag.Bool("report", false, "sum up the samples on standard input")
	flag.Parse()

	if *summary {
		report()
		return
	}

	wanted := regexp.MustCompile(*only)
	for _, name := range slices.Sorted(maps.Keys(calls.All)) {
		if wanted.MatchString(name) {
			printSamples(name)
		}
	}
}

// printSamples runs the versions of one call in turn, so that a busy machine slows them alike.
func printSamples(name string) {
	out := json.NewEncoder(os.Stdout)
	repeats := repeatsFor(name)

	for range rounds {
		s := sample{Name: name}
		s.Now = measure(name, calls.All[name], repeats)
		s.Released = measure(name, released.All[name], repeats)
		if call, ok := first.All[name]; ok {
			s.First = measure(name, call, repeats)
		}

		if err := out.Encode(s); err != nil {
			log.Fatal(err)
		}
	}
}

// repeatsFor returns how often a call is made in each round.
func repeatsFor(name string) int {
	repeats := minRepeats
	for repeat(name, calls.All[name], repeats) < minDuration {
		repeats *= 2
	}
	return repeats
}

func measure(name string, call func() bool, repeats int) cost {
	call() // A collection may have emptied a pool that it uses.

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	elapsed := repeat(name, call, repeats)
	runtime.ReadMemStats(&after)

	return cost{
		Nanoseconds: float64(elapsed) / float64(repeats),
		Bytes:       float64(after.TotalAlloc-before.TotalAlloc) / float64(repeats),
	}
}

// repeat makes a call n times, and returns how long that took.
func repeat(name string, call func() bool, n int) time.Duration {
	start := time.Now()
	for range n {
		if !call() {
			log.Fatalf("%s: wrong answer", name)
		}
	}
	return time.Since(start)
}
