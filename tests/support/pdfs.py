"""PDFs drawn for a test."""

from io import BytesIO

import pypdfium2 as pdfium
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
SHADED = [("ROWBACKGROUNDS", (0, 0), (-1, -1), ["white", "gainsboro"])]
ROW_LINES = [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")]


def aligned(vertically):
    return [("VALIGN", (0, 0), (-1, -1), vertically)]


def paragraph(text, **style):
    return Paragraph(text, ParagraphStyle("text", **style))


def table(rows, widths, style=(), **options):
    cells = [[paragraph(text) for text in [*row, *[""] * (len(widths) - len(row))]] for row in rows]
    return Table(cells, widths, style=list(style), **options)


def pdf_of(*flowables, pagesize=A4, on_each_page=lambda canvas, document: None, **options):
    file = BytesIO()
    template = SimpleDocTemplate(file, pagesize=pagesize, **options)
    template.build(list(flowables), onFirstPage=on_each_page, onLaterPages=on_each_page)
    return file.getvalue()


def drawn(draw):
    file = BytesIO()
    canvas = Canvas(file)
    draw(canvas)
    canvas.save()
    return file.getvalue()


def form(rows, style=GRID, widths=(130, 110, 110, 110), **options):
    """A short row's last cell spans the rest."""
    spans = [("SPAN", (len(row) - 1, index), (-1, index)) for index, row in enumerate(rows)]
    return pdf_of(table(rows, widths, [*style, *spans], **options))


def joined(*files, attachments=None):
    document = pdfium.PdfDocument.new()
    for data in files:
        document.import_pages(pdfium.PdfDocument(data))
    for name, data in (attachments or {}).items():
        document.new_attachment(name).set_data(data)
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def written(content, *objects, page="", resources="", catalog="", font=""):
    """One page from its operators, for what reportlab cannot draw. Its font is /F, and `objects` count from 6."""
    bodies = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]{page}/Resources<</Font<</F 5 0 R>>{resources}>>"
        "/Contents 4 0 R>>",
        stream(content),
        f"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding{font}>>",
        *objects,
    ]
    numbered = "".join(f"{number} 0 obj\n{body}\nendobj\n" for number, body in enumerate(bodies, 1))
    return f"%PDF-1.6\n{numbered}trailer<</Root 1 0 R>>\n%%EOF".encode()


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"


def text_at(x, y, words):
    return f"BT/F 12 Tf {x} {y} Td({words})Tj ET\n"
