// Package ng holds the machines of NG handover and path switch (TS 38.413 8.4),
// one for each side and each for one UE: [StartSource], [StartTarget],
// [StartPathSwitch] and [NewCore]. They also serve handover to and from EPS.
//
// Use them alone in a unit test, or in a gNB or AMF with its own UE table.
// Package node runs them for many UEs.
package ng
