module github.com/safe/safe/cmd/safevet

go 1.26.0

require (
	github.com/stretchr/testify v1.12.1
	golang.org/x/tools v0.53.0
)
