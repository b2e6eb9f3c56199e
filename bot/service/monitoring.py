"""Two pages for whoever watches the service: /health and /metrics."""

import json
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any

from prometheus_client import CollectorRegistry, ProcessCollector, make_wsgi_app
from prometheus_client.core import GaugeMetricFamily
from sqlalchemy.exc import DBAPIError

from bot.desk.unit_of_work import Desk
from bot.desk.views import health
from bot.store.columns import Json


class Monitor:
    """A WSGI application. `stalled` names the service's threads that have died, hang or fail."""

    def __init__(self, desk: Desk, stalled: Callable[[], list[str]]) -> None:
        self._desk = desk
        self._stalled = stalled
        registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        registry.register(self)
        self._metrics = make_wsgi_app(registry)

    def __call__(self, environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        if environ["PATH_INFO"] == "/metrics":
            return self._metrics(environ, start_response)  # type: ignore[no-any-return]
        status, body = self._health() if environ["PATH_INFO"] == "/health" else ("404 Not Found", {})
        start_response(status, [("Content-Type", "application/json")])
        return [json.dumps(body).encode()]

    def collect(self) -> Iterator[GaugeMetricFamily]:
        status = self._status()
        yield GaugeMetricFamily("ostbot_database_up", "Whether the database answers.", status is not None)
        yield GaugeMetricFamily(
            "ostbot_threads_stalled", "Threads that died, hang or fail.", len(self._stalled())
        )
        if status is None:
            return
        yield GaugeMetricFamily(
            "ostbot_messages_unread", "Messages stored and not yet read.", status["unread_messages"]
        )
        yield GaugeMetricFamily(
            "ostbot_reminders_late", "Reminders due and not yet sent.", status["late_reminders"]
        )
        yield GaugeMetricFamily(
            "ostbot_links_down", "Mailboxes and ways out that fail.", len(status["outages"])
        )
        if last := status["last_received_at"]:
            moment = datetime.fromisoformat(last).timestamp()
            yield GaugeMetricFamily(
                "ostbot_last_message_timestamp_seconds", "When the last one arrived.", moment
            )
        for name, words, counts in (
            ("cases", "Open cases.", status["cases"]),
            ("inbox", "Mail that no case took.", status["inbox"]),
            ("outbox", "Items that have not left.", status["outbox"]),
        ):
            gauge = GaugeMetricFamily(f"ostbot_{name}", words, labels=["state"])
            for state, count in counts.items():
                gauge.add_metric([state], count)
            yield gauge

    def _health(self) -> tuple[str, Json]:
        """A link that is down is no reason to restart the service, so it does not fail the check."""
        status, stalled = self._status(), self._stalled()
        down = [outage["link"] for outage in status["outages"]] if status else []
        is_up = status is not None and not stalled
        body = {
            "status": "down" if not is_up else "degraded" if down else "ok",
            "database": status is not None,
        }
        return "200 OK" if is_up else "503 Service Unavailable", {
            **body,
            "stalled": stalled,
            "links_down": down,
        }

    def _status(self) -> health.Status | None:
        try:
            with self._desk.read_only() as work:
                return health.status(work)
        except DBAPIError:
            return None
