"""Word files. `writer.render` makes one from a document."""
