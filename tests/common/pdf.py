import pypdfium2


def pdf_pages(pdf):
    """The text of each page, with every run of white space as one space."""
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


def pdf_text(pdf):
    return " ".join(filter(None, pdf_pages(pdf)))
