from base64 import encodebytes
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.files import fingerprint, unpack
from bot.files.content import Automatic, Envelope
from tests.support import pdfs
from tests.support.raw_mails import mail, with_headers
from tests.support.unpacked import parts, refusal


def test_the_envelope():
    data = with_headers(
        "From: Cévennes, Crédit <ost@cevennes.example>",
        "Reply-To: a@cevennes.example, B <b@cevennes.example>",
        "Subject: =?cp-850?q?R=82clamation?=\r\n urgente",
        "Message-ID: <[abc@microsoft.example]>",
        "References: <1@x.example>\r\n <2@x.example>",
        "In-Reply-To: <2@x.example>",
        "Date: Wed, 10 Mar 2027 09:12:00 +0100",
        "Authentication-Results: mx.example; dkim=pass",
        "Content-Type: text/plain; name*",
    )
    assert unpack(data, "mail").envelope == Envelope(
        sender="ost@cevennes.example",
        sender_name="Cévennes, Crédit",
        reply_to=("a@cevennes.example", "b@cevennes.example"),
        subject="Réclamation urgente",
        message_id="<[abc@microsoft.example]>",
        references=("<1@x.example>", "<2@x.example>"),
        sent_at=datetime(2027, 3, 10, 8, 12, tzinfo=UTC),
        authentication_results=("mx.example; dkim=pass",),
    )


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("Return-Path: <>", Automatic.BULK),
        ("Return-Path: <>\r\nSubject: failure notice", Automatic.BOUNCE),
        ("Content-Type: multipart/report; boundary=x", Automatic.BOUNCE),
        ("From: MAILER-DAEMON", Automatic.BOUNCE),
        ("From: Postmaster <postmaster@x.example>", Automatic.BOUNCE),
        ("Auto-Submitted: auto-replied (vacation)", Automatic.REPLY),
        ("X-Apple-Action: VACATION", Automatic.REPLY),
        ("Subject: Réponse automatique : OST", Automatic.REPLY),
        ("Auto-Submitted: auto-generated", Automatic.BULK),
        ("Precedence: bulk", Automatic.BULK),
        ("List-Id: <notices.agent.example>", Automatic.BULK),
        ("From: no-reply@agent.example", Automatic.BULK),
        ("Auto-Submitted: no", None),
        ("Subject: Re: Automatic reply: OST", None),
    ],
)
def test_signs_of_automatic_mail(header, kind):
    assert unpack(with_headers(header), "mail").envelope.automatic is kind


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<p>rich</p>", "rich"),
        ("<p>&nbsp;</p>", "plain"),
        ("<title>Mail</title><STYLE>p > a { margin: 0 }</STYLE><!--[if mso]>x<![endif]--><p></p>", "plain"),
        ("<style>p { margin: 0 }</style><!-- x -->rich", "rich"),
    ],
)
def test_one_alternative_is_read(html, text):
    assert parts(mail("plain", html=html)) == {"body": text}


def test_a_mail_sent_in_pieces_is_refused_and_not_passed_over():
    piece = with_headers(
        'Content-Type: message/partial; id="a"; number=1', body=b"Subject: Claim\r\n\r\nISIN"
    )
    assert refusal(piece) == ("unsupported-format", "message/partial")


def test_attachments_of_forwarded_mails_are_reached():
    outer = mail("FYI")
    outer.add_attachment(mail(files={"../claim.doc": pdfs.pdf_of(pdfs.paragraph("Claim"))}))
    assert parts(outer) == {
        "body": "FYI",
        "forward.eml > body": "Bonjour",
        "forward.eml > claim.doc": "Claim",
    }


def test_a_mail_attached_as_a_file_or_in_base64_is_opened():
    inner = mail("Inner").as_bytes()
    encoded = with_headers(
        "Content-Type: message/rfc822", "Content-Transfer-Encoding: base64", body=encodebytes(inner)
    )
    assert parts(mail(files={"old.bin": inner}))["old.bin > body"] == "Inner"
    assert parts(encoded) == {"forward.eml > body": "Inner"}


def test_files_of_one_name_are_told_apart():
    message = mail(files={"claim.txt": b"one"})
    message.add_attachment("two", filename="claim.txt")
    assert parts(message) == {"body": "Bonjour", "claim.txt": "one", "claim.txt (2)": "two"}


@pytest.mark.parametrize(
    ("charset", "encoding"),
    [("unknown-8bit", "cp1252"), ("us-ascii", "utf-8"), ("utf-8", "cp1252"), ("cp-850", "cp850")],
)
def test_odd_and_false_charsets(charset, encoding):
    data = with_headers(f"Content-Type: text/plain; charset={charset}", body="Lutèce".encode(encoding))
    assert parts(data) == {"body": "Lutèce"}


def test_flowed_and_quoted_lines_are_content():
    data = with_headers("Content-Type: text/plain; format=flowed", body=b"> IBAN: FR76 \r\n> 9999\r\nThanks")
    assert parts(data) == {"body": "IBAN: FR76 9999\nThanks"}


@pytest.mark.parametrize(
    "resaved",
    [
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\r\n", b"\r"),
        lambda data: data.replace(b"=\r\n", b"= \r\n"),
        lambda data: b"\xef\xbb\xbf\n" + data,
    ],
    ids=["utf-16", "carriage returns", "padded", "mark and blank line"],
)
def test_a_mail_survives_an_editor(resaved):
    data = with_headers("Content-Transfer-Encoding: quoted-printable", body=b"Lut=C3=\r\n=A8ce")
    assert parts(resaved(data)) == {"body": "Lutèce"}


def test_encrypted_mail_is_named_as_such():
    data = with_headers("Content-Type: application/pkcs7-mime; smime-type=enveloped-data")
    assert parts(data) == {"body": "encrypted-mail"}


def test_endless_nesting_is_refused():
    message = mail()
    for _ in range(12):
        message = mail(files={"m": message.as_bytes()})
    assert list(parts(message).values())[-1] == "over-limit"


@settings(deadline=None)
@given(st.integers(0, 900), st.binary(max_size=20))
def test_a_corrupted_mail_never_raises(position, noise):
    data = mail(html="<p>rich</p>", files={"réclamation.txt": b"claim"}).as_bytes()
    corrupted = data[:position] + noise + data[position + len(noise) :]
    assert len(fingerprint(corrupted)) == 64
    assert len(unpack(corrupted, "mail").parts) < 6


def test_a_second_delivery_has_the_same_fingerprint():
    first = with_headers("Subject: A long\r\n subject", "Delivered-To: a@x.example", body=b"One\r\nTwo\r\n")
    second = with_headers("Received: by mx", "SUBJECT: A long subject", body=b"One\r\nTwo")
    assert fingerprint(first) == fingerprint(second.replace(b"\r\n", b"\n"))


@pytest.mark.parametrize("other", [with_headers(body=b"Other"), with_headers("Subject: Other"), b"Bonjour"])
def test_a_reused_message_id_has_another_fingerprint(other):
    assert fingerprint(with_headers()) != fingerprint(other)
