module github.com/handover/handover

go 1.26.2

require (
	github.com/emmansun/gmsm v0.40.0
	github.com/free5gc/aper v1.1.1
	github.com/free5gc/ngap v1.1.3
	github.com/gopacket/gopacket v1.8.0
	github.com/pion/sctp v1.12.3
	github.com/spf13/cobra v1.10.2
	github.com/stretchr/testify v1.12.1
	go.uber.org/goleak v1.3.0
	go.yaml.in/yaml/v3 v3.0.6
	golang.org/x/term v0.49.0
	pgregory.net/rapid v1.3.0
)

require (
	github.com/inconshreveable/mousetrap v1.1.0 // indirect
	github.com/pion/logging v0.2.4 // indirect
	github.com/pion/randutil v0.1.0 // indirect
	github.com/pion/transport/v5 v5.1.6 // indirect
	github.com/sirupsen/logrus v1.9.3 // indirect
	github.com/spf13/pflag v1.0.9 // indirect
	github.com/tim-ywliu/nested-logrus-formatter v1.3.2 // indirect
	golang.org/x/net v0.55.0 // indirect
	golang.org/x/sys v0.51.0 // indirect
)
