import struct
from zipfile import ZIP_BZIP2

import pytest

from bot.files import allowance
from tests.support.documents import zipped
from tests.support.raw_mails import mail, with_headers
from tests.support.unpacked import parts, refusal

FLAGS, UNPACKED_SIZE = 8, 24


def with_first_entry(data, offset, value):
    start = data.index(b"PK\x01\x02") + offset
    return data[:start] + value + data[start + len(value) :]


def test_members_are_opened_and_litter_is_not():
    members = {"a/": "", "a/claim.txt": "One", "../b/claim.txt": "Two", "__MACOSX/._claim": "\0", "none": ""}
    assert parts(zipped(members), "z") == {
        "z > claim.txt": "One",
        "z > claim.txt (2)": "Two",
        "z > none": "empty-file",
    }


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [
        (FLAGS, b"\x01", "password-protected"),
        (UNPACKED_SIZE, struct.pack("<I", 60_000_000), "over-limit"),
        (UNPACKED_SIZE, struct.pack("<I", 10), "damaged-file"),
    ],
    ids=["encrypted", "too large", "larger than it says"],
)
def test_a_bad_member_costs_only_itself(offset, value, cause):
    data = with_first_entry(zipped({"bad": "x" * 100_000, "good": "Claim"}), offset, value)
    assert parts(data, "z") == {"z > bad": cause, "z > good": "Claim"}


@pytest.mark.parametrize(
    ("data", "detail"),
    [
        (zipped({"ppt/presentation.xml": ""}), "PowerPoint, Impress"),
        (zipped({"xl/workbook.bin": ""}), "xlsb"),
        (zipped({"claim": "Claim"}, ZIP_BZIP2), "zip: bzip2, LZMA, Deflate64"),
        (b'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>', "Office XML 2003, flat ODF"),
    ],
    ids=["pptx", "xlsb", "bzip2", "SpreadsheetML"],
)
def test_what_is_not_read_is_named(data, detail):
    assert refusal(data) == ("unsupported-format", detail)


def test_the_unpacked_size_is_counted_over_all_archives():
    inner = with_first_entry(zipped({"large": "x"}), UNPACKED_SIZE, struct.pack("<I", 200_000_000))
    found = parts(mail(files={"one": inner, "two": inner, "three": b"never opened"}))
    assert found == {"body": "Bonjour", "one > large": "over-limit", "mail.eml": "over-limit"}


def test_parts_are_counted_over_all_archives():
    inner = zipped(dict.fromkeys(map(str, range(300)), "x"))
    assert refusal(zipped({"one": inner, "two": inner})) == ("over-limit", "501 > 500 parts")


def test_no_member_is_opened_once_time_is_up(monkeypatch):
    monkeypatch.setattr(allowance, "MAX_SECONDS", -1)
    assert parts(zipped({"claim": "Claim"}), "z") == {"z": "parser-timed-out"}


def test_endless_nesting_is_refused():
    data = b"Claim"
    for _ in range(12):
        data = zipped({"z": data})
    assert refusal(data) == ("over-limit", "11 > 10 levels")


@pytest.mark.parametrize(
    "data",
    [
        with_headers("Content-Type: multipart/mixed; boundary=b", body=b"--b\n\n\n" * 3000),
        with_headers("Content-Type: message/rfc822", body=b"Content-Type: message/rfc822\n\n" * 50),
        with_headers("Content-Type: message/rfc822", body=b"Content-Type: message/rfc822\n\n" * 1500),
        b"a" + b"\n" * 600_000,
    ],
    ids=["parts", "forwards", "more forwards than the parser bears", "lines"],
)
def test_a_small_file_of_very_many_pieces_is_refused(data):
    assert refusal(data)[0] == "over-limit"


def test_two_members_of_one_name_are_both_opened():
    data = zipped({"claim1": "One", "claim2": "Two"}).replace(b"claim2", b"claim1")
    assert parts(data, "z") == {"z > claim1": "One", "z > claim1 (2)": "Two"}
