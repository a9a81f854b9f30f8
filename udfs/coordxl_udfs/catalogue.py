"""Translation of finished English text, by a catalogue of sentences and phrases kept as data.

A key is one sentence or phrase, without its final stop. In a key, {} stands for any text, which is translated in turn;
{n} for the same with no spaces, such as a number; {file} for text that is kept as it is; and {name} for text that may
end in an input's name, which is kept. The translation has {} for each in the same order, or {0}, {1} in another.
Text that matches no key is split at its punctuation. What is still unknown stays English.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

TRANSLATED = ("es",)
MAX_PIECES = 200  # in one sentence
LONGEST_PHRASE = 8  # pieces that one key may span, where a sentence has to be split
_ABBREVIATIONS = ("eq", "eqs", "Eq", "Rec", "No", "Art", "Fig", "r.p", "m.s", "Dem", "Rep", "U.N", "Heard I")
_STOP = "".join(rf"(?<!\b{re.escape(word)})" for word in _ABBREVIATIONS) + r"(?<!\.\.)\.\s+"
_SENTENCE_END = re.compile(rf'(\s*\n\s*|{_STOP}|\s{{3,}}|(?<="), (?="))')  # or the end of an option in a list
_EDGES = re.compile(r"([\s.,;:*]*)(.*?)((?:(?<!\.r\.p)\.|[\s,;:*])*)", re.DOTALL)
_JOINT = re.compile(r"[;:,]\s+| [|=-] | (?=\()|(?<=\)) ")
_PLACEHOLDER = re.compile(r"\{(n|file|name|)\}")
_CAPTURES = {"": "(.+?)", "file": "(.+?)", "name": "(.+?)", "n": r"([^\s()]+?|\S*?\(\S*\)\S*?)"}
_QUOTED = re.compile(r"(?<!\w)'[^'\n]*'(?!\w)|\w+![A-Z]+\d+|[\ue000-\uf8ff]")  # a user's value, or a cell's address
_WORD = re.compile(
    r"(?<![\w./\\-])(?:[A-Za-z][a-z]+|[A-Z]{3,})(?:-[A-Za-z]+)*(?![\w/\\]|\.\w)|(?<=[A-Z\d]-)[a-z]{3,}\b"
)
_NAME = re.compile(r"^[\w-]+$|\(\w+\)$")
_MASKS = 0xE000


class Said(NamedTuple):
    text: str
    unknown: tuple[str, ...] = ()  # the pieces that stayed English


class _Pattern(NamedTuple):
    clue: str  # its longest stretch of fixed text
    regex: str
    kinds: list[str]
    translation: str


class Catalogue:
    """`same` are words that need no translation, such as units. `also` are further names that are read as a key."""

    def __init__(self, entries: Mapping[str, str], same: Collection[str], also: Mapping[str, list[str]]) -> None:
        self.entries, self.same, self.also = entries, frozenset(same), also

    @cached_property
    def patterns(self) -> list[_Pattern]:
        """The keys with placeholders, the most particular first."""
        found = []
        for key in sorted(filter(_PLACEHOLDER.search, self.entries), key=lambda key: -len(_PLACEHOLDER.sub("", key))):
            parts = _PLACEHOLDER.split(key)
            regex = "".join(_CAPTURES[part] if index % 2 else re.escape(part) for index, part in enumerate(parts))
            found.append(_Pattern(max(parts[::2], key=len), regex, parts[1::2], self.entries[key]))
        return found


@cache
def catalogue(language: str) -> Catalogue:
    import tomllib  # here, to keep the start quick

    entries: dict[str, str] = {}
    same: list[str] = []
    also: dict[str, list[str]] = {}
    for path in sorted(Path(__file__).with_name(language).glob("*.toml")):
        content = tomllib.loads(path.read_text(encoding="utf-8"))
        entries |= content.get("text", {})
        also |= content.get("also", {})
        same += content.get("same", "").split()
    return Catalogue(entries, same, also)


def known_as(english: str) -> list[str]:
    """A word or phrase, then all that it may be typed as in the other languages."""
    sources = [catalogue(language) for language in TRANSLATED]
    return [
        english,
        *(text for one in sources for text in (one.entries.get(english, english), *one.also.get(english, ()))),
    ]


@cache
def option_names(option: str) -> list[str]:
    """The same for an option, whose name may be several phrases, as a band's is."""
    return [*known_as(option), *(Translator(catalogue(language)).say(option).text for language in TRANSLATED)]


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
            if pattern.clue in text and (match := re.fullmatch(pattern.regex, text)):
                parts = list(map(self._captured, pattern.kinds, match.groups()))
                yield Said(pattern.translation.format(*(part.text for part in parts)), _joined(parts).unknown)

    def _captured(self, kind: str, text: str) -> Said:
        if kind == "name" and (name := _NAME.search(text)):
            return _joined([self._piece(text[: name.start()]), Said(name[0])])
        return Said(text) if kind == "file" else self._piece(text)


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
