// .ci/compat adds the releases to a copy of this module, which does not build without them.
module github.com/safe/safe/compat

go 1.26.0

replace github.com/safe/safe => ../

require (
	github.com/stretchr/testify v1.8.4
	golang.org/x/exp v0.0.0-20220303212507-bbda1eaf7a17
)

require (
	github.com/davecgh/go-spew v1.1.1 // indirect
	github.com/pmezard/go-difflib v1.0.0 // indirect
	github.com/safe/safe v0.0.0
	gopkg.in/yaml.v3 v3.0.1 // indirect
)
