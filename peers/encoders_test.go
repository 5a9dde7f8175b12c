package peers

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/safe/safe"
)

// A structMaker makes struct types at random for one encoder, and values in which
// no two numbers are the same.
type structMaker struct {
	*rand.Rand
	tag  string
	next int
}

func (m *structMaker) structType(depth int, prefix string) reflect.Type {
	var list []reflect.StructField
	for _, i := range m.Perm(5)[:1+m.IntN(4)] {
		f := reflect.StructField{Name: "ABCDE"[i : i+1], Type: reflect.TypeFor[int]()}
		name := []string{"", "", "a", "b", "x", "y", "z", "-"}[m.IntN(8)]
		if name != "" && name != "-" {
			name = prefix + name
		}
		switch kind := m.IntN(8); {
		case depth > 0 && kind < 4:
			inner, inline := prefix, m.tag == "yaml" && m.IntN(3) == 0
			if f.Anonymous = kind < 2; inline && !f.Anonymous {
				inner += "i" // A promoted name comes before a lent one.
			}
			if f.Type = m.structType(depth-1, inner); inline {
				name = ",inline"
			} else if m.IntN(3) == 0 && !f.Anonymous {
				f.Type = []reflect.Type{reflect.PointerTo(f.Type), reflect.SliceOf(f.Type)}[m.IntN(2)]
			} else if m.tag == "yaml" && f.Anonymous && name == "" {
				name = "w" // With no tag, yaml makes a child of what Go promotes.
			}
		case kind == 4:
			if f.Type = reflect.TypeFor[map[string]int](); m.tag == "yaml" && m.IntN(2) == 0 {
				name = ",inline"
			}
		}
		// A Go name comes before a tag, so here no two fields share one.
		m.next++
		f.Name += fmt.Sprint(m.next)
		if name != "" || len(list) == 0 && m.tag == "yaml" {
			f.Tag = reflect.StructTag(fmt.Sprintf("%s:%q", m.tag, name))
		}
		list = append(list, f)
	}
	return reflect.StructOf(list)
}

func (m *structMaker) fill(v reflect.Value) {
	m.next++
	switch v.Kind() {
	case reflect.Int:
		v.SetInt(int64(m.next))
	case reflect.Map:
		v.Set(reflect.ValueOf(map[string]int{fmt.Sprint("k", m.next): m.next}))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		m.fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		m.fill(v.Index(0))
	case reflect.Struct:
		for i := range v.NumField() {
			m.fill(v.Field(i))
		}
	}
}

// roundTrip returns false for a type that the encoder refuses, as yaml does for two
// fields of one name.
func roundTrip(tag string, v any) (decoded any, ok bool) {
	defer func() { _ = recover() }()
	marshal, unmarshal := json.Marshal, json.Unmarshal
	if tag == "yaml" {
		marshal, unmarshal = yaml.Marshal, yaml.Unmarshal
	}
	data, err := marshal(v)
	ok = err == nil && unmarshal(data, &decoded) == nil
	return decoded, ok
}

func TestStructsMatchWhatTheyEncodeTo(t *testing.T) {
	for _, tag := range []string{"json", "yaml"} {
		m, compared := &structMaker{Rand: rand.New(rand.NewPCG(1, 2)), tag: tag}, 0
		for range 600 {
			v := reflect.New(m.structType(3, ""))
			m.fill(v.Elem())
			decoded, ok := roundTrip(tag, v.Interface())
			if !ok {
				continue
			}
			for where := range safe.Matches[int](decoded, safe.MustParse("..*")) {
				var exact, wild string
				for _, step := range where {
					part := "." + fmt.Sprint(step)
					exact, wild = exact+part, wild+[]string{part, ".*"}[m.IntN(2)]
				}
				last := fmt.Sprint(where[len(where)-1])
				for _, text := range []string{exact[1:], wild[1:], ".." + last, "..*", "*.." + last} {
					e := safe.MustParse(text)
					got := slices.Sorted(safe.All[int](v.Interface(), e))
					require.Subset(t, got, slices.Collect(safe.All[int](decoded, e)), "%s in %v", text, v.Type())
					if strings.HasPrefix(text, "..") {
						require.Equal(t, slices.Compact(slices.Clone(got)), got, "%s in %v", text, v.Type())
					}
					compared++
				}
			}
		}
		require.Greater(t, compared, 3000, tag)
	}
}
