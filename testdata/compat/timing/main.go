// Timing prints how long each read takes in the working tree and in the releases.
// Run it with .ci/timing, which supplies those.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"regexp"
	"slices"
	"time"

	"example.com/compat/calls"
	first "example.com/compat/first/calls"
	released "example.com/compat/released/calls"
)

// A sample holds the nanoseconds of one read in one round: now, in the last release, and
// in the first, which may lack it.
type sample struct {
	Name  string
	Times [3]float64
}

func main() {
	only := flag.String("only", "", "a pattern for the names of the reads")
	summary := flag.Bool("report", false, "sum up the samples on standard input")
	if flag.Parse(); *summary {
		report()
		return
	}
	out, wanted := json.NewEncoder(os.Stdout), regexp.MustCompile(*only)
	for _, name := range slices.Sorted(maps.Keys(calls.All)) {
		if !wanted.MatchString(name) {
			continue
		}
		n := 1
		for timed(name, calls.All[name], n)*float64(n) < 5e5 || n < 16 {
			n *= 2
		}
		for range 25 {
			s := sample{Name: name}
			for i, read := range []func() bool{calls.All[name], released.All[name], first.All[name]} {
				if read != nil {
					s.Times[i] = timed(name, read, n)
				}
			}
			if err := out.Encode(s); err != nil {
				log.Fatal(err)
			}
		}
	}
}

func timed(name string, read func() bool, calls int) float64 {
	start := time.Now()
	for range calls {
		if !read() {
			log.Fatalf("%s: wrong answer", name)
		}
	}
	return float64(time.Since(start)) / float64(calls)
}

func report() {
	byName := map[string][]sample{}
	for in := json.NewDecoder(os.Stdin); in.More(); {
		var s sample
		if err := in.Decode(&s); err != nil {
			log.Fatal(err)
		}
		byName[s.Name] = append(byName[s.Name], s)
	}
	fmt.Printf("%-24s %9s %10s %8s\n", "read", "ns", "x release", "x first")
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		median := func(f func(times [3]float64) float64) float64 {
			var all []float64
			for _, s := range byName[name] {
				all = append(all, f(s.Times))
			}
			slices.Sort(all)
			return all[len(all)/2]
		}
		fmt.Printf("%-24s %9.0f %10.2f", name, median(func(t [3]float64) float64 { return t[0] }), median(func(t [3]float64) float64 { return t[0] / t[1] }))
		if byName[name][0].Times[2] > 0 {
			fmt.Printf(" %8.2f", median(func(t [3]float64) float64 { return t[0] / t[2] }))
		}
		fmt.Println()
	}
}
