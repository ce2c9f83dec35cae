"""A file that HDF5 can write to safely. The library crashes if one of its own writes fails."""

import io
from typing import Any


class Sink(io.FileIO):
    """Hides a failure from HDF5 and drops what follows. `check` raises it, as does the end."""

    failure: OSError | None = None

    def __init__(self, path: Any) -> None:
        super().__init__(path, "w+")

    def write(self, data: Any) -> int:
        left = memoryview(data).cast("B")
        size = len(left)
        try:
            while left and self.failure is None:
                left = left[super().write(left) :]
        except OSError as error:
            self.failure = error
        return size

    def truncate(self, size: int | None = None) -> int:
        try:
            if self.failure is None:
                super().truncate(size)
        except OSError as error:
            self.failure = error
        return size or 0

    def check(self) -> None:
        if self.failure is not None:
            raise self.failure

    def __exit__(self, *details: Any) -> None:
        self.close()
        self.check()
