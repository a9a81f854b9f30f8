"""The answers to costly calls, kept within a bounded memory. No function is volatile, so none goes stale."""

import hashlib
import pickle
from collections import OrderedDict
from typing import Generic, TypeVar

Kept = TypeVar("Kept")
ENTRY_BYTES = 250  # the key, and an entry's place in the dictionary


def key_of(call: object) -> bytes | None:
    """Equal only for equal values of equal types: 1, TRUE and a skipped argument all differ."""
    try:
        return hashlib.sha256(pickle.dumps(call)).digest()
    except Exception:  # pickle has no one error for an object that it cannot take
        return None


class Cache(Generic[Kept]):
    """Drops the least recently used. Values are kept pickled, so their size is known and no caller can change them."""

    def __init__(self, max_bytes: int) -> None:
        self._entries: OrderedDict[bytes, bytes] = OrderedDict()
        self._room = self._max_bytes = max_bytes

    def get(self, key: bytes | None) -> Kept | None:
        if key is None or key not in self._entries:
            return None
        self._entries.move_to_end(key)
        value: Kept = pickle.loads(self._entries[key])
        return value

    def put(self, key: bytes | None, value: Kept) -> None:
        packed = pickle.dumps(value)
        if key is None or key in self._entries or len(packed) + ENTRY_BYTES > self._max_bytes:
            return
        self._entries[key] = packed
        self._room -= len(packed) + ENTRY_BYTES
        while self._room < 0:
            self._room += len(self._entries.popitem(last=False)[1]) + ENTRY_BYTES
