// This file lets language.go declare a function that has no body.
