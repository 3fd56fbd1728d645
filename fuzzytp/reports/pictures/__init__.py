"""Each picture is described once, as geometry, and drawn as SVG or on matplotlib axes."""
