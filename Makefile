GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
SHARED := $(if $(filter Darwin,$(shell uname -s)),dylib,so)

# The binding needs sqlite3ext.h. Where the system has none, mattn/go-sqlite3's serves.
ifeq ($(shell $(CC) -E -include sqlite3ext.h -x c /dev/null >/dev/null 2>&1 && echo found),)
export CGO_CFLAGS := $(shell go env CGO_CFLAGS) \
	-I$(shell go mod download github.com/mattn/go-sqlite3 && go list -m -f '{{.Dir}}' github.com/mattn/go-sqlite3)
endif

.PHONY: build install extension demo test lint

build:
	go build -o bin/windsql ./cmd/windsql

install:
	go install ./cmd/windsql

extension:
	go build -buildmode=c-shared -o bin/libwindsql.$(SHARED) ./cmd/libwindsql

demo: build
	bin/windsql demo demo

test:
	go test ./...

lint:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	go run $(GOLANGCI_LINT) run ./...
	go vet ./...
