package likely

import "C"

import "os"

var inCgo = os.Args[1] // want `too few arguments`
