// With go.mod.txt, this file is a module from 2024, to which .ci/consumer adds the library.
package main

import (
	_ "github.com/stretchr/testify/assert"
	_ "golang.org/x/exp/maps"
	_ "golang.org/x/net/html"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/tools/txtar"
)
