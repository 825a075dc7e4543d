"""How many cores this process can keep busy."""

import contextlib
import os
from pathlib import Path

# A container's quota and period, in versions 2 and 1 of Linux's control groups.
_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))


def usable_cores(control_groups: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that CPU affinity allows, or fewer under a container's quota."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    for names in _QUOTA_FILES:
        with contextlib.suppress(OSError, ValueError):  # No quota reads "max" or -1.
            text = " ".join((control_groups / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                return max(1, min(cores, quota // period))
    return cores
