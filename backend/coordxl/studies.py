"""Every study, by the name that commands and workbooks use."""

from typing import Any

from coordxl.ap28.studies import RECEIVE, TRANSMIT
from coordxl.study import Study

STUDIES: dict[str, Study[Any, Any]] = {study.name: study for study in (TRANSMIT, RECEIVE)}
