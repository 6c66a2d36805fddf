package radio_test

import (
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/sim/internal/radio"
)

// Wireshark reads these octets as the C-RNTI and the NCC that are given.
func TestContainers(t *testing.T) {
	assert.Equal(t, "0090190050408000050080", hex.EncodeToString(radio.Command(radio.Order{CRNTI: 2, NCC: 2})))
	assert.Equal(t, "0000000022280000", hex.EncodeToString(radio.S1ToN1(2)))
}
