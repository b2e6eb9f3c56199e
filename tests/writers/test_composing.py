from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.headerregistry import Address

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bot.writers.mail import Mail, compose, one_line


def composed(subject="Claim", body="Received.\n", name="OST", files=None):
    return compose(
        Mail(to=("claims@nordhavn.example",), subject=subject, body=body),
        sender=Address(name, addr_spec="ost@lutece.example"),
        message_id="<1@lutece.example>",
        date=datetime(2027, 3, 11, 9, tzinfo=UTC),
        files=files or {},
    )


def read(raw):
    return message_from_bytes(raw, policy=policy.default)


@given(st.lists(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\r\n")), min_size=1))
@example(["=" * 200, ".", "trailing " * 8 + "x   ", "é" * 80, "From here"])
@pytest.mark.parametrize("files", [{}, {"form.pdf": b"%PDF"}])
def test_any_body_travels_in_short_seven_bit_lines_and_arrives_as_written(files, lines):
    raw = composed(body="".join(f"{line}\n" for line in lines), files=files)
    assert raw.isascii()
    assert max(map(len, raw.split(b"\r\n"))) <= 78
    assert raw.count(b"\n") == raw.count(b"\r") == raw.count(b"\r\n")
    assert read(raw).get_body().get_content() == "".join(f"{line}\r\n" for line in lines)


@given(st.text())
@example("x\r\nBcc: thief@evil.example")
@example("=?utf-8?q?x=0D=0ABcc:_thief@evil.example?=")
@example("word " * 40)
def test_a_subject_stays_one_header(subject):
    mail = read(composed(subject=subject))
    assert set(mail) - {"Subject"} == set(read(composed())) - {"Subject"}
    assert "".join(mail.get("Subject", "").split()) == "".join(one_line(subject).split())


@pytest.mark.parametrize("name", ["OST", "Banque Lutèce, service OST", 'Titres "France" <Paris>'])
def test_the_desks_name_does_not_split_its_address(name):
    (sender,) = read(composed(name=name))["From"].addresses
    assert (sender.display_name, sender.addr_spec) == (name, "ost@lutece.example")
