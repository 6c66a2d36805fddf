package explore_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/sim/internal/explore"
	"github.com/handover/handover/sim/internal/script"
	"github.com/handover/handover/sim/internal/world"
)

var (
	bound = flag.Int("bound", 0, "the most deviations in a run; by default 2 for the main scenarios and 1 for the others")
	seeds = flag.Int("seeds", 100, "how many random runs to play")
)

// procedures has a scenario for each kind of handover and retrieval.
var procedures = []string{"ng", "ng-daps", "ng-other-amf", "xn", "xn-conditional", "resume", "s1", "5gs-to-eps", "eps-to-5gs"}

// builtins returns the files of the built-in scenarios.
func builtins(t testing.TB) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob("../../scenarios/*.yaml")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	files := map[string][]byte{}
	for _, path := range paths {
		files[strings.TrimSuffix(filepath.Base(path), ".yaml")], err = os.ReadFile(path)
		require.NoError(t, err)
	}
	return files
}

func TestSearch(t *testing.T) {
	for name, content := range builtins(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, err := script.Parse(name, content)
			require.NoError(t, err)
			depth := *bound
			switch {
			case depth == 0 && len(s.Steps) > 2:
				t.Skip("a long scenario is searched only with -bound")
			case depth == 0 && slices.Contains(procedures, name):
				depth = 2
			}
			depth = max(depth, 1)
			runs, failure := explore.Search(s, depth)
			if failure != nil {
				t.Fatalf("this scenario fails:\n%v", failure)
			}
			t.Logf("%d runs with up to %d deviations", runs, depth)
			assert.Greater(t, runs, 10)
		})
	}
}

func TestRandomRuns(t *testing.T) {
	t.Parallel()
	started := 0
	for seed := range uint64(*seeds) {
		s := explore.Random(seed+1, 30)
		report, failure := explore.Play(s, world.Options{})
		if failure != nil {
			t.Fatalf("this scenario fails:\n%v", failure)
		}
		started += report.Started
		requireWritable(t, s)
	}
	t.Logf("%d runs, %d steps", *seeds, started)
}

func requireWritable(t *testing.T, s *script.Script) {
	t.Helper()
	again, err := script.Parse("written.yaml", []byte(s.String()))
	require.NoError(t, err, s.String())
	require.Equal(t, s, again)
}

func FuzzScenario(f *testing.F) {
	for _, content := range builtins(f) {
		f.Add(content)
	}
	for seed := range uint64(8) {
		f.Add([]byte(explore.Random(seed+1, 2).String()))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		s, err := script.Parse("f.yaml", content)
		if err != nil {
			require.Regexp(t, `^f\.yaml:`, err.Error())
			return
		}
		requireWritable(t, s)
		if len(s.Steps)+len(s.Faults) > 40 {
			return
		}
		if _, failure := explore.Play(s.Unexpecting(), world.Options{UEs: min(s.UEs, 3), Ladder: true}); failure != nil {
			t.Fatal(failure)
		}
	})
}
