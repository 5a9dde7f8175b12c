// Package peers holds the tests and benchmarks of package safe that need other
// libraries. It is a module of its own so that users never depend on those.
package peers
