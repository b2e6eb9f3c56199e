import shutil

import pytest
from reportlab.lib.colors import Color, black, navy, white
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName
from reportlab.platypus import PageBreak

from bot.files import unpack
from bot.files.content import BLOT
from tests.support import pdfs
from tests.support.reclaim_forms import CLAIM, ENGLISH, only_document
from tests.support.unpacked import parts, refusal, unseen

X, Y = 200, 700


def page(draw):
    """A label, and whatever is drawn beside it."""

    def whole(canvas):
        canvas.drawString(100, Y, "Quantity")
        draw(canvas)

    return pdfs.drawn(whole)


def words(data):
    return parts(data, "file")["file"].split()


def annotate(canvas, kind, **entries):
    box = PDFArray([X - 2, Y - 3, X + 24, Y + 11])
    canvas._addAnnotation(PDFDictionary({"Subtype": PDFName(kind), "Rect": box, **entries}))


def struck_by_a_line(canvas):
    canvas.drawString(X, Y, "100")
    canvas.line(X, Y + 4, X + 20, Y + 4)


def struck_by_a_bar(canvas):
    canvas.drawString(X, Y, "100")
    canvas.rect(X, Y + 3.5, 20, 0.6, stroke=0, fill=1)


def struck_by_a_reviewer(canvas):
    canvas.drawString(X, Y, "100")
    annotate(canvas, "StrikeOut")


def in_white(canvas):
    canvas.setFillColor(white)
    canvas.drawString(X, Y, "100")


def transparent(canvas):
    canvas.setFillAlpha(0)
    canvas.drawString(X, Y, "100")


def without_ink(canvas):
    canvas.drawString(X, Y, "100", mode=3)


def off_the_page(canvas):
    canvas.drawString(-80, Y, "100")


def clipped(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, 50, 50)
    canvas.clipPath(path, stroke=0)
    canvas.drawString(X, Y, "100")


def as_a_speck(canvas):
    canvas.setFontSize(0.5)
    canvas.drawString(X, Y, "100")


def whited_out(canvas):
    canvas.drawString(X, Y, "100")
    canvas.setFillColor(white)
    canvas.rect(X - 2, Y - 3, 26, 14, stroke=0, fill=1)


def blacked_out(canvas):
    canvas.drawString(X, Y, "100")
    canvas.rect(X - 2, Y - 3, 26, 14, stroke=0, fill=1)


def under_a_reviewers_patch(canvas):
    canvas.drawString(X, Y, "100")
    annotate(canvas, "Square", IC=PDFArray([1, 1, 1]), C=PDFArray([1, 1, 1]))


@pytest.mark.parametrize(
    ("draw", "veil"),
    [
        *((draw, "struck") for draw in (struck_by_a_line, struck_by_a_bar, struck_by_a_reviewer)),
        *(
            (draw, "hidden")
            for draw in (in_white, transparent, without_ink, off_the_page, clipped, as_a_speck)
        ),
        *((draw, "covered") for draw in (whited_out, blacked_out, under_a_reviewers_patch)),
    ],
)
def test_text_that_the_eye_does_not_read_is_set_aside(draw, veil):
    def corrected(canvas):
        canvas.saveState()
        draw(canvas)
        canvas.restoreState()
        canvas.drawString(X + 40, Y, "240")

    data = page(corrected)
    assert (words(data), unseen(data)) == (["Quantity", "240"], [(veil, "100")])


def underlined(canvas):
    canvas.drawString(X, Y, "250")
    canvas.line(X, Y - 1.5, X + 20, Y - 1.5)


def white_on_navy(canvas):
    canvas.setFillColor(navy)
    canvas.rect(X - 2, Y - 3, 26, 14, stroke=0, fill=1)
    canvas.setFillColor(white)
    canvas.drawString(X, Y, "250")


def highlighted(canvas):
    canvas.drawString(X, Y, "250")
    canvas.setFillColor(Color(1, 1, 0, alpha=0.4))
    canvas.rect(X - 2, Y - 3, 26, 14, stroke=0, fill=1)


