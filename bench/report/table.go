package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// row is a figure and what it is held to. A limit of none means that there is no such limit.
type row struct {
	work, unit string
	value      float64
	must, aim  float64
	atLeast    bool
}

const none = -1

func (r results) time(suite, benchmark string) float64 {
	return r.median(metric{suite, benchmark, "ns/op"})
}

func (r results) rows() []row {
	own := func(benchmark string) float64 { return r.time(ours, benchmark) }
	figure := func(benchmark, unit string) float64 { return r.median(metric{ours, benchmark, unit}) }
	perByte := func(benchmark string) float64 { return own(benchmark) / figure(benchmark, "wire-B") }
	speedup := func(work, baseline string, must, aim float64) row {
		return row{work, "times as fast as " + baseline, r.time(baseline, work) / own(work+"/ngap"), must, aim, true}
	}
	rows := []row{
		speedup("Decode", newest, 8, 15),
		speedup("Decode", bridge, none, none),
		{"Decode", "allocations", figure("Decode/ngap", "allocs/op"), 35, none, false},
		speedup("Encode", newest, 10, 20),
		speedup("Encode", bridge, none, none),
		{"Encode", "allocations", figure("Encode/ngap", "allocs/op"), 0, none, false},
		{"The target's whole job", "of the time of " + newest + "'s decode", own("Target") / r.time(newest, "Decode"), 0.5, 0.25, false},
		{"A whole NG handover", "of the time of " + bridge + "'s decode", own("Handover") / r.time(bridge, "Decode"), 1, 0.5, false},
	}
	for _, work := range []string{"Decode", "Encode"} {
		for _, protocol := range []string{"xnap", "s1ap"} {
			rows = append(rows, row{work + " " + protocol, "of NGAP's time for each byte", perByte(work+"/"+protocol) / perByte(work+"/ngap"), 1.5, none, false})
		}
		for _, protocol := range []string{"ngap", "xnap"} {
			name := work + "/" + protocol
			rows = append(rows, row{work + " ten times the " + protocol + " request", "times the time", own(name+"-tenfold") / own(name), 12, none, false})
		}
	}
	rows = append(rows, row{"100,000 UEs against 10,000", "times the time", own("Crowd/100000") / own("Crowd/10000"), 12, none, false})
	for _, node := range []string{"source", "core", "target"} {
		rows = append(rows, row{"Memory of the " + node, "bytes for each of 100,000 UEs", figure("Crowd/100000", node+"-B/UE"), 4096, none, false})
	}
	return rows
}

func (r row) meets(limit float64) bool {
	if r.atLeast {
		return r.value >= limit
	}
	return r.value <= limit
}

func (r row) verdict(limit float64) string {
	switch {
	case limit == none:
		return ""
	case r.meets(limit):
		return fmt.Sprint(limit, ": met")
	}
	return fmt.Sprint(limit, ": MISSED")
}

// report returns every measurement and then the rows, as Markdown. A row without its benchmark is an error.
func (r results) report() (_ string, err error) {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	line("| Benchmark | Of | Time (us) | Bytes | Allocations |\n|---|---|--:|--:|--:|")
	for _, m := range slices.SortedFunc(maps.Keys(r), func(a, b metric) int {
		return cmp.Or(cmp.Compare(a.benchmark, b.benchmark), cmp.Compare(a.suite, b.suite))
	}) {
		if m.unit == "ns/op" {
			line("| %s | %s | %.2f | %.0f | %.0f |", m.benchmark, m.suite, r.median(m)/1000,
				r.median(metric{m.suite, m.benchmark, "B/op"}), r.median(metric{m.suite, m.benchmark, "allocs/op"}))
		}
	}
	line("\n| Work | Measured | Must reach | Aim |\n|---|---|---|---|")
	for _, row := range r.rows() {
		if math.IsNaN(row.value) {
			err = errors.Join(err, fmt.Errorf("no benchmark gave the figure for %q", row.work))
			continue
		}
		line("| %s | %s %s | %s | %s |", row.work, strings.TrimSuffix(fmt.Sprintf("%.2f", row.value), ".00"), row.unit, row.verdict(row.must), row.verdict(row.aim))
	}
	return out.String(), err
}
