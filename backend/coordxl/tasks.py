"""Long work as a list of independent tasks. Whoever runs a study decides where they run."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Job = TypeVar("Job")
Done = TypeVar("Done")


def spread(label: str, work: Callable[[Job], Done], jobs: Sequence[Job]) -> list[Done]:
    """The results in the jobs' order. `work` and the jobs must pickle, and the split must not depend on the workers."""
    return [work(job) for job in jobs]
