"""Finding each student's files in folders and archives."""
