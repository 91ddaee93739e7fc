package layout

import (
	"math"

	"github.com/foci/foci/internal/scene"
)

// Live returns the layout as a scene to work on. A file that gives only sensors gets a
// source among them, and a σ to suit its size.
func (l *Layout) Live() *scene.Scene {
	if l.IsScene {
		return l.Scene
	}
	s := l.Scene.Clone()
	centre, size := make(scene.Position, s.Dim()), 0.0
	for _, sensor := range s.Sensors {
		for i, v := range sensor.Position {
			centre[i] += v / float64(len(s.Sensors))
			size = max(size, math.Abs(v-s.Sensors[0].Position[i]))
		}
	}
	if size == 0 {
		size = 1
	}
	// Off the centre, where a regular layout is at its most special.
	centre[0], centre[1] = centre[0]+0.13*size, centre[1]+0.07*size
	s.Sigma, s.Sources = math.Pow10(int(math.Floor(math.Log10(size)))-2)/2, []scene.Source{{Name: "Source", Position: centre}}
	return s
}
