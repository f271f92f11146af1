"""Does the jobs without a broker, until none is left. The scheduler starts it with `python -m`."""

import signal

import django
from django.utils.module_loading import autodiscover_modules

# It ends after this long and the scheduler starts another, which bounds its memory.
SHIFT_SECONDS = 600


def main() -> None:
    django.setup()
    autodiscover_modules("tasks")
    from plagcheck.jobs.process import JobProcess

    process = JobProcess()
    signal.signal(signal.SIGTERM, process.stop)
    process.work(SHIFT_SECONDS)


if __name__ == "__main__":
    main()
