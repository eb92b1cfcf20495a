"""The document that a lab files. `build` reads as its table of contents."""
