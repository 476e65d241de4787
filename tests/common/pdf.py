import pypdfium2


def pdf_text(pdf):
    """All the text of a PDF, with every run of white space as one space."""
    return " ".join(" ".join(page.get_textpage().get_text_bounded() for page in pypdfium2.PdfDocument(pdf)).split())
