// Package safe reads from collections without panics.
package safe
