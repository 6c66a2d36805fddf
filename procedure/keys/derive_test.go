package keys

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/handover/handover/ie"
)

// anyKey serves where no published answer exists.
var anyKey = ie.Key(sha256.Sum256([]byte("any key")))

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

func key(text string) ie.Key { return ie.Key(unhex(text)) }

// hexOf lets a failing test show the key.
func hexOf(k ie.Key) string { return hex.EncodeToString(k[:]) }

// reference derives with crypto/hmac from an input string written out in hex.
func reference(k ie.Key, input string) ie.Key {
	h := hmac.New(sha256.New, k[:])
	h.Write(unhex(input))
	return ie.Key(h.Sum(nil))
}

// The values come from the tests of srsRAN 4G.
func TestNodeKeysMatchSRSRAN(t *testing.T) {
	kamf := key("d655f16142035d4d72ca39583d228d2dd2ec0ca7929ad007f53b382d05544405")
	assert.Equal(t, "493a16c58b77b627fa3f1ac6344c183039f01ba0cb7636bbccc4365b023bd562", hexOf(KgNB(kamf, 0)))

	kenb := KeNB(key("6144c681d1bea9dae1b8cf6cd10a686341db8046a1e7a9ab4d1ea0e33c994ac0"), 0)
	assert.Equal(t, "c4c7bc798ab94e3d354cd6608e79aa92f5569df46519507850051e36f018ca5f", hexOf(kenb))
	assert.Equal(t, "6f0454577f555ca76f449c2ac1da0f4fb7de4b9440110ffbd12f3a5d4de17350", hexOf(KeNBStar(kenb, 32, 561)))
}

// The values come from the tests of OCUDU.
func TestAlgorithmKeysMatchOCUDU(t *testing.T) {
	kgnb := key("45cbc3f8a81193fd5c5229300d59edf812e998a115ec4e0ce903ba89367e2628")
	tests := []struct {
		purpose   Purpose
		algorithm uint8
		want      string
	}{
		{RRCCiphering, 2, "52a995dff89bc294bd89ffb137a29f2466a09e992386c8d1df7892964c6fb522"},
		{RRCIntegrity, 0, "534208f43b924efb677d95f93dbcbcb05c2cc2fda0f318a1e0ce35b9db5e80a5"},
		{UPCiphering, 2, "7ce20670bbbcc5904087c0d42653c540152052d3dfbc3f05869b7f920095be68"},
		{UPIntegrity, 0, "1ac74475a60bea4b4002a0439b722361d0deb4584095599e5806eae4f67656d8"},
	}
	for _, tt := range tests {
		assert.Equal(t, tt.want, hexOf(AlgorithmKey(FiveGS, kgnb, tt.purpose, tt.algorithm)), "purpose %d", tt.purpose)
	}
}

func TestInputStrings(t *testing.T) {
	tests := []struct {
		name  string
		got   ie.Key
		input string
	}{
		{"KgNB", KgNB(anyKey, 0x010203), "6e 00010203 0004 01 0001"},
		{"KeNB", KeNB(anyKey, 0x010203), "11 00010203 0004"},
		{"gNB target", KgNBStar(anyKey, 1007, 632628), "70 03ef 0002 09a734 0003"},
		{"a low ARFCN keeps three octets", KgNBStar(anyKey, 32, 561), "70 0020 0002 000231 0003"},
		{"ng-eNB target", KngENBStar(anyKey, 503, 561), "71 01f7 0002 000231 0003"},
		{"the last EARFCN of two octets", KeNBStar(anyKey, 503, 65535), "13 01f7 0002 ffff 0002"},
		{"the first EARFCN of three octets", KeNBStar(anyKey, 503, 65536), "13 01f7 0002 010000 0003"},
		{"KRRCint in EPS", AlgorithmKey(EPS, anyKey, RRCIntegrity, 2), "15 04 0001 02 0001"},
		{"KUPint in EPS", AlgorithmKey(EPS, anyKey, UPIntegrity, 1), "15 06 0001 01 0001"},
	}
	for _, tt := range tests {
		assert.Equal(t, hexOf(reference(anyKey, tt.input)), hexOf(tt.got), tt.name)
	}
}

// The values were captured from an Open5GS AMF by the proven-mobile-core project.
func TestChainMatchesOpen5GS(t *testing.T) {
	chain := NewChain(FiveGS, key("3a01be23d169d3daf21b8859bc60137c949d65f655368df21b1eb65055653994"), 0)
	assert.Equal(t, "b0a0b373a3bcd2754a7ae4319901d6876a5de16be0a4e27d965ec64f96e9f72b", hexOf(chain.NH))
	chain = chain.Next().Next()
	assert.Equal(t, "9f0af229d8f0e04b913ae2a97d67e624246e24565f0d627cfc938b4d303904ed", hexOf(chain.NH))
	assert.Equal(t, "0fa15d90e5de5cdb379db757b820715f5719eac09a8468137ba2eaf9a1dc9539", hexOf(chain.Next().NH))
}

// The values come from the tests of srsRAN 4G.
func TestEPSChainMatchesSRSRAN(t *testing.T) {
	chain := Chain{
		System: EPS,
		Root:   key("d5ef4d8f33266902295d42f322a2f2cf11fb2ccc124c09b4d88d361597037990"),
		NH:     ie.Key{31: 0x12},
	}
	assert.Equal(t, "c855866413071b74aba01c132b943e7698aa5c11760d9bb1162ab313b11c6051", hexOf(chain.Next().NH))
}

func TestNCCWrapsWhileKeysStayFresh(t *testing.T) {
	var counts []uint8
	hops := map[ie.Key]bool{}
	for chain := NewChain(FiveGS, anyKey, 0); len(counts) < 10; chain = chain.Next() {
		counts = append(counts, chain.NCC)
		hops[chain.NH] = true
	}
	assert.Equal(t, []uint8{0, 1, 2, 3, 4, 5, 6, 7, 0, 1}, counts)
	assert.Len(t, hops, 10)
}

func TestToEPS(t *testing.T) {
	kasme := reference(anyKey, "74 00000102 0004")
	nh := reference(kasme, "11 ffffffff 0004")
	for range 2 {
		nh = reference(kasme, "12"+hexOf(nh)+"0020")
	}
	assert.Equal(t, Chain{System: EPS, Root: kasme, NH: nh, NCC: 2}, NewChain(FiveGS, anyKey, 5).Next().ToEPS(0x102))
}

func TestTo5GS(t *testing.T) {
	source := NewChain(EPS, anyKey, 5).Next()
	kamf := reference(anyKey, "76"+hexOf(source.NH)+"0020")
	kgnb := reference(kamf, "6e ffffffff 0004 01 0001")
	assert.Equal(t, Chain{System: FiveGS, Root: kamf, NH: kgnb}, source.To5GS())
}

func TestPrintedChainHidesItsKeys(t *testing.T) {
	assert.Equal(t, "{System:EPS Root:[key] NH:[key] NCC:1}", fmt.Sprintf("%+v", NewChain(EPS, anyKey, 0).Next()))
}

func TestDerivationsDoNotAllocate(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		k := NewChain(FiveGS, anyKey, 1).Next().ToEPS(2).To5GS().NH
		k = KeNBStar(KngENBStar(KgNBStar(k, 1, 2), 3, 4), 5, 6)
		AlgorithmKey(FiveGS, k, RRCIntegrity, 2)
	}))
}
