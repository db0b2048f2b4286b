"""A construction's recorded steps, a scan's steps and a spec's report, made ready to read."""
