//go:build !race

package node_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The race detector empties pools at random, so the counts hold only without it.
func TestTheJobsKeepTheirAllocationCounts(t *testing.T) {
	assert.LessOrEqual(t, testing.AllocsPerRun(200, targetJob(t)), 45.0)
	assert.LessOrEqual(t, testing.AllocsPerRun(200, handoverJob(t)), 175.0)
}
