// Package examples shows a host for each role, as tests with checked output.
// It exports nothing.
//
//   - example_target_test.go: a target gNB that answers later, with its own
//     tunnels and one flow refused.
//   - example_source_test.go: a source gNB that meets each outcome.
//   - example_amf_test.go: an AMF whose two SMFs answer at different times.
//   - expiry_test.go: a unit test of one machine, in which TXnRELOCprep expires.
//
// In the first three, package sim plays the other nodes, the radio and the clock.
package examples
