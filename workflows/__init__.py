"""The papers as data, and the jobs that turn them into figures and verdicts."""
