"""The subcommands of `defint`. Each module has `main(argv) -> int`."""

SUBCOMMANDS = ("batch", "check", "contfrac", "rules")
