"""The subcommands of `defint`. Each module has `main(argv) -> int`."""
