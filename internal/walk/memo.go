package walk

type memo struct{}
