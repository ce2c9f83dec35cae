"""A file that HDF5 can write to safely. The library crashes if one of its own writes fails."""

import io
from typing import Any

_LARGEST_KEPT = 2**20  # bytes; anything larger is data, which HDF5 does not look at again


class Sink(io.FileIO):
    """Hides a failure from HDF5 until `check`, or the end of the ``with`` block, raises it.

    What is written after it stays in memory, since HDF5 may read its own structures back.
    """

    def __init__(self, path: Any) -> None:
        super().__init__(path, "w+")
        self._failure: OSError | None = None
        self._unwritten: list[tuple[int, bytes]] = []

    def write(self, data: Any) -> int:
        start, whole = self.tell(), memoryview(data).cast("B")
        try:
            while self._failure is None and (done := self.tell() - start) < len(whole):
                super().write(whole[done:])
        except OSError as error:
            self._failure = error.with_traceback(None)  # which would hold HDF5's own buffer
        if self._failure is not None:
            self._unwritten.append((start, bytes(whole) if len(whole) < _LARGEST_KEPT else b""))
            self.seek(start + len(whole))
        return len(whole)

    def readinto(self, buffer: Any) -> int:
        start, target = self.tell(), memoryview(buffer).cast("B")
        target[:] = super().read(len(target)).ljust(len(target), b"\0")
        for offset, data in self._unwritten:
            low, high = max(offset, start), min(offset + len(data), start + len(target))
            if low < high:
                target[low - start : high - start] = data[low - offset : high - offset]
        return len(target)

    def truncate(self, size: int | None = None) -> int:
        try:
            if self._failure is None:
                super().truncate(size)
        except OSError as error:
            self._failure = error
        return size or 0

    def check(self) -> None:
        if self._failure is not None:
            raise self._failure

    def __exit__(self, *details: Any) -> None:
        self.close()
        self.check()
