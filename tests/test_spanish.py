"""Spanish: nothing is left in English, and a Spanish workbook computes what the English one does."""

import ast
import html
import os
import re
import shutil
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from string import Formatter

import openpyxl
import pytest

import contour_cases
import link_cases
import ship_cases
import translate
from books import address, attached, command, example, members, named, stripped, write_template
from coordxl.fields import Choice, Table
from coordxl.studies import STUDIES
from coordxl_addin.commands.group import COMMANDS
from coordxl_addin.hosts.selftest.cases import CASES as CALLS
from coordxl_addin.jobs.verify import verify
from coordxl_addin.sheets.layouts import LAYOUTS
from coordxl_addin.workbook.reader import read_template
from coordxl_addin.workbook.result import result_workbook
from coordxl_addin.workbook.template import template_workbook
from coordxl_udfs import catalogue, recall
from coordxl_udfs.dispatch import dispatch
from coordxl_udfs.language import Voice, speaking
from coordxl_udfs.registry import FUNCTIONS, describe
from coordxl_udfs.typed.text import option_from_text

ROOT = Path(__file__).parents[1]
MEND = "write these with msg(), run tools/translate.py, and translate them in es.po"
WORD = re.compile(r"(?<![\w./{\\-])[A-Za-z][a-z]{2,}(?![\w/}(\\]|\.\w)")
SAME = {"Buitrago", "Cuadro", "coordxl", "Natural", "Earth", "band", "interferers", "modulation", "orbit", "pattern"}
SAME |= {"log", "rad", "Gmin", "Gmax", "Bari", "Sagunt", "Talaia", "Torrent", "Cullera"}
ENGLISH = re.compile(r"(?<![\w/-])(the|of|and|is|are|with|from|for|by|at|to|in|not|sheet|deg)(?![\w/(-])")
RECORD = re.compile(r'^\["|\], \[|\w": ')
ALL_CASES = {**{study: (study, {}) for study in STUDIES}, **contour_cases.CASES, **link_cases.CASES}
ALL_CASES |= {f"ships, {name}": ("sf1649", changes) for name, changes in ship_cases.BRANCHES.items()}
ALL_CASES |= {
    "mobile": ("ap28-transmit", {"mobile_area": [(42.5, -8.8), (43.2, -8.5), (42.5, -8)], "area_step_km": 200}),
    "Table 10": ("ap7-receive", {"predetermined_row": 12}),
}


def spanish_template(study, **changes):
    with speaking("es") as voice:
        return template_workbook(LAYOUTS[study], {**STUDIES[study].example, **changes}), voice.unknown


def left(unknown):
    """Of the texts that had no entry, those with words. Symbols, figures and names of inputs need none."""
    return {text for text in unknown if set(WORD.findall(re.sub(r"\{.*?\}", "", text))) - SAME}


def english_in(content, own_name=""):
    """Texts with English words, whether or not they passed through the catalogue. Formulas' texts count too."""
    xml = b"".join(part for name, part in members(BytesIO(content)).items() if name.startswith("xl/")).decode()
    texts = re.findall(r"<(?:t|a:t|c:v|v)(?: [^>]*)?>([^<]*)", xml) + re.findall(r' (?:error|descr)="([^"]*)', xml)
    texts += re.findall(r'"([^"]*)"', html.unescape(" ".join(re.findall(r"<(?:f|formula)>([^<]*)", xml))))
    texts = {text.replace(own_name or "", "") for text in set(texts)}
    return {text for text in texts if ENGLISH.search(text) and not RECORD.search(text)}


@pytest.mark.parametrize("study", STUDIES)
def test_a_template_has_no_english(study):
    content, unknown = spanish_template(study)
    assert (left(unknown), english_in(content)) == (set(), set()), MEND


@pytest.mark.parametrize("case", ALL_CASES)
def test_a_result_has_no_english(case):
    study, changes = ALL_CASES[case]
    result = example(study, **changes)
    written = result_workbook(LAYOUTS[study], result, "es")
    assert (left(written.untranslated), english_in(written.content, result.inputs.station_name)) == (set(), set()), MEND


@pytest.mark.parametrize("study", ["ap7-transmit", "m1143", "sf1649"])
def test_nor_has_one_that_read_a_file(study, tmp_path):
    result = read_template(write_template(tmp_path / "a.xlsx", study, station_name="Ría", **attached(study, tmp_path)))
    written = result_workbook(LAYOUTS[study], result.compute(), "es")
    assert (left(written.untranslated), english_in(written.content)) == (set(), set()), MEND


