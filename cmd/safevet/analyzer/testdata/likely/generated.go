// Code generated for a test of safevet. DO NOT EDIT.

package likely

import "os"

var inGenerated = os.Args[1]
