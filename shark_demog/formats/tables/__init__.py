"""Tables as people keep them: from the cells of a file to what each column holds."""
