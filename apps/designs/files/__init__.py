"""Cases and products read from files. Nothing here needs a database, so `holdfast calc` shares it."""
