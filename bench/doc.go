// Package bench holds what needs free5gc/ngap v1.2.0: its benchmarks, and the
// tests of using this library beside it. It is a module of its own because a
// build holds one version of that module, and the bridge needs v1.1.3.
package bench
