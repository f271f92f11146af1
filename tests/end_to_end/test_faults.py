"""An accepted essay is never lost or stuck. One real installation suffers every fault in turn."""

import signal
import uuid

import psutil
import pytest
import redis
import requests
from celery import Celery

from plagcheck.extract.limits import MAX_FILE_BYTES
from plagcheck.jobs.runner import MAX_ATTEMPTS
from tests.support.faults import attempts, locked, stalled_workers
from tests.support.installation import Installation, wait_for
from tests.support.prose import prose

WORKERS = 2


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    settings = {"PLAGCHECK_WORKERS": str(WORKERS), "PLAGCHECK_LOG_LEVEL": "debug"}
    with Installation(tmp_path_factory.mktemp("faults"), **settings) as site:
        site.serve()
        site.task = site.assignment()
        yield site


@pytest.fixture(autouse=True)
def recovers(site):
    yield
    wait_for(site.is_ready)
    site.settle()


def hand_in(site):
    return site.submit(site.task, prose(uuid.uuid4().hex))


def is_done(site, submission):
    return site.outcome(submission)["status"] == "done"


def postmaster(site):
    return psutil.Process(int((site.data / "postgres/postmaster.pid").read_text().split()[0]))


def broker_socket(site):
    return str((site.data / "valkey.socket").resolve() / "valkey.sock")


def test_a_worker_process_is_killed_mid_check(site):
    with locked(site):
        essay = hand_in(site)
        stalled_workers(site)[0].kill()
    assert is_done(site, essay)


def test_the_whole_worker_is_killed_mid_check(site):
    with locked(site):
        essay = hand_in(site)
        stalled_workers(site)[0].parent().kill()
    assert is_done(site, essay)


def test_a_file_that_keeps_crashing_its_worker_fails_and_the_next_is_checked(site):
    with locked(site):
        essay, crashed = hand_in(site), []
        for _ in range(MAX_ATTEMPTS):
            crashed += stalled_workers(site, besides=crashed)
            crashed[-1].kill()
        assert site.outcome(essay)["status"] == "failed"
    assert is_done(site, hand_in(site))


def test_lost_connections_cost_no_attempt(site):
    with locked(site):
        essay = hand_in(site)
        stalled_workers(site)
        site.sql(
            "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity"
            " WHERE application_name LIKE 'plagcheck worker %'"
        )
        stalled_workers(site)  # in its second run
        wait_for(lambda: attempts(site, essay) == 1)
    assert is_done(site, essay)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_postgres_is_restarted_mid_check(site, how):
    with locked(site):
        essay = hand_in(site)
        stalled_workers(site)
        old = postmaster(site)
        old.send_signal(how)
        wait_for(lambda: not old.is_running())
    answer = site.api("GET", "status")
    assert answer.ok or answer.json()["error"]["code"] == "unavailable"
    assert is_done(site, essay)


def test_redis_is_emptied(site):
    with locked(site):
        essays = [hand_in(site) for _ in range(8)]
        redis.Redis(unix_socket_path=broker_socket(site)).flushall()
    assert all(is_done(site, essay) for essay in essays)


def test_essays_are_accepted_and_checked_while_redis_says_nothing(site):
    (broker,) = (process for process in site.processes() if "valkey" in process.name())
    broker.suspend()
    try:
        essays = [hand_in(site) for _ in range(3)]
        assert site.http.get(f"{site.url}/readyz", timeout=60).json()["broker"] is False
        assert all(is_done(site, essay) for essay in essays)
    finally:
        broker.resume()


def test_a_task_that_is_delivered_twice_makes_one_report(site):
    text = prose("twice")
    first = site.submit(site.task, text)
    with locked(site), Celery(broker=f"redis+socket://{broker_socket(site)}") as sender:
        copy = site.submit(site.task, text)
        site.sql("INSERT INTO jobs_job (kind, subject, priority, attempts)"
                 " VALUES ('check', %s, 0, 0)", copy)  # fmt: skip
        for _ in range(4):
            sender.send_task("plagcheck.jobs.tasks.work")
    site.settle()
    sources = site.api("GET", f"submissions/{copy}/report").json()["sources"]
    assert [(source["id"], len(source["passages"])) for source in sources] == [(first, 1)]


