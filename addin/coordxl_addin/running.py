"""Running a template: where its result goes, and what may be replaced there."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from coordxl_addin.files import Refusal, write_atomically
from coordxl_addin.layouts import LAYOUTS
from coordxl_addin.workbook import identity
from coordxl_addin.workbook.layout import Figure
from coordxl_addin.workbook.reader import read_template
from coordxl_addin.workbook.result import result_workbook
from coordxl_addin.workbook.source import Source


class Run(NamedTuple):
    title: str
    figures: list[Figure]
    cautions: list[str]
    verdicts: list[str]


def result_paths(files: Sequence[Path], output: Path | None) -> list[Path]:
    """FILE.result.xlsx beside each template or in a folder; or, for one template, the .xlsx named."""
    if output and output.suffix.lower() == ".xlsx" and not output.is_dir():
        if len(files) > 1:
            raise Refusal(f"--output is {output}; allowed with several templates: a folder.")
        targets = [output]
    elif output and output.suffix and not output.is_dir():
        raise Refusal(f"--output is {output}; allowed: a name that ends in .xlsx, or a folder.")
    else:
        targets = [(output or file.parent) / f"{file.stem}.result.xlsx" for file in files]
    for target in targets:
        if target.exists() and any(file.exists() and target.samefile(file) for file in files):
            raise Refusal(f"The result would replace the input {target}. Choose another --output.")
        if targets.count(target) > 1:
            raise Refusal(f"Two results would both be {target}. Rename one template, or run them apart.")
    return targets


def _holds_no_work(path: Path) -> bool:
    """Whether a file is absent, empty, or a result that nobody has saved since it was written."""
    if not path.exists() or (path.is_file() and path.stat().st_size == 0):
        return True
    try:
        source = Source(path)
        return source.untouched and source.value(identity.KIND) == identity.RESULT
    except Refusal:
        return False


def run_template(path: Path, target: Path, force: bool = False) -> Run:
    filled = read_template(path)
    if not force and not _holds_no_work(target):
        raise Refusal(
            f"{target} exists and is not an unedited coordxl result. Choose another --output, or add --force."
        )
    written = result_workbook(LAYOUTS[filled.study.name], filled.compute())
    write_atomically(target, written.content)
    return Run(
        " - ".join(filter(None, [filled.study.title, filled.inputs.station_name])),
        written.figures,
        written.cautions,
        written.verdicts,
    )
