package peers

import (
	"database/sql/driver"
	"net"
	"testing"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jmoiron/sqlx/types"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"

	"github.com/safe/safe"
)

type visitor struct {
	Name string
	City pgtype.Text
	Seen pgtype.Timestamp
	Tags types.JSONText
	Addr net.IP `json:",omitempty"`
}

// scanVisitors returns rows that have come through database/sql.
func scanVisitors(t *testing.T) []visitor {
	rows := [][]driver.Value{
		{"ann", "Oslo", "2026-03-05 12:00:00", []byte(`null`)},
		{"bob", "1770", "2024-03-05 12:00:00", []byte(`"a"`)},
		{"cy", nil, nil, []byte(`[1, 2]`)},
	}
	visitors := make([]visitor, len(rows))
	for i, row := range rows {
		v := &visitors[i]
		queryRow(t, []string{"name", "city", "seen", "tags"}, row, &v.Name, &v.City, &v.Seen, &v.Tags)
	}
	return visitors
}

func TestAJSONColumnMayHoldAnyValue(t *testing.T) {
	visitors := scanVisitors(t)
	fails[[]int](t, safe.ErrNil, visitors, 0, "Tags")
	finds(t, "a", visitors, 1, "Tags")
	finds(t, []int{1, 2}, visitors, 2, "Tags")
	finds(t, []byte("null"), visitors, 0, "Tags")
	finds[any](t, types.JSONText(`"a"`), visitors, 1, "Tags")

	require.NoError(t, safe.Edit(visitors, 0, "Tags").Append("new"))
	assert.Equal(t, types.JSONText(`["new"]`), visitors[0].Tags)
}

func TestColumnsOfTimesAndTextHaveAnOrder(t *testing.T) {
	visitors := scanVisitors(t)
	matches(t, []string{"ann"}, visitors, `[?@.Seen > "2025-06-01"].Name`)
	matches(t, []string{"bob"}, visitors, `[?@.Seen == "2024-03-05 14:00:00+02"].Name`)
	matches(t, []string{"ann"}, visitors, `[?@.City > "A"].Name`)

	require.NoError(t, safe.Edit(&visitors, safe.MustParse(`[?@.Seen < "2025-06-01" && @.City < "A"]`)).Delete())
	matches(t, []string{"ann", "cy"}, visitors, "*.Name")
}

func TestAnAddressThatIsOmittedIsAbsent(t *testing.T) {
	visitors := scanVisitors(t)
	visitors[1].Addr = net.ParseIP("192.0.2.7")
	fails[string](t, safe.ErrNotFound, safe.Lax(visitors), 0, "Addr")
	matches(t, []string{"192.0.2.7"}, safe.Lax(visitors), "*.Addr")
}

func TestALaxKeyInBSONIsNotThatOfAPair(t *testing.T) {
	var doc bson.D
	require.NoError(t, bson.UnmarshalExtJSON([]byte(`{"aws": {"key": "k"}, "log": {}}`), false, &doc))
	matches(t, []string{"k"}, safe.Lax(doc), "*.key")
	matches(t, []string{"k"}, safe.Lax(doc), "..KEY")
	matches[any](t, nil, safe.Lax(doc), "*.value")
}