def test_background_jobs_leave_a_worker_free_for_uploads(site):
    # In one assignment they would all share one worker's run.
    old = [site.submit(site.assignment(), prose(f"old {n}")) for n in range(WORKERS + 2)]
    site.settle()
    with locked(site, f"SELECT FROM courses_submission WHERE id IN {tuple(old)} FOR UPDATE"):
        site.sql(
            "INSERT INTO jobs_job (kind, subject, priority, attempts)"
            " SELECT 'refresh', unnest(%s::text[]), 20, 0",
            old,
        )
        stalled_workers(site, WORKERS)
        assert is_done(site, hand_in(site))
        assert len(stalled_workers(site)) == WORKERS


def test_a_source_that_is_deleted_mid_check_costs_nothing(site):
    text = prose("deleted")
    source = site.submit(site.task, text)
    site.settle()
    with locked(site, "LOCK corpus_passageband"):
        copy = site.submit(site.task, text)
        (worker,) = stalled_workers(site)
        worker.suspend()
    try:
        assert site.api("DELETE", f"submissions/{source}").status_code == 204
    finally:
        worker.resume()
    site.settle()
    assert site.outcome(copy)["score"] == 0


def fill_disk(site, table):
    """Postgres answers a write to this table as it does when its disk is full."""
    site.sql(
        "CREATE OR REPLACE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql"
        " AS 'BEGIN PERFORM nextval(''refusals''); RAISE disk_full; END';"
        " CREATE SEQUENCE refusals;"
        f" CREATE TRIGGER no_room BEFORE INSERT ON {table} EXECUTE FUNCTION no_room()"
    )
    return lambda: site.sql("DROP FUNCTION no_room CASCADE; DROP SEQUENCE refusals")


@pytest.mark.parametrize("table", ["corpus_originalpart", "jobs_job"])
def test_a_full_disk_refuses_an_upload_and_keeps_none_of_it(site, table):
    count = "SELECT (SELECT count(*) FROM corpus_document), count(*) FROM courses_submission"
    before = site.sql(count)
    make_room = fill_disk(site, table)
    answer = site.upload(site.task, prose("no room"))
    make_room()
    assert (answer.status_code, answer.json()["error"]["code"]) == (507, "disk_full")
    assert site.sql(count) == before


def test_a_check_waits_for_a_full_disk(site):
    make_room = fill_disk(site, "reports_report")
    essay = hand_in(site)
    wait_for(lambda: site.sql("SELECT last_value FROM refusals")[0][0] >= 2)
    wait_for(lambda: attempts(site, essay) == 0)
    make_room()
    assert is_done(site, essay)


def test_an_oversized_upload_gets_its_answer_whole(site):
    answer = site.upload(site.task, bytes(MAX_FILE_BYTES + 2**21))
    assert (answer.status_code, answer.json()["error"]["code"]) == (413, "too_large")


def test_an_upload_of_no_stated_length_is_accepted(site):
    fields = {"assignment": site.task, "author": "streamer"}
    form = requests.Request("POST", site.url, data=fields, files={"file": prose(1)}).prepare()
    headers = {"Content-Type": form.headers["Content-Type"]}
    answer = site.api("POST", "submissions", data=iter([form.body]), headers=headers)
    assert answer.request.headers["Transfer-Encoding"] == "chunked"
    assert is_done(site, answer.json()["id"])


@pytest.mark.parametrize("end", [Installation.stop, Installation.kill])
def test_the_whole_server_is_ended_mid_check_at_no_cost_to_the_essay(site, end):
    with locked(site):  # Postgres takes this down with it, or outlives the kill
        essay = hand_in(site)
        stalled_workers(site)
        site.sql("UPDATE jobs_job SET attempts = %s WHERE subject = %s", MAX_ATTEMPTS, essay)
        waiting = [hand_in(site) for _ in range(5)]
        end(site)
    site.serve()
    assert all(is_done(site, submission) for submission in (essay, *waiting))


def test_the_logs_hold_no_secret_and_no_essay(site):
    link = site.setup_link
    assert site.http.get(link).ok
    site.http.get(f"{link}/x?key=hunter2")
    site.http.post(link, headers={"Origin": "https://hunter2.example"})
    site.http.get(link, headers={"Content-Length": "hunter2"})
    logs = site.log.read_text() + (site.data / "postgres.log").read_text()
    assert '"route": "/api/v1/submissions"' in logs
    assert logs.count(link.rpartition("/")[2]) == 1  # where the console shows it
    token = site.http.headers["Authorization"].split()[1]
    key = (site.data / "secret_key").read_text()
    for secret in ("hunter2", token, key, prose("twice")[:30], prose("no room")[:30]):
        assert secret not in logs
