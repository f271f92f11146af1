"""The sentence model: its files, and running it. Knows nothing of Django.

Only `files` and `process` are light. The others are for the process that holds the model.
"""

import os

# Both libraries report to their makers unless this is set before they are imported.
os.environ["ORT_DISABLE_TELEMETRY"] = os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
