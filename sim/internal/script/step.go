package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/yamlfile"
	"github.com/handover/handover/procedure"
)

// Verb is the key that says what a step or a fault is.
type Verb string

// The steps.
const (
	Handover            Verb = "handover"
	XnHandover          Verb = "xn-handover"
	ConditionalHandover Verb = "conditional-handover"
	Resume              Verb = "resume"
	RNAUpdate           Verb = "rna-update"
	Reestablish         Verb = "reestablish"
)

// Step is one move of a UE. It has one verb, whose value is where the UE goes.
type Step struct {
	Handover            string   `yaml:"handover"`
	XnHandover          string   `yaml:"xn-handover"`
	ConditionalHandover []string `yaml:"conditional-handover"`
	Resume              string   `yaml:"resume"`
	RNAUpdate           string   `yaml:"rna-update"`
	Reestablish         string   `yaml:"reestablish"`

	After      *time.Duration    `yaml:"after"`
	At         *time.Duration    `yaml:"at"`
	DAPS       bool              `yaml:"daps"`
	DirectPath bool              `yaml:"direct-path"`
	Expect     procedure.Outcome `yaml:"expect"`
	Cause      *procedure.Cause  `yaml:"cause"`
}

// phrase is a verb with its value, which is nil if the file lacks the key.
type phrase struct {
	verb   Verb
	object []string
}

func one[S ~string](value S) []string {
	if value == "" {
		return nil
	}
	return []string{string(value)}
}

// only returns the one phrase that has a value.
func only(phrases ...phrase) (phrase, error) {
	var given []phrase
	for _, p := range phrases {
		if len(p.object) > 0 {
			given = append(given, p)
		}
	}
	if len(given) == 1 {
		return given[0], nil
	}
	verbs := make([]string, len(phrases))
	for i, p := range phrases {
		verbs[i] = string(p.verb)
	}
	return phrase{}, fmt.Errorf("want exactly one of %s", strings.Join(verbs, ", "))
}

// option is a key that goes with some verbs only.
type option struct {
	key   string
	given bool
	verbs []Verb
}

func checkOptions(verb Verb, options ...option) error {
	for _, o := range options {
		if o.given && !slices.Contains(o.verbs, verb) {
			return yamlfile.Errorf(o.key, "does not go with %s, only with %s", verb, strings.ReplaceAll(strings.Trim(fmt.Sprint(o.verbs), "[]"), " ", ", "))
		}
	}
	return nil
}

func (s *Step) phrase() (phrase, error) {
	return only(phrase{Handover, one(s.Handover)}, phrase{XnHandover, one(s.XnHandover)}, phrase{ConditionalHandover, s.ConditionalHandover},
		phrase{Resume, one(s.Resume)}, phrase{RNAUpdate, one(s.RNAUpdate)}, phrase{Reestablish, one(s.Reestablish)})
}

// Action returns the verb of a valid step, and its cells.
func (s *Step) Action() (verb Verb, targets []string) {
	p, _ := s.phrase()
	return p.verb, p.object
}

func (n *Network) checkStep(_ int, s *Step) error {
	p, err := s.phrase()
	if err != nil {
		return err
	}
	var seen [][2]int
	for _, target := range p.object {
		node, cell, err := n.Locate(target)
		switch {
		case err != nil:
			return yamlfile.Errorf(string(p.verb), "%s", err)
		case p.verb != Handover && n.RAN[node].Type == ie.ENB:
			return yamlfile.Errorf(string(p.verb), "%s is an eNB, which has no Xn: want a gnb or ng-enb", target)
		case slices.Contains(seen, [2]int{node, cell}):
			return yamlfile.Errorf(string(p.verb), "%s is listed twice", target)
		}
		seen = append(seen, [2]int{node, cell})
	}
	if s.Cause != nil && s.Expect == 0 {
		return yamlfile.Errorf("cause", "needs expect beside it")
	}
	if s.At != nil && s.After != nil {
		return yamlfile.Errorf("at", "want at or after, not both")
	}
	return cmp.Or(checkDuration("after", s.After), checkDuration("at", s.At),
		checkOptions(p.verb, option{"daps", s.DAPS, []Verb{Handover, XnHandover}}, option{"direct-path", s.DirectPath, []Verb{Handover}}))
}