def printed_twice(canvas):
    canvas.drawString(X, Y, "250")
    canvas.drawString(X + 0.3, Y, "250")


def each_digit_printed_twice(canvas):
    for index, digit in enumerate("250"):
        for shift in (0, 0.3):
            canvas.drawString(X + 6.67 * index + shift, Y, digit)


def with_a_shadow(canvas):
    canvas.setFillGray(0.7)
    canvas.drawString(X + 1, Y - 1, "250")
    canvas.setFillColor(black)
    canvas.drawString(X, Y, "250")


def whited_out_and_typed_again(canvas):
    canvas.drawString(X, Y, "250")
    canvas.setFillColor(white)
    canvas.rect(X - 2, Y - 3, 26, 14, stroke=0, fill=1)
    canvas.setFillColor(black)
    canvas.drawString(X + 0.5, Y, "250")


def spaced_out(canvas):
    canvas.drawString(X, Y, "250", charSpace=2)


def drawn_from_the_right(canvas):
    for index, digit in reversed(list(enumerate("250"))):
        canvas.drawString(X + 6.67 * index, Y, digit)


def in_a_comb(canvas):
    for index, digit in enumerate("250"):
        canvas.drawString(X + 9 * index, Y, digit)


def slanted_by_its_matrix(canvas):
    canvas.transform(1, 0, 0.25, 1, X, Y)
    canvas.drawString(0, 0, "250")


@pytest.mark.parametrize(
    "draw",
    [
        underlined,
        white_on_navy,
        highlighted,
        printed_twice,
        each_digit_printed_twice,
        with_a_shadow,
        whited_out_and_typed_again,
        spaced_out,
        drawn_from_the_right,
        in_a_comb,
        slanted_by_its_matrix,
    ],
)
def test_text_that_shows_is_read_once(draw):
    data = page(draw)
    assert (words(data), unseen(data)) == (["Quantity", "250"], [])


def test_two_figures_in_one_place_are_both_illegible():
    data = page(lambda canvas: [canvas.drawString(X, Y, figure) for figure in ("250", "731")])
    assert set("".join(words(data)[1:])) == {BLOT}
    assert {veil for veil, _ in unseen(data)} == {"overprinted"}


def test_an_accent_that_is_drawn_apart_joins_its_letter():
    def draw(canvas):
        canvas.drawString(X, Y, "ete")
        canvas.drawString(X + 1.5, Y, "´")
        canvas.drawString(X + 11.5, Y, "´")

    assert words(page(draw)) == ["Quantity", "été"]


