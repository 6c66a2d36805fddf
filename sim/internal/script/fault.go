package script

import (
	"cmp"
	"slices"
	"time"

	"github.com/handover/handover/internal/yamlfile"
	"github.com/handover/handover/procedure"
)

// The faults that befall a message, then those that happen at a time.
const (
	Drop    Verb = "drop"
	Delay   Verb = "delay"
	Repeat  Verb = "repeat"
	Refuse  Verb = "refuse"
	Corrupt Verb = "corrupt"

	Cancel     Verb = "cancel"
	Withdraw   Verb = "withdraw"
	Remove     Verb = "remove"
	Disconnect Verb = "disconnect"
)

// Fault is something that goes wrong. It has one verb, whose value is a message, a node or two nodes.
type Fault struct {
	Drop    Message `yaml:"drop"`
	Delay   Message `yaml:"delay"`
	Repeat  Message `yaml:"repeat"`
	Refuse  Message `yaml:"refuse"`
	Corrupt Message `yaml:"corrupt"`

	Cancel     string   `yaml:"cancel"`
	Withdraw   string   `yaml:"withdraw"`
	Remove     string   `yaml:"remove"`
	Disconnect []string `yaml:"disconnect"`

	From  string          `yaml:"from"`
	To    string          `yaml:"to"`
	Nth   *int            `yaml:"nth"`
	By    *time.Duration  `yaml:"by"`
	At    *time.Duration  `yaml:"at"`
	Cause procedure.Cause `yaml:"cause"`
}

func (f *Fault) phrase() (phrase, error) {
	return only(phrase{Drop, one(f.Drop)}, phrase{Delay, one(f.Delay)}, phrase{Repeat, one(f.Repeat)}, phrase{Refuse, one(f.Refuse)},
		phrase{Corrupt, one(f.Corrupt)}, phrase{Cancel, one(f.Cancel)}, phrase{Withdraw, one(f.Withdraw)}, phrase{Remove, one(f.Remove)},
		phrase{Disconnect, f.Disconnect})
}

// Action returns the verb of a valid fault, and its message or nodes.
func (f *Fault) Action() (verb Verb, objects []string) {
	p, _ := f.phrase()
	return p.verb, p.object
}

var (
	ofMessages = []Verb{Drop, Delay, Repeat, Refuse, Corrupt}
	timed      = []Verb{Cancel, Withdraw, Remove, Disconnect}
)

func (n *Network) checkFault(_ int, f *Fault) error {
	p, err := f.phrase()
	if err != nil {
		return err
	}
	key, parties := string(p.verb), append(n.Names(), TheUE)
	switch {
	case p.verb == Delay && f.By == nil:
		err = yamlfile.Errorf(key, "needs by, such as 2s")
	case slices.Contains(timed, p.verb) && f.At == nil:
		err = yamlfile.Errorf(key, "needs at, such as 20ms")
	case f.Nth != nil && *f.Nth == 0:
		err = yamlfile.Errorf("nth", "counts from 1")
	case p.verb == Refuse && !f.Refuse.Refusable():
		err = yamlfile.Errorf(key, "want Plan, SessionRequest, RetrievalRequest or RRCReconfiguration")
	case p.verb == Corrupt && f.Corrupt != RRCResumeRequest && f.Corrupt != RRCReestablishmentRequest:
		err = yamlfile.Errorf(key, "want RRCResumeRequest or RRCReestablishmentRequest, whose MAC is then wrong")
	case p.verb == Cancel || p.verb == Withdraw:
		err = checkAmong(key, p.object[0], parties[:len(n.RAN)])
	case p.verb == Remove:
		err = checkAmong(key, f.Remove, n.Names())
	case p.verb == Disconnect:
		err = n.checkPair(key, f.Disconnect)
	}
	return cmp.Or(err, checkDuration("by", f.By), checkDuration("at", f.At),
		checkAmong("from", cmp.Or(f.From, TheUE), parties), checkAmong("to", cmp.Or(f.To, TheUE), parties),
		checkOptions(p.verb, option{"from", f.From != "", ofMessages}, option{"to", f.To != "", ofMessages}, option{"nth", f.Nth != nil, ofMessages},
			option{"by", f.By != nil, []Verb{Delay, Repeat}}, option{"at", f.At != nil, timed},
			option{"cause", f.Cause != 0, []Verb{Refuse, Cancel, Withdraw, Remove}}))
}
