"""Translation of finished English text, by a catalogue of sentences and phrases kept as data.

A key is one sentence or phrase, without its final stop. In a key, {} stands for any text, which is translated in turn,
{n} for a number or a symbol, and {file} for text that is kept as it is. The translation has {} for each in the same
order, or {0}, {1} in another. Text that matches no key is split at its punctuation. What is unknown stays English.
"""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

MAX_PIECES = 200  # in one sentence
LONGEST_PHRASE = 8  # pieces that one key may span, where a sentence has to be split
_SENTENCE_END = re.compile(
    r"(\s*\n\s*|(?<!\beq)(?<!\beqs)(?<!\bEq)(?<!\bRec)(?<!\bNo)(?<!\bFig)(?<!\.r\.p)(?<!\.\.)\.\s+|\s{3,})"
)
_EDGES = re.compile(r"([\s.,;:*]*)(.*?)((?:(?<!\.r\.p)\.|[\s,;:*])*)", re.DOTALL)
_JOINT = re.compile(r"[;:,]\s+| [|=-] | (?=\()|(?<=\)) ")
_PLACEHOLDER = re.compile(r"\{(n|file|)\}")
_CAPTURES = {"": "(.+?)", "file": "(.+?)", "n": r"([^\s]+?)"}
_QUOTED = re.compile(r"(?<!\w)'[^'\n]*'(?!\w)|\w+![A-Z]+\d+|[\ue000-\uf8ff]")  # a user's value, or a cell's address
_WORD = re.compile(r"(?<![\w./\\-])[A-Za-z][a-z]+(?:-[A-Za-z]+)*(?![\w/\\]|\.\w)|(?<=[A-Z\d]-)[a-z]{3,}\b")
_MASKS = 0xE000


class Said(NamedTuple):
    text: str
    unknown: tuple[str, ...] = ()  # the pieces that stayed English


class _Pattern(NamedTuple):
    clue: str  # its longest stretch of fixed text
    regex: re.Pattern[str]
    kinds: list[str]
    translation: str


class Catalogue:
    """`same` are words that need no translation, such as symbols and units."""

    def __init__(self, entries: Mapping[str, str], same: Collection[str]) -> None:
        self.entries, self.same = entries, frozenset(same)
        self.patterns = []
        for key in sorted(filter(_PLACEHOLDER.search, entries), key=lambda key: -len(_PLACEHOLDER.sub("", key))):
            parts = _PLACEHOLDER.split(key)
            regex = "".join(_CAPTURES[part] if index % 2 else re.escape(part) for index, part in enumerate(parts))
            self.patterns.append(_Pattern(max(parts[::2], key=len), re.compile(regex), parts[1::2], entries[key]))


@cache
def catalogue(language: str) -> Catalogue:
    entries: dict[str, str] = {}
    same: list[str] = []
    for path in sorted(Path(__file__).with_name(language).glob("*.toml")):
        content = tomllib.loads(path.read_text(encoding="utf-8"))
        entries |= content.get("text", {})
        same += content.get("same", [])
    return Catalogue(entries, same)


class Translator:
    """`own` are the user's texts, which are never translated."""

    def __init__(self, source: Catalogue, own: Collection[str] = ()) -> None:
        self.source, self.own = source, frozenset(own)
        self._punctuated = [own for own in self.own if re.search(r"\w.*[.,;:(=|-]", own)]
        self._known: dict[str, Said] = {}

    def say(self, text: str) -> Said:
        if text in self.own:
            return Said(text)
        kept: list[str] = []

        def mask(match: re.Match[str]) -> str:
            kept.append(match[0])
            return chr(_MASKS + len(kept) - 1)

        # An own text that holds punctuation would be split before it was recognised.
        whole = sorted((own for own in self._punctuated if own in text), key=len, reverse=True)
        masked = re.sub("|".join([*map(re.escape, whole), _QUOTED.pattern]), mask, text)
        said = _joined([self._piece(part) for part in _SENTENCE_END.split(masked)])
        return Said(said.text.translate(dict(enumerate(kept, _MASKS))), said.unknown)

    def _piece(self, text: str) -> Said:
        if text not in self._known:
            before, core, after = _EDGES.fullmatch(text).groups()  # type: ignore[union-attr]
            said = _best(self._readings(core)) if core else Said("")
            self._known[text] = Said(before + said.text + after, said.unknown)
        return self._known[text]

    def _readings(self, text: str) -> Iterator[Said]:
        """Ways to translate a sentence, the likelier first."""
        yield from self._phrases(text)
        joints = list(_JOINT.finditer(text))
        for joint in reversed(joints[:LONGEST_PHRASE] if len(joints) <= MAX_PIECES else []):
            head = _best(self._phrases(text[: joint.start()]))
            yield _joined([head, Said(joint[0]), self._piece(text[joint.end() :])])

    def _phrases(self, text: str) -> Iterator[Said]:
        if text in self.own:
            yield Said(text)
        yield from self._entries(text)
        if not _JOINT.search(text) and self.source.same.issuperset(_WORD.findall(text)):
            yield Said(text)
        if text[:1].isupper() and text[1:2].islower():
            for said in self._entries(text[0].lower() + text[1:]):
                yield Said(said.text[:1].upper() + said.text[1:], said.unknown)
        opens, closes = text.startswith(("(", '"')), text.endswith((")", '"'))
        if len(text) > 2 and (opens or (closes and "(" not in text)):
            end = len(text) - closes
            yield _joined([Said(text[:opens]), self._piece(text[opens:end]), Said(text[end:])])
        yield Said(text, (text,))

    def _entries(self, text: str) -> Iterator[Said]:
        if text in self.source.entries and "{" not in text:
            yield Said(self.source.entries[text])
        for pattern in self.source.patterns:
            if pattern.clue in text and (match := pattern.regex.fullmatch(text)):
                parts = [
                    self._piece(part) if kind != "file" else Said(part)
                    for kind, part in zip(pattern.kinds, match.groups(), strict=True)
                ]
                yield Said(pattern.translation.format(*(part.text for part in parts)), _joined(parts).unknown)


def _joined(parts: list[Said]) -> Said:
    return Said("".join(part.text for part in parts), tuple(piece for part in parts for piece in part.unknown))


def _best(readings: Iterator[Said]) -> Said:
    """The first that is complete, or else the one that leaves least in English."""
    partial = []
    for said in readings:
        if not said.unknown:
            return said
        partial.append(said)
    return min(partial, key=lambda said: sum(map(len, said.unknown)))
