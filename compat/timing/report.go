package main

import (
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
)

// report reads samples from standard input, and prints a row of medians for each call.
func report() {
	byName := readSamples()

	const columns = "%-32s %10s %10s %8s %10s %17s\n"
	fmt.Printf(columns, "call", "ns", "x release", "x first", "bytes", "bytes in release")

	for _, name := range slices.Sorted(maps.Keys(byName)) {
		samples := byName[name]
		column := func(format string, value func(sample) float64) string {
			return fmt.Sprintf(format, median(samples, value))
		}

		nanoseconds := column("%.0f", func(s sample) float64 { return s.Now.Nanoseconds })
		toReleased := column("%.2f", func(s sample) float64 { return s.Now.Nanoseconds / s.Released.Nanoseconds })
		toFirst := ""
		if samples[0].First != (cost{}) {
			toFirst = column("%.2f", func(s sample) float64 { return s.Now.Nanoseconds / s.First.Nanoseconds })
		}
		bytes := column("%.0f", func(s sample) float64 { return s.Now.Bytes })
		releasedBytes := column("%.0f", func(s sample) float64 { return s.Released.Bytes })

		fmt.Printf(columns, name, nanoseconds, toReleased, toFirst, bytes, releasedBytes)
	}
}

// readSamples returns the samples on standard input, by the name of their call.
func readSamples() map[string][]sample {
	byName := map[string][]sample{}
	in := json.NewDecoder(os.Stdin)
	for in.More() {
		var s sample
		if err := in.Decode(&s); err != nil {
			log.Fatal(err)
		}
		byName[s.Name] = append(byName[s.Name], s)
	}
	return byName
}

func median(samples []sample, value func(sample) float64) float64 {
	values := make([]float64, len(samples))
	for i, s := range samples {
		values[i] = value(s)
	}
	slices.Sort(values)
	return values[len(values)/2]
}