def test_the_catalogue_is_up_to_date_with_the_source_and_wholly_translated():
    texts = translate.template()
    fresh = translate.updated("es", texts)
    assert len(texts) > 2500
    assert translate.untranslated(fresh) == [], MEND
    assert translate.written(fresh) == (catalogue.LOCALE / "es.po").read_bytes(), "run tools/translate.py"


def test_no_refusal_in_the_source_is_plain_text():
    places, plain, count = {"InputError": 2, "RangeError": 2, "Unreadable": 1, "Refusal": 0, "say": 0}, [], 0
    for path in translate.SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = isinstance(node, ast.Call) and ast.unparse(node.func)
            if name in places and len(node.args) > places[name]:
                text, count = node.args[places[name]], count + 1
                parts = text.values if isinstance(text, ast.JoinedStr) else [text]
                if left([str(part.value) for part in parts if isinstance(part, ast.Constant)]):
                    plain.append(f"{path.name}:{node.lineno}")
    assert (count > 200, plain) == (True, []), MEND


@pytest.mark.parametrize("name", ["", *COMMANDS, "addin install"])
def test_help_has_no_english(name, monkeypatch):
    monkeypatch.setenv("COORDXL_LANG", "es")
    shown = command(*name.split(), "--help").stdout
    assert (shown.startswith("Uso:"), ENGLISH.findall(shown)) == (True, []), shown


def test_nor_has_the_help_of_any_function():
    say = Voice("es")
    for function in FUNCTIONS.values():
        texts = [function.summary, function.details, function.returns, *map(describe, function.fields)]
        assert ENGLISH.findall(re.sub(r'"[^"]*"', "", " ".join(map(say, texts)))) == [], function.name


@pytest.mark.parametrize("name", sorted(set(CALLS) - {"COORD_TRANSLATE"}))
def test_what_a_cell_is_told_can_be_translated(name):
    for arguments in (CALLS[name].arguments, [True] * len(CALLS[name].arguments)):
        told = dispatch("COORD_TRANSLATE", [dispatch("COORD_EXPLAIN", [name, *arguments]).rows]).rows
        assert [cell for row in told for cell in row if isinstance(cell, str) and ENGLISH.search(cell)] == []


def test_so_can_english_that_a_workbook_had_saved():
    saved = "latitude_deg is 96.5; allowed: a number from -90 to 90 deg\nthe user's own words"
    spanish = "latitude_deg es 96.5; se admite: un número de -90 a 90 grados\nthe user's own words"
    assert recall.translator("es").say(saved) == (spanish, ("the user's own words",))


def test_a_new_language_is_one_more_file(tmp_path):
    shutil.copytree(ROOT / "udfs" / "coordxl_udfs", tmp_path / "coordxl_udfs")
    french = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\nmsgid "Inputs"\nmsgstr "Données"\n'
    (tmp_path / "coordxl_udfs" / "locale" / "fr.po").write_text(french, encoding="utf-8")
    arguments = [sys.executable, "-m", "coordxl_addin", "new", "f1108-digital", "a.xlsx", "--lang", "fr"]
    subprocess.run(arguments, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(tmp_path)}, check=True)
    assert openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True).sheetnames[0] == "Données"


@pytest.mark.parametrize("study", ["ap28-receive", "ap7-bidirectional", "f1108-digital", "sf1649"])
def test_a_spanish_template_gives_a_spanish_result_with_the_same_names_and_figures(study, plain_calc, tmp_path):
    assert command("new", study, tmp_path / "es.xlsx", "--lang", "es").exit_code == 0
    done = command("run", tmp_path / "es.xlsx", write_template(tmp_path / "en.xlsx", study))
    assert done.exit_code == 0, done.output
    spanish, english = (openpyxl.load_workbook(tmp_path / f"{one}.result.xlsx", data_only=True) for one in ("es", "en"))
    assert (spanish.sheetnames[0], english.sheetnames[0]) == ("Resumen", "Summary")
    assert set(spanish.defined_names) == {*english.defined_names, "coordxl_language"}
    for ours, theirs in zip(spanish, english, strict=True):
        numbers = [[x for row in one.values for x in row if isinstance(x, int | float)] for one in (ours, theirs)]
        assert numbers[0] == numbers[1]

    plain_calc.open(stripped(tmp_path / "es.result.xlsx"))
    plain_calc.recalculate()
    plain_calc.save(tmp_path / "saved.xlsx")
    assert verify(tmp_path / "saved.xlsx").differences[:5] == []


