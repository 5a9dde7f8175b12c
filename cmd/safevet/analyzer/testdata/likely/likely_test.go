package likely

import "os"

var inTest = os.Args[1]
