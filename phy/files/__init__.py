"""The one place that reads users' files and writes results safely."""
