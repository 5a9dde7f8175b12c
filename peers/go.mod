module github.com/safe/safe/peers

go 1.26.0

replace github.com/safe/safe => ../

require (
	github.com/BurntSushi/toml v1.6.0
	github.com/Jeffail/gabs/v2 v2.1.0
	github.com/emirpasic/gods v1.18.1
	github.com/gammazero/deque v1.2.5
	github.com/go-openapi/jsonpointer v1.0.4
	github.com/mitchellh/pointerstructure v1.2.1
	github.com/ohler55/ojg v1.28.9
	github.com/samber/lo v1.53.0
	github.com/safe/safe v0.0.0-00010101000000-000000000000
	github.com/stretchr/objx v0.8.0
	github.com/stretchr/testify v1.12.1
	github.com/theory/jsonpath v0.12.3
	github.com/wk8/go-ordered-map/v2 v2.1.8
	go.yaml.in/yaml/v2 v2.4.5
	go.yaml.in/yaml/v3 v3.0.6
	google.golang.org/protobuf v1.36.12
)

require (
	github.com/bahlo/generic-list-go v0.2.0 // indirect
	github.com/buger/jsonparser v1.1.1 // indirect
	github.com/kr/text v0.2.0 // indirect
	github.com/mailru/easyjson v0.7.7 // indirect
	github.com/mitchellh/mapstructure v1.4.1 // indirect
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5 // indirect
	golang.org/x/text v0.22.0 // indirect
	gopkg.in/yaml.v3 v3.0.1 // indirect
)