@pytest.mark.parametrize(("degrees", "tiles"), [(45, 1), (30, 12), (0, 1), (0, 12)])
def test_a_watermark_is_no_part_of_a_form(degrees, tiles):
    def stamp(canvas, _):
        canvas.setFillGray(0.8)
        canvas.setFontSize(60 if tiles == 1 else 14)
        for column in range(min(tiles, 4)):
            for row in range(tiles):
                canvas.saveState()
                canvas.translate(90 + 130 * column, 550 - 45 * (row - tiles // 3))
                canvas.rotate(degrees)
                canvas.drawString(0, 0, "COPY 2027")
                canvas.restoreState()

    rows = pdfs.table(ENGLISH, (130, 110, 110, 110), pdfs.GRID)
    document = only_document(pdfs.pdf_of(rows, on_each_page=stamp))
    assert (document.fields, document.findings) == (CLAIM, [])


LABEL, OLD, NEW = (pdfs.text_at(x, Y, text) for x, text in [(100, "Quantity"), (X, "100"), (X + 40, "240")])
LAYER = "<</Type/OCG/Name(Draft)>>"
SWITCHED_OFF = "/OCProperties<</OCGs[6 0 R]/D<</OFF[6 0 R]>>>>"


@pytest.mark.parametrize(
    "data",
    [
        pdfs.written(
            f"{LABEL}/OC/L BDC {OLD}EMC {NEW}",
            LAYER,
            resources="/Properties<</L 6 0 R>>",
            catalog=SWITCHED_OFF,
        ),
        pdfs.written(
            f"{LABEL}/X Do {NEW}",
            LAYER,
            pdfs.stream(OLD, "/Subtype/Form/BBox[0 0 600 800]/OC 6 0 R/Resources<</Font<</F 5 0 R>>>>"),
            resources="/XObject<</X 7 0 R>>",
            catalog=SWITCHED_OFF,
        ),
        pdfs.written(LABEL + NEW + pdfs.text_at(X, 100, "100"), page="/CropBox[50 400 500 780]"),
    ],
    ids=["layer", "form in a layer", "cropped"],
)
def test_what_a_viewer_leaves_out_is_set_aside(data):
    assert (words(data), unseen(data)) == (["Quantity", "240"], [("hidden", "100")])


def test_a_name_that_is_cut_by_its_cell_does_not_run_into_the_next():
    name = pdfs.text_at(100, Y, "Banque des Glenan et de Bretagne")
    data = pdfs.written(f"q 98 690 108 30 re W n {name}Q {pdfs.text_at(215, Y, '240')}")
    assert words(data) == ["Banque", "des", "Glenan", "240"]


def test_words_in_a_leaning_font_stay_apart():
    data = pdfs.written("BT/F 9 Tf 1 0 0.33 1 100 700 Tm(merger on 25 June 2027)Tj ET")
    assert words(data) == ["merger", "on", "25", "June", "2027"]


def test_a_comment_is_told_of_and_not_read():
    data = pdfs.written(
        LABEL + OLD, page="/Annots[<</Subtype/Text/Contents(Read 240)/Rect[230 695 250 712]>>]"
    )
    assert (words(data), unseen(data)) == (["Quantity", "100"], [("comment", "Read 240")])


def test_a_file_that_is_pinned_to_a_page_is_read():
    pin = "/Annots[<</Subtype/FileAttachment/Rect[230 695 250 712]/FS<</F(claim.txt)/EF<</F 6 0 R>>>>>>]"
    data = pdfs.written(LABEL, pdfs.stream("ISIN: FR0090001019", "/Type/EmbeddedFile"), page=pin)
    assert parts(data, "file") == {"file": "Quantity", "file > claim.txt": "ISIN: FR0090001019"}


def test_a_form_that_only_adobe_reader_draws_is_refused():
    catalog = "/NeedsRendering true/AcroForm<</Fields[]/XFA 6 0 R>>"
    data = pdfs.written(pdfs.text_at(100, Y, "Please wait..."), pdfs.stream("<xdp/>"), catalog=catalog)
    assert refusal(data) == ("unsupported-format", "PDF XFA")


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
@pytest.mark.parametrize("first_code", ["f020", "0003"], ids=["private use", "numbers of glyphs"])
def test_a_page_that_copies_as_noise_is_read_as_a_picture(first_code):
    mapping = f"begincmap 1 beginbfrange <20><7e><{first_code}> endbfrange endcmap"
    content = pdfs.text_at(100, Y, "The quantity of the trade is 12500 units of the fund")
    [part] = unpack(pdfs.written(content, pdfs.stream(mapping), font="/ToUnicode 6 0 R"), "file").parts
    assert (part.text.split()[5:8], part.recognised_words) == (["is", "12500", "units"], 11)


def never(_text):
    return False


@pytest.mark.parametrize(("pages", "is_skimmed"), [(10, False), (11, True)])
def test_only_a_long_pdf_can_be_dismissed_and_its_words_are_kept(pages, is_skimmed):
    leaves = ([pdfs.paragraph(f"Chapter {number} is long. " * 9), PageBreak()] for number in range(pages))
    [part] = unpack(pdfs.pdf_of(*(item for leaf in leaves for item in leaf)), "file", never).parts
    assert (part.is_skimmed, f"Chapter {pages - 1}" in part.text) == (is_skimmed, True)
