package rawjson

// A Handle lets an exported type hold a Value, by embedding, and export nothing of it.
type Handle struct {
	value Value
	mark  any // says how the value is to be read
}

// The methods are found through the type that embeds them.
type holder interface{ get() Handle }

func (h Handle) get() Handle       { return h }
func (h *Handle) set(other Handle) { *h = other }

// HandleOf returns the Handle that holds v.
func HandleOf(v Value) Handle { return Handle{value: v} }

// ValueOf returns what h holds.
func ValueOf(h Handle) Value { return h.value }

// Embeds reports whether x embeds a Handle, or points to something that does.
func Embeds(x any) bool {
	_, ok := x.(holder)
	return ok
}

// Load returns the Value in x, which Embeds a Handle and is not nil.
func Load(x any) Value { return x.(holder).get().value }

// Mark returns the mark in such an x.
func Mark(x any) any { return x.(holder).get().mark }

// Store sets the Value and the mark in what p points to.
func Store(p any, v Value, mark any) { p.(interface{ set(Handle) }).set(Handle{v, mark}) }
