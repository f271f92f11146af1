"""The address guard. No test here can reach anything but its own server on loopback."""

import io
import socket
import ssl
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from plagcheck.traffic import outbound
from tests.support.receiver import Receiver

NOT_PUBLIC = [
    *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.7.7"),
    *("100.64.0.1", "224.0.0.1", "255.255.255.255", "::1", "::", "fe80::1", "fd00::1", "fec0::1"),
    *("ff02::1", "::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::", "::10.0.0.1"),
]


@pytest.fixture
def dialled(monkeypatch, settings):
    """Stands in for the network: notes each address that would be connected to, and refuses."""
    settings.ALLOWED_PRIVATE_HOSTS = []
    addresses = []

    def refuse(address, timeout):
        addresses.append(address)
        raise ConnectionRefusedError

    monkeypatch.setattr(socket, "create_connection", refuse)
    return addresses


def resolve_to(monkeypatch, *answers):
    """Each look-up gets the next list of addresses."""
    answers = iter(answers)
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda *_, **__: [(0, 0, 0, "", (a, 0)) for a in next(answers)]
    )


@pytest.mark.parametrize("address", NOT_PUBLIC)
def test_a_name_with_any_private_address_is_never_dialled(monkeypatch, dialled, address):
    resolve_to(monkeypatch, ["93.184.216.34", address])
    with pytest.raises(outbound.Forbidden, match="PLAGCHECK_ALLOWED_PRIVATE_HOSTS"):
        outbound.request("POST", "https://lms.example/hook")
    assert dialled == []


def test_only_the_checked_addresses_are_dialled(monkeypatch, dialled):
    resolve_to(monkeypatch, ["2606:2800::1", "93.184.216.34"], ["10.0.0.1"])
    with pytest.raises(outbound.Failure, match="could not be reached"):
        outbound.request("POST", "https://lms.example/hook")
    assert dialled == [("2606:2800::1", 443), ("93.184.216.34", 443)]


def test_listing_one_host_opens_no_other(monkeypatch, dialled, settings):
    settings.ALLOWED_PRIVATE_HOSTS = ["LMS.example"]
    resolve_to(monkeypatch, ["10.0.0.1"], ["10.0.0.1"])
    for host in ("lms.example", "other.example"):
        with pytest.raises(outbound.Failure):
            outbound.request("GET", f"http://{host}:81/")
    assert dialled == [("10.0.0.1", 81)]


@pytest.mark.parametrize(
    "url",
    [
        *("http://localhost/", "http://2130706433/", "http://0x7f.1/", "http://[::1]/"),
        *("", "lms.example", "ftp://lms.example:21/", "file:///notes", "http://", "http://a:b/"),
        *("http://u:p@lms.example/", "http://lms.example/\r\nX: y", "http://[x/", "http://a..b/"),
    ],
)
def test_a_bad_address_is_refused_on_its_face(dialled, url):
    with pytest.raises(outbound.Forbidden):
        outbound.check(url)


def test_a_redirect_is_an_answer_like_any_other(receiver):
    receiver.answers = [(307, {"Location": receiver.url}, b"moved")]
    reply = outbound.request("POST", f"{receiver.url}/é?a=b", body=b"x")
    assert (reply.status, reply.ok, reply.body) == (307, False, b"moved")
    assert [(r.path, r.body) for r in receiver.received] == [("/hook/%C3%A9?a=b", b"x")]


def test_a_download_is_whole_or_fails(receiver):
    whole = (200, {}, b"x" * 100)
    receiver.answers = [whole, whole, (200, {"Content-Length": 200}, b"x" * 100)]
    file = io.BytesIO()
    outbound.request("GET", receiver.url, into=file, limit=100)
    assert file.getvalue() == b"x" * 100
    with pytest.raises(outbound.TooLarge):
        outbound.request("GET", receiver.url, limit=99)
    with pytest.raises(outbound.Failure, match="broke off"):
        outbound.request("GET", receiver.url)


def test_an_answer_that_trickles_is_cut_off(receiver):
    def trickle(stream):
        with suppress(OSError):
            stream.write(b"HTTP/1.0 200 OK\r\n\r\n")
            for _ in range(1000):
                stream.write(b"x")
                time.sleep(0.02)

    receiver.answers = [trickle]
    with pytest.raises(outbound.Failure, match="in time"):
        outbound.request("GET", receiver.url, seconds=0.3)


def certificate_for(host, path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string(f"CN={host}")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(1))
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), False)
    pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    path.write_bytes(
        builder.sign(key, hashes.SHA256()).public_bytes(pem)
        + key.private_bytes(pem, pkcs8, serialization.NoEncryption())
    )
    return path


def test_tls_is_verified_against_the_name(monkeypatch, settings, tmp_path):
    settings.ALLOWED_PRIVATE_HOSTS = ["lms.example", "other.example"]
    certificate = certificate_for("lms.example", tmp_path / "lms.pem")
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate)
    look_up = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: look_up("127.0.0.1", *a, **k))
    with Receiver(tls) as receiver:
        with pytest.raises(outbound.Failure, match="certificate verify failed"):
            outbound.request("GET", f"https://lms.example:{receiver.port}/")
        trusting = ssl.create_default_context(cafile=certificate)
        monkeypatch.setattr(outbound, "_tls", lambda: trusting)
        assert outbound.request("GET", f"https://lms.example:{receiver.port}/").ok
        with pytest.raises(outbound.Failure, match="mismatch"):
            outbound.request("GET", f"https://other.example:{receiver.port}/")
    assert [r.headers["Host"] for r in receiver.received] == [f"lms.example:{receiver.port}"]
