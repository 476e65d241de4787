"""`holdfast calc`: the engine on a file, with no database and no data folder."""