def test_the_other_commands_leave_nothing_in_english(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("a.xlsx").write_bytes(spanish_template("ap28-transmit", station_name=None)[0])
    Path("b.csv").write_text("Nombre;Latitud;Longitud\nRía;42,5;8°30'O\nRío;95;0\nMás;43;−8\n", encoding="utf-8")
    printed = "".join(
        command(*arguments.split(), "--jobs", 1).output
        for arguments in (
            "sweep a.xlsx --vary power_dbw=20,30 --vary freq_ghz=6,14",
            "screen a.xlsx b.csv",
            "register a.xlsx b.csv",
            "export a.xlsx",
        )
    )
    assert printed.count("Se ha escrito") >= 6, printed
    assert ENGLISH.findall(printed) == [], printed
    assert set().union(*(english_in(path.read_bytes()) for path in tmp_path.rglob("*.xlsx"))) == set()


def test_either_template_runs_in_either_language(tmp_path):
    (tmp_path / "es.xlsx").write_bytes(spanish_template("ap28-transmit")[0])
    write_template(tmp_path / "en.xlsx", "ap28-transmit")
    for template, language, said in (("es", "en", "Greatest coordination"), ("en", "español", "Se ha escrito")):
        done = command("run", tmp_path / f"{template}.xlsx", "--lang", language)
        assert (done.exit_code, said in done.stdout) == (0, True)
    assert "CONCUERDA" in command("verify", tmp_path / "en.result.xlsx").stdout
    assert "AGREES" in command("verify", tmp_path / "en.result.xlsx", "--lang", "en").stdout
    assert "allowed" in command("run", tmp_path / "en.xlsx", "--lang", "xx").stderr


def test_the_check_cell_speaks_spanish(plain_calc, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(result_workbook(LAYOUTS["ap28-transmit"], example("ap28-transmit"), "es").content)
    plain_calc.open(tmp_path / "a.xlsx")
    for name, value, state in (("power_dbw", 30, "EDITADO"), ("freq_ghz", 14, "OBSOLETO")):
        plain_calc.set(name, value)
        plain_calc.recalculate()
        assert plain_calc.value("check").startswith(state)


def test_a_spanish_template_is_live_in_calc(calc, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(spanish_template("ap7-transmit")[0])
    calc.open(tmp_path / "a.xlsx")
    calc.recalculate()
    assert calc.value("greatest_km") == pytest.approx(example("ap7-transmit").distance_km.max())
    calc.set("latitude_deg", 95)
    calc.recalculate()
    assert "latitude_deg es 95; se admite: un número de -90 a 90 grados" in calc.value("status")


def test_faults_are_told_in_the_templates_language_and_the_users_words_are_kept(tmp_path):
    book = openpyxl.load_workbook(BytesIO(spanish_template("ap28-transmit")[0]))
    for name, value in {"freq_ghz": 6175, "power_dbw": None, "latitude_deg": "the band"}.items():
        named(book, name).value = value
    book.save(tmp_path / "the user.xlsx")
    said = command("run", tmp_path / "the user.xlsx").stderr
    assert "the user.xlsx: no se ha escrito nada" in said
    assert f"{address(book, 'power_dbw')} (power_dbw) está en blanco; se admite: un número de -100 a 70 dBW" in said
    assert "es 'the band'" in said
    assert "si se trata de MHz, escriba 6175 MHz" in said


@pytest.mark.parametrize("name", ["Summary", "Rain, the user. Band: Antenna"])
def test_a_stations_name_is_never_translated(name):
    content = result_workbook(LAYOUTS["ap28-transmit"], example("ap28-transmit", station_name=name), "es").content
    assert named(openpyxl.load_workbook(BytesIO(content), read_only=True), "station_name").value == name


def test_every_option_reads_back_from_its_spanish_name():
    fields = [field for one in (*STUDIES.values(), *FUNCTIONS.values()) for field in one.fields]
    fields += [column for field in fields if isinstance(field.kind, Table) for column in field.kind.columns]
    say = Voice("es")
    for kind in {field.kind for field in fields if isinstance(field.kind, Choice)}:
        assert tuple(option_from_text("x", say(option), kind) for option in kind.options) == kind.options


def fields(text):
    return sorted(part[1:] for part in Formatter().parse(text) if part[1]) if re.search(r"\{\w", text) else []


def numbers(text):
    return sorted(re.findall(r"\d+(?:\.\d+)?", re.sub(r"\{.*?\}", "", text)))


@pytest.mark.parametrize("language", catalogue.TRANSLATED)
def test_each_entry_keeps_its_arguments_its_numbers_and_its_edges(language):
    def kept(text):
        return fields(text), numbers(text), text[:1].isspace(), text[-1:].isspace()

    entries = catalogue.catalogue(language).entries
    assert [english for english, text in entries.items() if kept(english) != kept(text)] == []


def test_no_spanish_entry_is_partly_english():
    plain = (re.sub(r'\{.*?\}|"[^"]*"', "", text) for text in catalogue.catalogue("es").entries.values())
    assert [text for text in plain if ENGLISH.search(text)] == []
