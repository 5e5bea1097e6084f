"""openpyxl's side of excel.test.js: `write PATH EPOCH` makes a workbook, and `read PATH` prints one as JSON."""

import datetime as dt
import json
import sys

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904


def write(path, epoch):
    book = openpyxl.Workbook()
    if epoch == "1904":
        book.epoch = CALENDAR_MAC_1904
    sheet = book.active
    sheet.title = "Sales"
    sheet.append(["Sales in January"])
    sheet.append([])
    sheet.append(["code", "when", None, "n", "paid", "twice", "ratio"])
    sheet.append([None, "day", "at"])
    for area in ["A1:G1", "B3:C3", "A3:A4", "D3:D4", "E3:E4", "F3:F4", "G3:G4"]:
        sheet.merge_cells(area)
    sheet.append(["007", dt.date(2024, 1, 31), dt.datetime(2024, 1, 31, 10, 0, 5), 2.5, True, "=D5*2", "=1/D5"])
    sheet.append(["é😀 <&>", dt.date(1999, 12, 31), dt.datetime(1970, 1, 1, 23, 59), 0, False, "=D6*2", "=1/D6"])
    book.save(path)


def read(path):
    def described(sheet):
        return {
            "frozen": sheet.freeze_panes,
            "widths": [column.width for column in sheet.column_dimensions.values()],
            "rows": [[f"{cell.data_type} {cell.value}" for cell in row] for row in sheet.iter_rows()],
        }

    print(json.dumps({sheet.title: described(sheet) for sheet in openpyxl.load_workbook(path)}))


{"write": write, "read": read}[sys.argv[1]](*sys.argv[2:])
