package script_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/sim/internal/script"
)

func TestErrorsGiveTheLineAndWhatIsAllowed(t *testing.T) {
	const ran, steps = "ran: [{name: A}, {name: B}, {name: E, type: enb}]\n", "steps: {handover: B}\n"
	for file, want := range map[string]string{
		ran:                                                                      "1: the file: steps is missing",
		ran + "steps: {handovr: B}":                                              `2: unknown key "handovr": want one of handover, xn-handover, `,
		ran + "steps: {handover: C}":                                             `2: steps[0].handover: unknown node "C": want one of A, B, E`,
		ran + "steps: {handover: B/2}":                                           `B has no cell "2": want 1 to 1`,
		ran + "steps: {handover: B, resume: A}":                                  "want exactly one of handover, ",
		ran + "steps: {resume: E}":                                               "E is an eNB",
		ran + "steps: {resume: B, daps: true}":                                   "daps: does not go with resume, only with handover, xn-handover",
		ran + "steps: {resume: B, cause: overload}":                              "needs expect",
		ran + "steps: {resume: B, after: 2h}":                                    "want at most 1h",
		ran + "steps: {conditional-handover: [B, b/1]}":                          "listed twice",
		ran + steps + "faults: {drop: Command}":                                  `3: drop: unknown message "Command": want one of HandoverRequired, `,
		ran + steps + "faults: {delay: Plan}":                                    "3: faults[0].delay: needs by",
		ran + steps + "faults: {cancel: A}":                                      "needs at",
		ran + steps + "faults: {cancel: AMF, at: 1s}":                            `unknown node "AMF": want one of A, B, E`,
		ran + steps + "faults: {drop: Plan, at: 1s}":                             "at: does not go with drop",
		ran + steps + "faults: {drop: Plan, nth: 0}":                             "counts from 1",
		ran + steps + "faults: {drop: Plan, to: C}":                              `unknown node "C"`,
		ran + steps + "faults: {refuse: HandoverNotify}":                         "want Plan, ",
		ran + steps + "faults: {corrupt: Plan}":                                  "want RRCResumeRequest ",
		ran + steps + "links: {between: [A, MME]}":                               "3: links[0].between: A and MME have no link",
		ran + steps + "links: {between: A}":                                      "want two nodes",
		ran + steps + "links: {loss: 5}":                                         "want a probability",
		ran + steps + "ue: {sessions: []}":                                       "want 1 to 11",
		steps + "ran: [{name: b}, {name: B}]":                                    `"b" is taken`,
		steps + "ran: [{name: ue}, {name: B}]":                                   `"ue" is taken`,
		steps + "ran: {name: B, core: MME}":                                      `"MME" is no AMF`,
		steps + "ran: {name: B, cells: {id: 1}}":                                 "2: cells[0].plmns: ",
		steps + "ran: [{name: A}, {name: B, cells: {id: 0x4002, plmns: 00101}}]": "gives B the identity of A",
	} {
		_, err := script.Parse("f.yaml", []byte(file))
		assert.ErrorContains(t, err, want, file)
	}
}

func TestNamesWorkInAnyLetterCase(t *testing.T) {
	s, err := script.Parse("f.yaml", []byte("RAN: {Name: Home, TYPE: ENB}\nsteps: {HANDOVER: home}\nfaults: {Drop: handovercommand, from: mme}"))
	require.NoError(t, err)
	assert.Equal(t, script.Message("HandoverCommand"), s.Faults[0].Drop)
	assert.Equal(t, []string{"Home", "MME"}, s.Network().Names())
}
