package ladder

import "strings"

const (
	maxSpacing = 56 // between two lifelines; it holds most causes
	maxMargin  = 10 // outside the outer lifelines, for their names
)

// sheet draws one section of a chart.
type sheet struct {
	out     *strings.Builder
	times   timeColumn
	parties []string
	columns map[string]int // of the lifelines, counted from the end of the time column
	spacing int
	width   int
}

func newSheet(out *strings.Builder, times timeColumn, parties []string) *sheet {
	s := &sheet{out: out, times: times, parties: parties, columns: map[string]int{}, width: Width - times.width - 1}
	margin := func(party string) int { return min(nameWidth(party)/2, maxMargin, s.width/len(parties)/2) }
	left, right := margin(parties[0]), margin(parties[len(parties)-1])
	s.spacing = min((s.width-1-left-right)/max(len(parties)-1, 1), maxSpacing)
	for i, party := range parties {
		s.columns[party] = left + i*s.spacing
	}
	return s
}

// nameWidth keeps a short name such as "source gNB" on one line.
func nameWidth(party string) int {
	const short = 12
	if size := len(runes(party)); size <= short {
		return size
	}
	return longestWord(party)
}

// header centres each name over its lifeline, on as many lines as it needs.
func (s *sheet) header() {
	var rows []row
	taken := map[int]int{} // the first free column of each row
	first, last := s.columns[s.parties[0]], s.columns[s.parties[len(s.parties)-1]]
	room := min(s.spacing-1, 2*first+1, 2*(s.width-last)-1)
	for _, party := range s.parties {
		centre, level := s.columns[party], 0
		for _, text := range wrap(party, max(room, min(nameWidth(party), s.spacing-1), min(longestWord(party), s.width))) {
			start := s.clamp(centre-len(text)/2, len(text))
			for start < taken[level] { // a word wider than its column steps down
				level++
			}
			for len(rows) <= level {
				rows = append(rows, blankRow(s.width))
			}
			rows[level].put(start, text)
			taken[level] = start + len(text) + 1
			level++
		}
	}
	for i, r := range rows {
		if i == len(rows)-1 {
			s.print(timeHeading, r)
		} else {
			s.print("", r)
		}
	}
}

func (s *sheet) event(e event) {
	name := e.Label.Name + [...]string{Delivered: "", Lost: " (lost)", Repeated: " (again)"}[e.Fate]
	switch {
	case e.isNote:
		s.note(e, '*', name)
	case e.From == e.To: // no arrow can be drawn
		s.note(e, 'o', name+" "+e.Label.Detail)
	default:
		s.arrow(e, name)
	}
}

// note marks the lifeline, and writes to the right of it unless the left has more room.
func (s *sheet) note(e event, mark rune, text string) {
	column := s.columns[e.From]
	leftRoom, rightRoom := column-1, s.width-column-2
	onLeft := len(runes(text)) > rightRoom && leftRoom > rightRoom
	room := rightRoom
	if onLeft {
		room = leftRoom
	}
	for i, line := range wrap(text, room) {
		r, at := s.lifelines(), ""
		if i == 0 {
			r[column], at = mark, s.times.text(e.At)
		}
		if onLeft {
			r.putApart(column-1-len(line), line)
		} else {
			r.putApart(column+2, line)
		}
		s.print(at, r)
	}
}

func (s *sheet) arrow(e event, name string) {
	from, to := s.columns[e.From], s.columns[e.To]
	left, right := min(from, to), max(from, to)
	shaft, head, step := '-', '>', 1
	if e.Foreign {
		shaft = '.'
	}
	if to < from {
		head, step = '<', -1
	}
	tip := to - step
	if e.Fate == Lost {
		head, tip = 'X', to-3*step
	}
	r := s.lifelines()
	for column := from + step; column != tip; column += step {
		r[column] = shaft
	}
	r[tip] = head

	// A name on the shaft leaves a space and a stroke on either side.
	text, shaftSize := runes(name), (tip-from)*step-1
	switch {
	case len(text) == 0:
	case len(text)+4 <= shaftSize:
		r.putApart(min(from, tip)+1+(shaftSize-len(text))/2, text)
	default:
		s.caption(left, right, name)
	}
	s.print(s.times.text(e.At), r)
	if e.Label.Detail != "" {
		s.caption(left, right, e.Label.Detail)
	}
}

// caption centres text between two lifelines. A longer one starts at the left
// one and covers those to its right.
func (s *sheet) caption(left, right int, text string) {
	for _, line := range wrap(text, s.width) {
		r := s.lifelines()
		r.putApart(s.clamp(max(left+2, (left+right+1-len(line))/2), len(line)), line)
		s.print("", r)
	}
}

// clamp moves text of some size onto the sheet.
func (s *sheet) clamp(start, size int) int { return max(min(start, s.width-size), 0) }

func (s *sheet) lifelines() row {
	r := blankRow(s.width)
	for _, column := range s.columns {
		r[column] = '|'
	}
	return r
}

func (s *sheet) print(at string, r row) {
	line := strings.Repeat(" ", s.times.width-len(at)) + at + " " + string(r)
	s.out.WriteString(strings.TrimRight(line, " ") + "\n")
}
