package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestReportComparesMediansAndNamesWhatIsMissing(t *testing.T) {
	r := results{}
	r.add(newest, "goos: linux\nBenchmarkDecode-2  100  20000 ns/op  11920 B/op  517 allocs/op\nPASS\n", 2)
	r.add(ours, `BenchmarkDecode/ngap  100  9000 ns/op  628.0 wire-B  4900 B/op  7 allocs/op
BenchmarkDecode/ngap  100  2000 ns/op  628.0 wire-B  4900 B/op  7 allocs/op
BenchmarkDecode/ngap  100  1900 ns/op  628.0 wire-B  4900 B/op  7 allocs/op
BenchmarkCrowd/100000  1  5 ns/op  5000 core-B/UE
`, 1)
	text, err := r.report()
	require.Contains(t, text, "| Decode/ngap | ours | 2.00 | 4900 | 7 |\n")
	require.Contains(t, text, "| Decode | 10 times as fast as v1.2.0 | 8: met | 15: MISSED |\n")
	require.Contains(t, text, "| Memory of the core | 5000 bytes for each of 100,000 UEs | 4096: MISSED |  |\n")
	require.ErrorContains(t, err, `no benchmark gave the figure for "A whole NG handover"`)
}
