// Quickstart reads from a slice, a map and a JSON document, with a hit and a
// miss for each.
package main

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/safe/safe"
)

const document = `{"server": {"port": 443, "hosts": ["a.example", "b.example"]}}`

func main() {
	days := []string{"Mon", "Tue", "Wed"}
	fmt.Println("slice, hit:  ", safe.AtOr(days, -1, "none"))
	fmt.Println("slice, miss: ", safe.GetOr(days, 7, "none"))

	stock := map[string]int{"pens": 0}
	fmt.Println("map, hit:    ", safe.MapGetOr(stock, "pens", -1))
	fmt.Println("map, miss:   ", safe.MapGetOr(stock, "ink", -1))

	var cfg any
	if err := json.Unmarshal([]byte(document), &cfg); err != nil {
		log.Fatal(err)
	}
	fmt.Println("nested, hit: ", safe.PathOr(cfg, 8080, "server", "port"))
	fmt.Println("nested, miss:", safe.PathOr(cfg, "localhost", "server", "hosts", 2))

	_, err := safe.Require[string](cfg, "server", "hosts", 2)
	fmt.Println("and why:     ", err)
}
