// This program calls each accessor that must be inlined, one to a line.
// TestInlining and TestBoundsChecks read what the compiler says of it.
package main

import "github.com/safe/safe"

type names []string

func main() {}

// plain has a bounds check, which shows that the test can see one.
func plain(s []int, i int) int { return s[i] }

func get(s []int, i int) (int, bool)                      { return safe.Get(s, i) }
func getInt8(s names, i int8) (string, bool)              { return safe.Get(s, i) }
func getUint64(s []*int, i uint64) (*int, bool)           { return safe.Get(s, i) }
func getByte(s string, i int) (byte, bool)                { return safe.Get([]byte(s), i) }
func getOr(s []int, i int) int                            { return safe.GetOr(s, i, 1) }
func getOrElse(s []int, i int, f func() int) int          { return safe.GetOrElse(s, i, f) }
func at(s []int, i int) (int, bool)                       { return safe.At(s, i) }
func atInt8(s names, i int8) (string, bool)               { return safe.At(s, i) }
func atUint32(s []*int, i uint32) (*int, bool)            { return safe.At(s, i) }
func atOr(s []int, i int) int                             { return safe.AtOr(s, i, 1) }
func atOrElse(s []int, i int, f func() int) int           { return safe.AtOrElse(s, i, f) }
func first(s []int) (int, bool)                           { return safe.First(s) }
func firstOr(s []int) int                                 { return safe.FirstOr(s, 1) }
func last(s []int) (int, bool)                            { return safe.Last(s) }
func lastOr(s []int) int                                  { return safe.LastOr(s, 1) }
func pop(s []int) (int, []int, bool)                      { return safe.Pop(s) }
func slice(s []int, lo, hi int) []int                     { return safe.Slice(s, lo, hi) }
func position(n, i int) (int, bool)                       { return safe.Position(n, i) }
func mapGet(m map[string]int, k string) (int, bool)       { return safe.MapGet(m, k) }
func mapGetOr(m map[string]int, k string) int             { return safe.MapGetOr(m, k, 1) }
func mapGetOrElse(m map[int]int, k int, f func() int) int { return safe.MapGetOrElse(m, k, f) }
func lookupOr(f func(int) (int, bool), k int) int         { return safe.LookupOr(f, k, 1) }
func deref(p *int) (int, bool)                            { return safe.Deref(p) }
func derefOr(p *int) int                                  { return safe.DerefOr(p, 1) }
func listGet(l safe.List[int], i int) (int, bool)         { return safe.ListGet(l, i) }
func listGetOr(l safe.List[int], i int) int               { return safe.ListGetOr(l, i, 1) }
func listAt(l safe.List[int], i int) (int, bool)          { return safe.ListAt(l, i) }
func listAtOr(l safe.List[int], i int) int                { return safe.ListAtOr(l, i, 1) }
func runeAt(s string, i int) (rune, bool)                 { return safe.RuneAt(s, i) }
func runeAtOr(s string, i int) rune                       { return safe.RuneAtOr(s, i, '?') }
func orZero(p *int) *int                                  { return safe.OrZero(p) }
func getRange(s []int, lo, hi int) ([]int, bool)          { return safe.GetRange(s, lo, hi) }
func getRangeUint8(s names, lo, hi uint8) (names, bool)   { return safe.GetRange(s, lo, hi) }
func byteRange(s string, lo, hi int) (string, bool)       { return safe.ByteRange(s, lo, hi) }
