"""What a claim says of its event and its security, and whether the trade opted out."""

import re
from collections.abc import Iterator

from bot.readers.cues import Cues, Lexicon
from bot.readers.form import units
from bot.readers.reclaim.pointers import EVEN, LABELLED, PLAIN, Pointer
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.voices import Voice

EVENTS = Lexicon("claims.events")
_OPT_OUT, _DENIAL = Cues("claims.figures.opt_out"), Cues("claims.figures.denial")
# A bond that is called "matures" early, in loose speech; one that matures is not called.
_WEIGHTS = {"MCAL": PLAIN + 2, "LIQU": PLAIN + 2, "EXWA": PLAIN + 2, "REDM": PLAIN}
_FUND = Cues("claims.securities.fund")
_BESIDE_THE_ISIN = 40
_DENIED_WITHIN = 30


def event_types(voice: Voice) -> Iterator[Pointer]:
    """An ISO code outweighs words. A bare "redemption" is the final one in the year that the bond's name gives."""
    names = [str(bond.readings) for bond in voice.mentions if bond.shape is Shape.BOND]
    years = {
        str(day.readings[0])[:4]
        for day in voice.mentions
        if day.shape is Shape.DATE and "far_off" not in day.traits
    }
    is_last_year = any(year in name for year in years for name in names)
    for hit in EVENTS.scan(voice.passage.folded):
        span = hit.start, hit.end
        if voice.passage.text[hit.start : hit.end] == hit.label:
            yield voice.point("event_type", span, hit.label, "code", LABELLED)
        elif hit.label == "LIQU" and not _FUND.in_(voice.passage.folded):
            # In Belgium and Switzerland, a trade that settles is "liquidée".
            yield voice.point("event_type", span, hit.label, "wording", EVEN + 1)
        elif hit.label in _WEIGHTS:
            yield voice.point("event_type", span, hit.label, "wording", _WEIGHTS[hit.label])
        elif is_last_year:
            yield voice.point("event_type", span, "REDM", "year-of-maturity", EVEN + 1)


def security_names(voice: Voice) -> Iterator[Pointer]:
    """A bond's name, where it stands beside the ISIN."""
    isins = [mention for mention in voice.mentions if mention.shape is Shape.ISIN]
    for bond in voice.mentions:
        gaps = (max(isin.start - bond.end, bond.start - isin.end) for isin in isins)
        if bond.shape is Shape.BOND and bond.readings and any(gap < _BESIDE_THE_ISIN for gap in gaps):
            yield voice.point("security_name", (bond.start, bond.end), bond.readings[0], "beside-isin", PLAIN)


def opt_outs(voice: Voice) -> Iterator[Pointer]:
    """Only a denial is read. Any other word of an opt-out is for a person, since nothing is owed after one."""
    for hit in _OPT_OUT.spans(voice.passage.folded):
        start, end = voice.passage.sentence(hit.start)
        before = re.split(r"[,;]", voice.passage.folded[max(start, hit.start - _DENIED_WITHIN) : hit.start])[
            -1
        ]
        after = re.split(r"[,;]", voice.passage.folded[hit.end : min(end, hit.end + _DENIED_WITHIN)])[0]
        for answer in [False] if _DENIAL.in_(f"{before} {after}") else [False, True]:
            yield voice.point("opt_out", (hit.start, hit.end), answer, "wording", PLAIN)


def currencies(voice: Voice) -> Iterator[Pointer]:
    """Each currency that the message names, as a heading may for the figures below it."""
    for word in re.finditer(rf"(?<![a-z])(?:{units.CURRENCY})(?![a-z])", voice.passage.folded):
        yield voice.point("currency", word.span(), units.currencies(word[0])[0], "unit", PLAIN)
