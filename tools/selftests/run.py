# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tests and reports in KTAP. An argument picks a group, or GROUP:WORD some of it.

A group is a file test_<group>.py. Its tests() builds what the group needs, and
yields names with functions, which then run side by side.
"""

import collections
import importlib
import os
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

from build import Unavailable

GROUPS = ("lint", "build", "kunit", "bindings", "overlays", "install", "tool", "boards",
          "faults", "diagnosis")


def outcome(test):
    name, function = test
    try:
        return name, "passed", function() or ""
    except Unavailable as reason:
        return name, "skipped", str(reason)
    except Exception:
        return name, "failed", traceback.format_exc(limit=-2)


def collect(group, word):
    found = []
    _, result, text = outcome(("", lambda: found.extend(
        importlib.import_module(f"test_{group}").tests())))
    return [test for test in found if word in test[0]], result, text


def main(wanted):
    sys.stdout.reconfigure(line_buffering=True)
    totals = collections.Counter()

    def report(group, name, result, text):
        totals[result] += 1
        skip = f" # SKIP {text}" if result == "skipped" else ""
        for line in [] if skip else text.splitlines():
            print(f"# {line}")
        print(f"{'not ' * (result == 'failed')}ok {totals.total()} {group}: {name}{skip}")

    print("KTAP version 1")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for group, _, word in (argument.partition(":") for argument in wanted):
            if group not in (*GROUPS, "stock"):
                sys.exit(f"ONLY={group} is not one of: {' '.join(GROUPS)}")
            tests, result, text = collect(group, word)
            for each in pool.map(outcome, tests):
                report(group, *each)
            if result != "passed":
                report(group, "set-up", result, text)
    print(f"1..{totals.total()}")
    print(f"{totals['passed']} passed, {totals['failed']} failed" +
          (f", {totals['skipped']} skipped" if totals["skipped"] else ""))
    return totals["failed"] or not totals["passed"]


if __name__ == "__main__":
    sys.exit(bool(main(sys.argv[1:] or GROUPS)))
