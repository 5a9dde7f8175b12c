module github.com/safe/safe/cmd/safevet

go 1.26.0

require (
	github.com/safe/safe v0.0.0-20261225095049-9295824b0c7c
	github.com/stretchr/testify v1.12.1
	golang.org/x/tools v0.53.0
)

require (
	go.yaml.in/yaml/v3 v3.0.5 // indirect
	golang.org/x/mod v0.43.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
)
