package explore_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mutations break a machine in ways that the scenario, played without faults, does not show.
var mutations = []struct{ name, file, old, broken, scenario, problem string }{
	{
		"a target that has asked for its release waits for ever", "procedure/internal/relocation/target.go",
		"t.timer.Start(timers.Release)", "", "ng", "target leaks 1 contexts",
	},
	{
		"a source that has timed out tells a second outcome", "procedure/internal/relocation/source.go",
		"if s.state < stranded {", "if s.state <= stranded {", "s1", "nothing waits for an outcome",
	},
	{
		"a source keeps the UE when TXnRELOCoverall expires", "procedure/xn/source_attempt.go",
		"a.source.strand()", "", "xn", "served by source",
	},
}

func TestSearchCatchesBrokenMachines(t *testing.T) {
	if os.Getenv("HANDOVER_MUTATIONS") == "" {
		t.Skip("builds the module three times: set HANDOVER_MUTATIONS=1")
	}
	root, err := filepath.Abs("../../..")
	require.NoError(t, err)
	goTool := func(args ...string) (string, error) {
		command := exec.Command("go", args...)
		command.Dir = root
		out, err := command.CombinedOutput()
		return string(out), err
	}
	for _, m := range mutations {
		t.Run(m.name, func(t *testing.T) {
			write := func(name string, content []byte) string {
				path := filepath.Join(t.TempDir(), name)
				require.NoError(t, os.WriteFile(path, content, 0o600))
				return path
			}
			path := filepath.Join(root, m.file)
			source, err := os.ReadFile(path)
			require.NoError(t, err)
			require.Equal(t, 1, strings.Count(string(source), m.old), "the mutation no longer fits %s", m.file)
			overlay, err := json.Marshal(map[string]map[string]string{
				"Replace": {path: write("broken.go", []byte(strings.Replace(string(source), m.old, m.broken, 1)))}})
			require.NoError(t, err)
			broken := "-overlay=" + write("overlay.json", overlay)

			out, err := goTool("test", broken, "-vet=off", "./sim/internal/explore", "-run", "^TestSearch$/^"+m.scenario+"$")
			require.Error(t, err, "the search finds nothing")
			_, printed, found := strings.Cut(out, "this scenario fails:\n")
			require.True(t, found, out)
			printed, _, _ = strings.Cut(printed, "\nFAIL")
			t.Log("\n" + printed)
			out, err = goTool("run", broken, "./cmd/handover", "sim", m.scenario)
			require.NoError(t, err, "the failure needs no search:\n%s", out)

			replay := write("replay.yaml", []byte(printed))
			out, err = goTool("run", broken, "./cmd/handover", "sim", replay)
			require.Error(t, err)
			assert.Contains(t, out, m.problem)
			out, err = goTool("run", "./cmd/handover", "sim", replay)
			assert.NoError(t, err, out)
		})
	}
}
