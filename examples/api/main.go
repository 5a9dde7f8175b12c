// Api takes a few values from a JSON response without declaring its types.
package main

import (
	"fmt"
	"log"
	"time"

	"github.com/safe/safe"
)

const response = `{
	"data": {"orders": [
		{"id": 9007199254740995, "placed": "2026-03-01T09:30:00Z", "coupon": {"code": "SPRING"},
		 "lines": [{"sku": "pen"}, {"sku": "ink"}]},
		{"id": 9007199254740997, "placed": "2026-03-02T16:00:00Z", "coupon": null,
		 "lines": [{"sku": "pad"}]}
	]},
	"links": {}
}`

var (
	orders = safe.MustParse("data.orders[*]")
	skus   = safe.MustParse("lines[*].sku")
)

func main() {
	body, err := safe.ParseJSON(response)
	if err != nil {
		log.Fatal(err)
	}

	for order := range safe.All[*safe.JSON](body, orders) {
		id, err := safe.Require[int64](order, "id")
		if err != nil {
			log.Fatal(err)
		}
		items, err := safe.Collect[string](order, skus)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("order", id, items, "coupon:", safe.PathOr(order, "none", "coupon", "code"))
	}
	if placed, ok := safe.Query[time.Time](body, "data.orders[-1].placed"); ok {
		fmt.Println("the latest was placed on a", placed.Weekday())
	}
	fmt.Println("more pages:", safe.Has(body, "links", "next"))
}
