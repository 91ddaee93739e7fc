package scene

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
)

//go:embed presets/*.json
var presetFiles embed.FS

// Preset is a ready-made scene.
type Preset struct {
	ID    string `json:"id"`
	Group string `json:"group"`
	Scene *Scene `json:"scene"`
}

var presetGroups = []struct {
	name string
	ids  []string
}{
	{"Start here", []string{"hall", "midline"}},
	{"From the thesis", []string{"one-crossing", "two-crossings", "sonobuoy", "circular-near", "circular", "hyperbolic", "linear"}},
	{"The other conics", []string{"ellipse", "parabola"}},
	{"Planning and 3D", []string{"warehouse", "ceiling", "cube"}},
}

// Presets returns every preset. The page opens on the first.
func Presets() []Preset {
	var all []Preset
	for _, group := range presetGroups {
		for _, id := range group.ids {
			all = append(all, Preset{id, group.name, MustPreset(id)})
		}
	}
	return all
}

// LoadPreset returns a fresh copy of a preset.
func LoadPreset(id string) (*Scene, error) {
	data, err := fs.ReadFile(presetFiles, "presets/"+id+".json")
	if err != nil {
		var ids []string
		for _, group := range presetGroups {
			ids = append(ids, group.ids...)
		}
		return nil, fmt.Errorf("no preset is named %q: choose from %s", id, strings.Join(ids, ", "))
	}
	return Parse(data)
}

// MustPreset is [LoadPreset] for a name that is written in the source.
func MustPreset(id string) *Scene {
	s, err := LoadPreset(id)
	if err != nil {
		panic(err)
	}
	return s
}
