"""What the PDF says, as a stream of blocks that `volumes` cuts into pieces and typesets."""
