"""A real SMTP server on loopback."""

import email
import email.policy

from aiosmtpd.controller import Controller

from tests.support.servers import free_port


class Mailbox:
    def __init__(self):
        self.port, self.mails, self.refusals = free_port(), [], {}

    def start(self):
        self.server = Controller(
            self, "127.0.0.1", self.port, ready_timeout=30, server_hostname="mail"
        )
        self.server.start()

    def stop(self):
        self.server.stop()

    def to(self, address):
        return [mail for mail in self.mails if mail["To"] == address]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refusals:
            return self.refusals[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"
