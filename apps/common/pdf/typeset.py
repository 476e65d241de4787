"""The child process: `typeset.py ROOT TEMPLATE OUTPUT`. It imports nothing of Holdfast's, so it starts at once."""

import sys

import font_roboto
import typst


def main(root: str, template: str, output: str) -> None:
    try:
        # The machine's own fonts are left out, so that a document looks the same wherever it is made.
        typst.compile(template, output, root=root, font_paths=[font_roboto.font_directory], ignore_system_fonts=True)
    except typst.TypstError as error:
        sys.exit(getattr(error, "diagnostic", "") or str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
