"""Drives headless LibreOffice. Runs under a Python that has `uno`: one JSON request a line in, one reply out."""

import json
import subprocess
import sys
import time
import uuid
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, soffice, profile_uri):
        pipe = f"pipe,name=coordxl-{uuid.uuid4().hex};urp;"
        command = [soffice, f"-env:UserInstallation={profile_uri}", "--headless", "--norestore", f"--accept={pipe}"]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr)
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        deadline = time.monotonic() + 120
        while True:
            try:
                context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except NoConnectException:
                if time.monotonic() > deadline:
                    self.process.terminate()
                    raise
                time.sleep(0.1)
        self.desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.document = None

    def open(self, path):
        self.close()
        self.document = self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, properties(Hidden=True))

    def close(self):
        if self.document:
            self.document.close(True)
        self.document = None

    def cells(self, address):
        if "!" not in address:
            return self.document.NamedRanges.getByName(address).getReferredCells()
        sheet, cells = address.split("!")
        return self.document.Sheets.getByName(sheet).getCellRangeByName(cells)

    def set(self, address, value):
        cell = self.cells(address).getCellByPosition(0, 0)
        cell.setFormula(value) if isinstance(value, str) else cell.setValue(value)

    def get(self, address):
        """Rows of values; an error comes as the text that the cell shows."""
        cells = self.cells(address)
        return [
            [cells.getCellByPosition(c, r).String if value is None else value for c, value in enumerate(row)]
            for r, row in enumerate(cells.getDataArray())
        ]

    def insert_row(self, sheet, index):
        self.document.Sheets.getByName(sheet).Rows.insertByIndex(index, 1)

    def recalculate(self):
        started = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - started

    def save(self, path):
        kind = {".xlsx": "Calc MS Excel 2007 XML", ".ods": "calc8", ".pdf": "calc_pdf_Export"}[Path(path).suffix]
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName=kind))


def main():
    driver = Driver(*sys.argv[1:])
    try:
        for line in sys.stdin:
            method, *arguments = json.loads(line)
            try:
                print(json.dumps({"value": getattr(driver, method)(*arguments)}), flush=True)
            except Exception as error:
                print(json.dumps({"error": repr(error)}), flush=True)
    finally:
        driver.close()
        driver.desktop.terminate()
        driver.process.wait(60)


if __name__ == "__main__":
    main()
