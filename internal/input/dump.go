package input

// repeatMark stands in a dump for rows that equal the one before.
const repeatMark = "*"

// dump collects the rows of one hex dump.
type dump struct {
	first     row
	octets    []byte
	lastRow   []byte
	rows      int
	base      int // of the offsets: 16, or 8 or 10 if the second row shows it
	hasColumn bool
	repeating *line // the mark that still awaits an offset
	ended     bool  // by a row that has only an offset
}

// readDump reads rows up to the next offset 0 or the first line of another form.
func readDump(s *scanner, first row) ([]byte, error) {
	d := dump{first: first, base: 16}
	var err error
	for l, ok := first.line, true; ok; l, ok = s.nextIf(d.continuesWith) {
		if err == nil {
			err = d.add(l)
		}
		if d.ended {
			break
		}
	}
	switch {
	case err != nil:
		return nil, err
	case d.repeating != nil:
		return nil, d.repeating.errorf("no offset says how often the row repeats")
	case d.rows == 1 && !d.hasColumn && !first.offsetIsSetApart():
		return nil, first.errorf("%s may be an offset or data; put two spaces after an offset, none after data",
			excerpt(firstWord(first.text)))
	default:
		return d.octets, nil
	}
}

func (d *dump) continuesWith(l line) bool {
	if l.text == repeatMark {
		return true
	}
	r, ok := cutOffset(l)
	if !ok || r.offset == 0 || r.colon != d.first.colon {
		return false
	}
	// hexdump and od end with the length, in at least six digits.
	isLength := r.body == "" && len(r.digits) >= 6
	return r.standsAlone() || len(r.digits) == len(d.first.digits) && (isLength || r.offsetIn(d.base) == d.size())
}

func (d *dump) add(l line) error {
	if l.text == repeatMark {
		d.repeating = &l
		return nil
	}
	r, _ := cutOffset(l)
	if err := d.advanceTo(r); err != nil {
		return err
	}
	octets, hasColumn, err := r.octets(d.hasColumn)
	d.octets, d.lastRow = append(d.octets, octets...), octets
	d.rows++
	d.hasColumn = d.hasColumn || hasColumn
	d.ended = r.body == ""
	return err
}

// advanceTo fills in repeated rows, and checks that r follows on.
func (d *dump) advanceTo(r row) error {
	if d.rows == 1 && d.repeating == nil && r.offset != d.size() && len(r.digits) >= odOffsetWidth {
		for _, base := range [...]int{8, 10} {
			if r.offsetIn(base) == d.size() {
				d.base = base
			}
		}
	}
	r.offset = r.offsetIn(d.base)
	if d.repeating != nil {
		if r.offset > maxOctets {
			return r.errorf("offset %#x is too large for a PDU", r.offset)
		}
		for len(d.lastRow) > 0 && d.size() < r.offset {
			d.octets = append(d.octets, d.lastRow...)
		}
		d.repeating = nil
	}
	if r.offset != d.size() {
		return r.errorf("the dump has offset %#x where %#x is due", r.offset, d.size())
	}
	return nil
}

func (d *dump) size() uint64 { return uint64(len(d.octets)) }
