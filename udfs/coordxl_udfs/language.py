"""The language in which workbooks are written and messages shown. All source text is English; see catalogue.py."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from coordxl.fields import Choice
from coordxl_udfs.catalogue import TRANSLATED, Translator, catalogue

ENGLISH = "en"
LANGUAGE = Choice(
    "Language",
    (ENGLISH, *TRANSLATED),
    aliases={"ENGLISH": ENGLISH, "INGLES": ENGLISH, "SPANISH": "es", "ESPANOL": "es", "CASTELLANO": "es"},
)


class Voice:
    """Translates into one language, leaving the user's own texts alone, and remembers what it could not translate."""

    def __init__(self, language: str, own: Collection[str] = ()) -> None:
        self.language, self.silent = language, language == ENGLISH
        self.unknown: set[str] = set()
        self._translator = None if language == ENGLISH else Translator(catalogue(language), own)
        self._said: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        if self._translator is None:
            return text
        if text not in self._said:
            self._said[text], unknown = self._translator.say(text)
            self.unknown.update(unknown)
        return self._said[text]

    def length(self, text: str) -> int:
        """Of the translation. Measuring a text does not count as failing to translate it."""
        if self._translator is None:
            return len(text)
        return len(self._said.get(text) or self._translator.say(text).text)


_voice: ContextVar[Voice | None] = ContextVar("voice", default=None)


def asked() -> str | None:
    """The language in force, or None where nobody has chosen one."""
    chosen = _voice.get()
    return chosen.language if chosen else None


def voice() -> Voice:
    return _voice.get() or Voice(ENGLISH)


def translated(text: str) -> str:
    return voice()(text)


@contextmanager
def speaking(language: str | None, own: Collection[str] = ()) -> Iterator[Voice]:
    """Within it, workbooks and messages are in this language. None keeps the one in force."""
    language = language or asked()
    token = _voice.set(Voice(language, own) if language else None)
    try:
        yield voice()
    finally:
        _voice.reset(token)
