module github.com/safe/safe

go 1.26.0

require (
	github.com/stretchr/testify v1.12.1
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5
)

require go.yaml.in/yaml/v3 v3.0.5 // indirect
