package durations

import (
	"database/sql"
	"time"

	"github.com/safe/safe"
)

type interval time.Duration

type job struct {
	ActiveDeadlineSeconds *int64
	Retries               int
	Millis                sql.NullInt64
	Timeout               time.Duration
	Every                 interval
	ElapsedNanos          int64
	WaitNs                int64
	Extra                 any
}

func store(j *job, d time.Duration) {
	_ = safe.Edit(j, "ActiveDeadlineSeconds").Set(30 * time.Second) // want `a duration is stored in \*int64 as nanoseconds; divide it by the unit`
	_ = safe.Edit(j, "Retries").Set(d)                              // want `as nanoseconds`
	_ = safe.Edit(j, "Millis").Set(&d)                              // want `as nanoseconds`

	_ = safe.Edit(j, "ActiveDeadlineSeconds").Set(int64(d / time.Second))
	_ = safe.Edit(j, "ActiveDeadlineSeconds").Set(time.Duration(0))
	_ = safe.Edit(j, "Timeout").Set(d)
	_ = safe.Edit(j, "Every").Set(d)
	_ = safe.Edit(j, "ElapsedNanos").Set(d)
	_ = safe.Edit(j, "WaitNs").Set(d)
	_ = safe.Edit(j, "Extra").Set(d)
}
