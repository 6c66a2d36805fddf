package live

import (
	"sync"

	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
)

// Stats is what a runner has done and holds. The uint64 fields only grow.
type Stats struct {
	// Received and Sent count PDUs, the host's too. Dropped counts those that
	// were never written, because their peer had gone.
	Received, Sent, Dropped uint64
	// PeersLost counts the connections that failed.
	PeersLost uint64
	// These count [procedure.Ended] by its outcome.
	Completed, Refused, Cancelled, TimedOut, Aborted uint64
	// Faults counts [procedure.Fault], which an unreadable PDU is too.
	Faults        uint64
	TimersExpired uint64

	// Peers is how many are connected, and Queued how many octets wait for them.
	Peers, Queued int
	// Usage is the node's, after its last input.
	Usage node.Usage
}

func (s *Stats) count(e procedure.Effect) {
	switch e := e.(type) {
	case *procedure.Ended:
		s.countOutcome(e.Outcome)
	case *procedure.Fault:
		s.Faults++
	case *procedure.TimerEvent:
		if e.Change == procedure.TimerExpired {
			s.TimersExpired++
		}
	}
}

func (s *Stats) countOutcome(outcome procedure.Outcome) {
	switch outcome {
	case procedure.Completed:
		s.Completed++
	case procedure.Refused:
		s.Refused++
	case procedure.Cancelled:
		s.Cancelled++
	case procedure.TimedOut:
		s.TimedOut++
	case procedure.Aborted:
		s.Aborted++
	}
}

// meter is the Stats that a runner's goroutines share.
type meter struct {
	mu    sync.Mutex
	stats Stats
}

func (m *meter) update(change func(*Stats)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change(&m.stats)
}

func (m *meter) read() Stats {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.stats
}
