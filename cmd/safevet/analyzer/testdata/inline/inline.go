package inline

import "github.com/safe/safe"

type service struct {
	Image      string         `yaml:"image"`
	Ports      []int          `yaml:"ports"`
	ID         string         `yaml:"id"`
	Line1      string         `yaml:"line1"`
	Extensions map[string]any `yaml:",inline"`
}

func names(s *service) {
	safe.PathOr(s, "", "Imgae")      // want `service has no field "Imgae", so that is a key of its inline map; did you mean "Image"\?`
	safe.PathOr(s, 0, "port", 0)     // want `did you mean "ports"`
	safe.QueryOr(s, "IMAGE", "")     // want `did you mean "Image"`
	_ = safe.Edit(s, "imag").Set("") // want `did you mean "image"`

	safe.PathOr(s, "", "image")
	safe.PathOr(s, "", "x-image")
	safe.PathOr(s, "", "imaging")
	safe.PathOr(s, "", "ip")
	safe.PathOr(s, "", "line2")
	safe.PathOr(s, "", []any{"port"})
}
