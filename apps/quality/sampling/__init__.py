"""A lot's tests as a pure function of its bars, blocks, draws and orders. docs/quality.md has the rules."""
