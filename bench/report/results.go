package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// metric names one figure of one benchmark, such as {ours, "Decode/ngap", "ns/op"}.
type metric struct{ suite, benchmark, unit string }

// results has each metric's value in every round.
type results map[metric][]float64

// add reads the output of a test binary that ran with so many processors.
func (r results) add(suite, output string, procs int) {
	for line := range strings.Lines(output) {
		fields := strings.Fields(line)
		if len(fields) == 0 || !strings.HasPrefix(fields[0], "Benchmark") {
			continue
		}
		name := strings.TrimSuffix(strings.TrimPrefix(fields[0], "Benchmark"), "-"+strconv.Itoa(procs))
		for i := 2; i+1 < len(fields); i += 2 {
			if value, err := strconv.ParseFloat(fields[i], 64); err == nil {
				m := metric{suite, name, fields[i+1]}
				r[m] = append(r[m], value)
			}
		}
	}
}

// median returns NaN for a metric that was not measured.
func (r results) median(m metric) float64 {
	values := slices.Sorted(slices.Values(r[m]))
	if len(values) == 0 {
		return math.NaN()
	}
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
