package ladder

import (
	"strconv"
	"time"
)

const timeHeading = "time/s"

// timeColumn shows seconds to the millisecond or, if any time needs it, to the microsecond.
type timeColumn struct{ decimals, width int }

func newTimeColumn(events []event) timeColumn {
	t := timeColumn{decimals: 3, width: len(timeHeading)}
	var earliest, latest time.Duration
	for _, e := range events {
		earliest, latest = min(earliest, e.At), max(latest, e.At)
		if e.At%time.Millisecond != 0 {
			t.decimals = 6
		}
	}
	t.width = max(t.width, len(t.text(earliest)), len(t.text(latest)))
	return t
}

func (t timeColumn) text(at time.Duration) string {
	return strconv.FormatFloat(at.Seconds(), 'f', t.decimals, 64)
}
