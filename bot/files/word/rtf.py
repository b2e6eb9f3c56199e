"""RTF: a document, or the wrapping in which Outlook keeps an HTML body (MS-OXRTFEX).

Read here: striprtf keeps deleted text, and loses both the cells of a table and the wrapped HTML.
"""

from bot.files.content import Part
from bot.files.faults import MAX_TEXT_BYTES, check_limit
from bot.files.html import read_html
from bot.files.sight import Run, passages_in
from bot.files.text import read_text
from bot.files.word.flow import Flow, Grid, lay_out
from bot.files.word.rtf_tokens import Control, tokens_in

_HEAD = 200


def read_rtf(data: bytes, name: str) -> Part:
    """The document as a word processor shows it."""
    found = list(tokens_in(data))
    check_limit(sum(len(token.text) if isinstance(token, Run) else 1 for token in found), MAX_TEXT_BYTES, "B")
    tokens = [
        token.text if isinstance(token, Run) else token
        for token in found
        if not (isinstance(token, Run) and token.veil)
    ]
    if rb"\fromhtml" in data[:_HEAD]:
        return read_html(_unwrapped(tokens).encode(), name, "utf-8")
    is_plain = rb"\fromtext" in data[:_HEAD]
    blocks = read_text(_unwrapped(tokens), name) if is_plain else lay_out(_flow(tokens), name)
    runs = (token if isinstance(token, Run) else Run(" ") for token in found)
    return Part(name, blocks, unseen=passages_in(runs, name))


def _unwrapped(tokens: list[str | Control]) -> str:
    return "".join(
        token if isinstance(token, str) else "\n" * (token is Control.PARAGRAPH) for token in tokens
    )


def _flow(tokens: list[str | Control]) -> Flow:
    flow: Flow = []
    grid: Grid = []
    row: list[Flow] = []
    words: list[str] = []
    is_in_table = False
    for token in [*tokens, Control.PLAIN_PARAGRAPH, Control.PARAGRAPH]:
        match token:
            case str():
                words.append(token)
            case Control.IN_TABLE | Control.PLAIN_PARAGRAPH:
                is_in_table = token is Control.IN_TABLE
            case Control.CELL:
                row.append(["".join(words)])
                words = []
            case Control.ROW:
                grid.append(row)
                row = []
            case Control.PARAGRAPH if is_in_table:
                words.append("\n")
            case Control.PARAGRAPH:
                flow += [[*grid, row], "".join(words)] if grid or row else ["".join(words)]
                grid, row, words = [], [], []
    return flow
