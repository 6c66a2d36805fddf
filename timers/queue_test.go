package timers_test

import (
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/handover/handover/timers"
)

func Example() {
	queue := timers.NewQueue[string](timers.Durations{XnRelocPrep: 500 * time.Millisecond})
	var start time.Time
	queue.Start(&timers.Timer[string]{Owner: "UE 1"}, timers.NGRelocPrep, start)
	queue.Start(&timers.Timer[string]{Owner: "UE 2"}, timers.XnRelocPrep, start)
	for deadline, ok := queue.Deadline(); ok; deadline, ok = queue.Deadline() {
		t := queue.Expire(deadline)
		fmt.Println(deadline.Sub(start), t.Name(), t.Owner)
	}
	// Output:
	// 500ms TXnRELOCprep UE 2
	// 5s TNGRELOCprep UE 1
}

func TestEachFieldSetsTheTimerOfItsName(t *testing.T) {
	for i := range reflect.TypeFor[timers.Durations]().NumField() {
		var d timers.Durations
		name := timers.Name(i)
		assert.Positive(t, d.Of(name))
		reflect.ValueOf(&d).Elem().Field(i).SetInt(-7)
		assert.Equal(t, time.Duration(-7), d.Of(name))
		assert.Regexp(t, "(?i)^"+reflect.TypeOf(d).Field(i).Tag.Get("yaml")+"$", name.String())
		assert.ErrorContains(t, d.Validate(), name.String())
	}
}

func TestInnerWaitsEndBeforeOuterOnes(t *testing.T) {
	of := timers.Durations{}.Of
	assert.Less(t, of(timers.Host), of(timers.Allocation))
	assert.Less(t, of(timers.Host), of(timers.XnRelocPrep))
	assert.Less(t, 2*of(timers.Host)+of(timers.Allocation), of(timers.HandOff))
	assert.Less(t, of(timers.HandOff), min(of(timers.NGRelocPrep), of(timers.S1RelocPrep)))
	assert.Less(t, of(timers.PathSwitch)+of(timers.Status), of(timers.Release))
	assert.Less(t, of(timers.Execution), of(timers.Arrival))
}

func TestTimersExpireInOrderOfDeadline(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		queue, now := timers.NewQueue[int](timers.Durations{}), time.Time{}
		all, due := make([]timers.Timer[int], 6), map[*timers.Timer[int]]time.Time{}
		pick := func() *timers.Timer[int] { return &all[rapid.IntRange(0, len(all)-1).Draw(t, "timer")] }
		t.Repeat(map[string]func(*rapid.T){
			"start": func(t *rapid.T) {
				timer, name := pick(), timers.Name(rapid.IntRange(0, 3).Draw(t, "name"))
				queue.Start(timer, name, now)
				due[timer] = now.Add(timers.Durations{}.Of(name))
			},
			"stop": func(*rapid.T) {
				timer := pick()
				queue.Stop(timer)
				delete(due, timer)
			},
			"advance": func(t *rapid.T) {
				now = now.Add(time.Duration(rapid.IntRange(0, 4).Draw(t, "seconds")) * time.Second)
				var last time.Time
				for timer := queue.Expire(now); timer != nil; timer = queue.Expire(now) {
					require.Contains(t, due, timer)
					require.WithinRange(t, due[timer], last, now)
					require.False(t, timer.Running())
					last = due[timer]
					delete(due, timer)
				}
				for _, deadline := range due {
					require.True(t, deadline.After(now))
				}
			},
			"": func(t *rapid.T) { require.Equal(t, len(due), queue.Running()) },
		})
	})
}

func TestStartingAndStoppingAllocateNothing(t *testing.T) {
	queue, timer := timers.NewQueue[int](timers.Durations{}), new(timers.Timer[int])
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		queue.Start(timer, timers.Host, time.Time{})
		queue.Stop(timer)
	}))
}
