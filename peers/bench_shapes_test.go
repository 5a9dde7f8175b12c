package peers

import (
	"encoding/json"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/spf13/cast"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"

	"github.com/safe/safe"
)

// onShapes has a read of four steps on each common shape of data, beside the plain one.
func onShapes(t testing.TB) []contest {
	title := func(root any) func() int {
		return func() int { s, _ := safe.Path[string](root, "corp", "hand", 1, "title"); return len(s) }
	}
	doc := decoded(t, json.Unmarshal, gameJSON)
	var named bson.M
	require.NoError(t, json.Unmarshal([]byte(gameJSON), &named))
	text, err := toml.Marshal(doc)
	require.NoError(t, err)
	tables := decoded(t, toml.Unmarshal, string(text))
	require.IsType(t, []map[string]any{}, safe.PathOr[any](tables, nil, "corp", "hand"))
	var ordered bson.D
	require.NoError(t, bson.UnmarshalExtJSON([]byte(gameJSON), false, &ordered))

	type object struct {
		Labels map[string]string
		Extra  map[string]any
	}
	list := &struct{ Spec *struct{ Owner *object } }{&struct{ Owner *object }{&object{
		map[string]string{"title": "Ice Wall", "type": "ice"}, map[string]any{"title": "Ice Wall", "type": "ice"},
	}}}
	g, lax := newGame(t), safe.Lax(doc)
	expr, tokens := safe.MustParse("corp.hand[1].title"), safe.MustParse("corp.hand.1.title")

	return []contest{
		{"Shapes", len("Ice Wall"), []contender{
			{"plain", title(doc)},
			{"Expr", func() int { s, _ := safe.Path[string](doc, expr); return len(s) }},
			{"ExprOfTokens", func() int { s, _ := safe.Path[string](doc, tokens); return len(s) }},
			{"Lax", title(lax)},
			{"namedMap", title(named)},
			{"YAML", title(decoded(t, yaml2.Unmarshal, gameJSON))},
			{"TOML", title(tables)},
			{"pairs", title(ordered)},
			{"structs", func() int { s, _ := safe.Path[string](g, "Corp", "Hand", 1, "Title"); return len(s) }},
			{"structsThenStrings", func() int { s, _ := safe.Path[string](list, "Spec", "Owner", "Labels", "title"); return len(s) }},
			{"structsThenAny", func() int { s, _ := safe.Path[string](list, "Spec", "Owner", "Extra", "title"); return len(s) }},
			{"Optional", func() int { s, _ := safe.Optional(doc, "", "corp", "hand", 1, "title"); return len(s) }},
			{"OptionalAbsent", func() int { s, _ := safe.Optional(doc, "Ice Wall", "corp", "hand", 1, "rules"); return len(s) }},
			{"IntoAbsent", func() int { s := "Ice Wall"; _ = safe.Into(&s, doc, "corp", "hand", 1, "rules"); return len(s) }},
			{"LaxAbsent", func() int { return len(safe.PathOr(lax, "Ice Wall", "corp", "hand", 1, "rules")) }},
		}},
		textToInt(),
	}
}

func textToInt() contest {
	var settings any = map[string]any{"db": map[string]any{"host": "h", "port": "6543"}}
	lax := safe.Lax(settings)
	return contest{"TextToInt", 6543, []contender{
		{"cast", func() int { v, _ := safe.Path[any](settings, "db", "port"); n, _ := cast.ToIntE(v); return n }},
		{"Lax", func() int { n, _ := safe.Path[int](lax, "db", "port"); return n }},
	}}
}
