package procedure

import (
	"fmt"
	"iter"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/internal/engine"
	"github.com/handover/handover/timers"
)

type handle = engine.Handle[*UE, Effect]

// Env is what the machines of one node share: its configuration, its
// admission, its timers, and the queue of effects.
type Env struct {
	handle
	admission Admission
}

// NewEnv checks config and returns an environment with a copy of it.
func NewEnv(config Config) (*Env, error) {
	if err := config.Validate(); err != nil {
		return nil, fmt.Errorf("configuration: %w", err)
	}
	env := &Env{handle: handle{}}
	env.admission.rules = admission{config: config.withDefaults(), loads: map[uint64]*BitRates{}, learnt: map[ie.CGI][]uint32{}}
	inside := engine.Of(env)
	inside.Timers, inside.Admission = timers.NewQueue[engine.Waiter](config.Timers), &env.admission.rules
	return env, nil
}

// Config returns the configuration, with its defaults filled in. Do not change it.
func (e *Env) Config() *Config { return &e.admission.rules.config }

// Admission returns the node's admission.
func (e *Env) Admission() *Admission { return &e.admission }

// Effects takes the effects off the queue, oldest first. The loop's body may
// give further inputs, and then sees their effects too.
func (e *Env) Effects() iter.Seq[Effect] {
	return func(yield func(Effect) bool) { engine.Of(e).Drain(yield) }
}

// Advance lets the timers expire that are due at now. No other input does.
func (e *Env) Advance(now time.Time) { engine.Of(e).Advance(now) }

// Deadline returns when to call Advance next; ok is false if no timer runs.
func (e *Env) Deadline() (deadline time.Time, ok bool) { return engine.Of(e).Timers.Deadline() }
