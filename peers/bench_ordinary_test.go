package peers

import (
	"database/sql"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/samber/lo"

	"github.com/safe/safe"
)

func inOrdinaryGo(t testing.TB) []contest {
	return append(presence(t), chains(), sliceRanges(), stringRanges())
}

type (
	customer struct {
		Name    string
		Account *customerAccount
	}
	customerAccount struct {
		Number  int
		Address *postalAddress
	}
	postalAddress struct{ Street, City string }
)

// chains reads a field behind three pointers, 1,024 times. One in ten of the pointers is nil.
func chains() contest {
	r := rand.New(rand.NewPCG(1, 2))
	customers := make([]*customer, 1024)
	for i := range customers {
		customers[i] = mostly(r, &customer{Account: mostly(r, &customerAccount{Address: mostly(r, &postalAddress{City: "Oslo"})})})
	}

	hand := func() (sum int) {
		for _, c := range customers {
			if c != nil && c.Account != nil && c.Account.Address != nil {
				sum += len(c.Account.Address.City)
			}
		}
		return sum
	}
	return contest{"Chain", hand(), []contender{
		{"hand", hand},
		{"OrZero", func() (sum int) {
			for _, c := range customers {
				sum += len(safe.OrZero(safe.OrZero(safe.OrZero(c).Account).Address).City)
			}
			return sum
		}},
		{"lo", func() (sum int) {
			for _, c := range customers {
				sum += len(lo.FromPtr(lo.FromPtr(lo.FromPtr(c).Account).Address).City)
			}
			return sum
		}},
		{"Path", func() (sum int) {
			for _, c := range customers {
				sum += len(safe.PathOr(c, "", "Account", "Address", "City"))
			}
			return sum
		}},
	}}
}

// mostly returns p, or now and then nil.
func mostly[T any](r *rand.Rand, p *T) *T {
	if r.IntN(10) == 0 {
		return nil
	}
	return p
}

type fromTo struct{ lo, hi int }

// randomRanges returns 1,024 ranges, of which most are within a length of 100. The others lie wholly
// outside it or run backwards, so that to clamp them gives nothing too.
func randomRanges() []fromTo {
	r := rand.New(rand.NewPCG(1, 2))
	all := make([]fromTo, 1024)
	for i := range all {
		start := r.IntN(90)
		all[i] = fromTo{start, start + r.IntN(10)}
		if r.IntN(5) == 0 {
			all[i] = []fromTo{{100 + start, 200}, {start + 1, start}, {0, -1}}[r.IntN(3)]
		}
	}
	return all
}

func sliceRanges() contest {
	s, all := make([]int, 100), randomRanges()
	hand := func() (sum int) {
		for _, r := range all {
			if 0 <= r.lo && r.lo <= r.hi && r.hi <= len(s) {
				sum += len(s[r.lo:r.hi])
			}
		}
		return sum
	}
	return contest{"SliceRange", hand(), []contender{
		{"hand", hand},
		{"GetRange", func() (sum int) {
			for _, r := range all {
				if part, ok := safe.GetRange(s, r.lo, r.hi); ok {
					sum += len(part)
				}
			}
			return sum
		}},
		{"lo", func() (sum int) {
			for _, r := range all {
				sum += len(lo.Slice(s, r.lo, r.hi))
			}
			return sum
		}},
	}}
}

func stringRanges() contest {
	s, all := strings.Repeat("x", 100), randomRanges()
	hand := func() (sum int) {
		for _, r := range all {
			if 0 <= r.lo && r.lo <= r.hi && r.hi <= len(s) {
				sum += len(s[r.lo:r.hi])
			}
		}
		return sum
	}
	return contest{"StringRange", hand(), []contender{
		{"hand", hand},
		{"ByteRange", func() (sum int) {
			for _, r := range all {
				if part, ok := safe.ByteRange(s, r.lo, r.hi); ok {
					sum += len(part)
				}
			}
			return sum
		}},
	}}
}

// presence has Present and Has look at the same value, for several kinds of data.
func presence(t testing.TB) []contest {
	both := func(name string, root any, steps ...any) contest {
		return contest{"Present" + name, 1, []contender{
			{"Has", func() int { return lo.Ternary(safe.Has(root, steps...), 1, 0) }},
			{"Present", func() int { return lo.Ternary(safe.Present(root, steps...), 1, 0) }},
		}}
	}
	doc := decoded(t, json.Unmarshal, gameJSON)
	type row struct{ Email sql.NullString }
	rows := []*row{{sql.NullString{Valid: true}}}
	return []contest{
		both("Decoded", doc, "corp", "hand", 1, "title"),
		both("DecodedMap", doc, "corp", "hand", 1),
		both("Pointer", newGame(t), "Corp", "Hand", 1),
		both("Wrapper", &rows, 0, "Email"),
		both("Text", json.RawMessage(gameJSON), "corp", "hand", 1, "title"),
	}
}
