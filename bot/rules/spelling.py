"""Names as they are written where there is only ASCII."""

import unicodedata

# The letters and marks that Unicode does not take apart.
_CAPITALS = {"Œ": "OE", "Æ": "AE", "Ø": "O", "Ł": "L", "Đ": "D", "Ð": "D", "Þ": "TH"}
_STAND_INS = str.maketrans(_CAPITALS | dict.fromkeys("’‘ʼ", "'") | dict.fromkeys("‐–—", "-"))


def ascii_capitals(name: str) -> str:
    """What has no equivalent becomes a space, so that two words never become one.

    >>> ascii_capitals("Sørensen–Lutèce d’Œuvres")
    "SORENSEN-LUTECE D'OEUVRES"
    """
    parted = unicodedata.normalize("NFKD", name).upper().translate(_STAND_INS)
    return "".join(one if one.isascii() else " " for one in parted if not unicodedata.combining(one))
