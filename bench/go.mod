module github.com/handover/handover/bench

go 1.26.2

require (
	github.com/free5gc/ngap v1.2.0
	github.com/handover/handover v0.0.0
	github.com/stretchr/testify v1.12.1
)

require (
	github.com/pkg/errors v0.9.1 // indirect
	go.yaml.in/yaml/v3 v3.0.6 // indirect
)

replace github.com/handover/handover => ../
