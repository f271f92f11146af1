import errno
import os
import subprocess
import sys
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models.functions import Now

from plagcheck.jobs.interruptions import MOST_INTERRUPTIONS
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import KINDS, Batching, Kind, Priority
from plagcheck.jobs.runner import MAX_ATTEMPTS, Runner, drain


@pytest.fixture
def kind(db):
    yield lambda run, *more, **options: Kind("test", run, Priority.REFRESH, *more, **options)
    del KINDS["test"]


def test_requests_for_one_subject_share_a_run_and_the_urgent_go_first(kind):
    runs = []
    work = kind(runs.append)
    work.enqueue(["a", "a", "b"])
    work.enqueue(["c"], priority=Priority.UPLOAD)
    drain()
    assert runs == ["c", "a", "b"]
    assert not Job.objects.exists()


def test_a_request_made_during_a_run_brings_another(kind):
    runs = []

    def run(subject):
        runs.append(subject)
        if len(runs) == 1:
            work.enqueue([subject])

    work = kind(run)
    work.enqueue(["a"])
    drain()
    assert runs == ["a", "a"]


@pytest.mark.parametrize(
    ("error", "tries"),
    [(RuntimeError, MAX_ATTEMPTS), (Job.DoesNotExist, MAX_ATTEMPTS + MOST_INTERRUPTIONS)],
)
def test_a_job_that_keeps_failing_is_given_up_and_one_that_loses_races_later(kind, error, tries):
    runs, abandoned = [], []

    def run(subject):
        runs.append(subject)
        raise error

    kind(run, abandoned.append).enqueue(["a"])
    while Job.objects.update(run_after=Now()):
        drain()
    assert (len(runs), abandoned) == (tries, ["a"])


def test_a_job_is_never_given_up_for_a_full_disk(kind):
    def run(subject):
        raise OSError(errno.ENOSPC, "No space left on device")

    kind(run).enqueue(["a"])
    runner = Runner()
    for _ in range(MAX_ATTEMPTS + MOST_INTERRUPTIONS + 1):
        Job.objects.update(run_after=Now())
        with pytest.raises(OSError, match="No space"):
            runner.run_next()
        assert not runner.run_next()
    assert Job.objects.get().attempts == 0


def test_many_requests_for_a_running_job_hide_no_other(kind):
    runs = []
    kind(runs.append).enqueue(["held"] * 100 + ["free"])
    other = connection.get_new_connection(connection.get_connection_params())
    with other:
        other.execute("SELECT pg_advisory_lock(hashtextextended('held', 0))")
        drain()
    assert runs == ["free"]


def test_a_periodic_job_keeps_one_next_run(kind):
    runs = []
    work = kind(runs.append, every=timedelta(hours=1))
    for _ in range(2):
        work.keep_scheduled()
        work.keep_scheduled()
        drain()
        assert Job.objects.filter(run_after__gt=Now() + timedelta(minutes=59)).count() == 1
        Job.objects.update(run_after=Now())
    assert runs == ["test", "test"]


HANGS = """
import datetime, re, django
django.setup()
from plagcheck.jobs.process import JobProcess
from plagcheck.jobs.queue import Kind
def backtrack(subject):
    re.match("(a+)+$", "a" * 99 + "b")
Kind("test", backtrack, 0, time_limit=datetime.timedelta(seconds=0.1)).enqueue(["a"])
JobProcess().work(600)
"""


@pytest.mark.django_db(transaction=True)
def test_a_job_that_hangs_in_c_ends_its_process_and_loses_an_attempt():
    database = connection.settings_dict
    url = f"postgresql://plagcheck@{database['HOST'].replace('/', '%2F')}/{database['NAME']}"
    env = {**os.environ, "DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "config.settings"}
    done = subprocess.run(
        [sys.executable, "-c", HANGS], env=env, capture_output=True, text=True, timeout=120
    )
    assert "in backtrack" in done.stderr
    assert Job.objects.get().attempts == 1


def batched(kind, run):
    def mates(subject, waiting):
        return [other for other in waiting if other[0] == subject[0]]

    return kind(lambda subject: run([subject]), batching=Batching(mates, run))


def test_waiting_jobs_share_a_run_with_their_mates_of_the_same_urgency(kind):
    runs = []
    work = batched(kind, runs.append)
    work.enqueue(["a1", "b1", "a2", "a1", "a3"])
    work.enqueue(["a4"], priority=Priority.UPLOAD)
    drain()
    assert runs == [["a4"], ["a1", "a2", "a3"], ["b1"]]
    assert not Job.objects.exists()


def test_one_bad_job_in_a_batch_fails_alone(kind):
    done = []

    def run(subjects):
        if "a2" in subjects:
            raise RuntimeError
        done.extend(subjects)

    batched(kind, run).enqueue(["a1", "a2", "a3"])
    drain()
    assert (done, Job.objects.get().subject) == (["a1", "a3"], "a2")
