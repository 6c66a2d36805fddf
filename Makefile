# ASN1 holds 3GPP's ASN.1 in ngap/, xnap/ and s1ap/. Only "generate" needs it.
ASN1 ?= ../shared/asn1
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build test generate lint bench

build:
	go build -o handover ./cmd/handover

# .ci/run vets apart, since vetting the generated codecs is slow.
test:
	go test -vet=off ./...

generate:
	go run ./internal/gen/generate "$(ASN1)"

lint:
	go run $(GOLANGCI_LINT) run

bench:
	cd bench && go run ./report
