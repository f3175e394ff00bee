# SPDX-License-Identifier: GPL-2.0-only
"""The figures that Linux gave, kept in linux.json so that CI needs no namespaces."""

import json
from pathlib import Path

from cases import Case, Failed

FILE = Path(__file__).with_name("linux.json")


def load(case: Case) -> dict[str, float]:
    entry = json.loads(FILE.read_text()).get(case.name)
    if entry is None or entry["fingerprint"] != case.fingerprint():
        raise Failed(f"no figures are recorded for it; run utils/validate --record {case.name}")
    return dict(entry["figures"])


def save(case: Case, figures: dict[str, float], system: str) -> None:
    """Leaves the other cases' figures as they are."""
    entries = json.loads(FILE.read_text())
    entries[case.name] = {"fingerprint": case.fingerprint(), "system": system, "figures": figures}
    lines = [f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items()]
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
