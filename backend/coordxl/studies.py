"""Every study, by the name that commands and workbooks use."""

from typing import Any

from coordxl.ap7 import studies as ap7
from coordxl.ap28 import studies as ap28
from coordxl.f1108 import studies as f1108
from coordxl.m1143 import studies as m1143
from coordxl.sf1485 import studies as sf1485
from coordxl.sf1649 import studies as sf1649
from coordxl.study import Study

_ALL: tuple[Study[Any, Any], ...] = (
    ap28.TRANSMIT,
    ap28.RECEIVE,
    sf1485.TRANSMIT,
    sf1485.RECEIVE,
    ap7.TRANSMIT,
    ap7.RECEIVE,
    ap7.BIDIRECTIONAL,
    *f1108.ALL,
    *m1143.ALL,
    *sf1649.ALL,
)
STUDIES = {study.name: study for study in _ALL}
