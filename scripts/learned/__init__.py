"""Training and scoring the `learned` method. docs/learned.md gives the commands."""
