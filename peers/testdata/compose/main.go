// This program reads a service of compose-go, whose structs have inline maps, and prints the
// line of each read that misses. TestCheckerKnowsInlineMaps expects a report on just those.
package main

import (
	"fmt"
	"runtime"

	"github.com/compose-spec/compose-go/v2/types"

	"github.com/safe/safe"
)

func main() {
	s := &types.ServiceConfig{Extensions: types.Extensions{"x-image": "", "x-ports": ""}}
	s.Build = &types.BuildConfig{}
	s.HealthCheck = &types.HealthCheckConfig{}
	s.Ports = []types.ServicePortConfig{{}}

	try(safe.Path[any](s, "Imgae"))
	try(safe.Path[any](s, "Enviroment"))
	try(safe.Path[any](s, "port"))
	try(safe.Path[any](s, "depends-on"))
	try(safe.Path[any](s, "Healthcheck"))
	try(safe.Path[any](s, "Priviledged"))
	try(safe.Path[any](s, "Build", "DockerFile"))
	try(safe.Path[any](s, "Ports", 0, "Publishd"))
	try(safe.Path[any](s, "healthcheck", "intervall"))
	try(safe.Path[any](s, "build", "contxt"))

	try(safe.Path[any](s, "Image"))
	try(safe.Path[any](s, "depends_on"))
	try(safe.Path[any](s, "x-image"))
	try(safe.Path[any](s, "x-ports"))
	try(safe.Query[any](s, "ports[0].published"))
}

func try(_ any, ok bool) {
	if !ok {
		_, _, line, _ := runtime.Caller(1)
		fmt.Println(line)
	}
}
