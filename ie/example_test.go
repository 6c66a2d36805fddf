package ie_test

import (
	"fmt"
	"log"

	"github.com/handover/handover/ie"
)

func ExampleParsePLMN() {
	plmn, err := ie.ParsePLMN("310-410")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("MCC %s, MNC %s, on the wire %x\n", plmn.MCC(), plmn.MNC(), plmn[:])
	// Output: MCC 310, MNC 410, on the wire 134001
}

func ExampleCGI_Node() {
	cell := ie.CGI{PLMN: ie.MustParsePLMN("001-01"), RAT: ie.NR, Cell: 0x4001}
	fmt.Println(cell.Node(ie.GNB, 22))
	// Output: 001-01 gnb 0x1/22
}

func ExampleTransportAddress_Addrs() {
	address := ie.MustParseAddress("192.0.2.1+2001:db8::1")
	v4, v6, err := address.Addrs()
	fmt.Println(address.Len(), v4, v6, err)
	// Output: 160 192.0.2.1 2001:db8::1 <nil>
}

func ExampleKey() {
	key := ie.Key{0xab, 0xcd}
	fmt.Printf("%x, but sliced %x\n", key, key[:2])
	// Output: [key], but sliced abcd
}
