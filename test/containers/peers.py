"""Writes workbooks with other people's libraries, and reads our exports with them. Each verb prints JSON."""

import json
import os
import sys
from datetime import date, datetime, time, timedelta


def write_plant(path, system):
    """Readings below a merged title, on the second of four sheets, with shared strings."""
    import xlsxwriter

    book = xlsxwriter.Workbook(path, {"date_1904": system == "1904"})
    stamp, day, clock, span, metres = (
        book.add_format({"num_format": code})
        for code in ("dd/mm/yyyy hh:mm", 14, "h:mm AM/PM", "[h]:mm:ss", '0.0 "ms"')
    )
    book.add_worksheet("Empty")
    sheet = book.add_worksheet("Readings")
    sheet.merge_range("B1:E1", "Boiler house")
    sheet.write_row("B3", ["Time", "Flow", "Code", "On", "Due", "Delay"])
    sheet.write_datetime("B4", datetime(2024, 5, 1, 10, 0, 0, 123000), stamp)
    sheet.write_formula("C4", "=1+1.5", None, 2.5)
    sheet.write_string("D4", "007")
    sheet.write_boolean("E4", True)
    sheet.write_datetime("F4", date(2024, 2, 29), day)
    sheet.write_number("G4", 12, metres)
    sheet.write_datetime("B6", datetime(2024, 5, 1, 23, 59, 59, 999000), stamp)
    sheet.write_formula("C6", "=1/0", None, "#DIV/0!")
    sheet.write_rich_string("D6", "1,", book.add_format({"bold": True}), "5")
    sheet.write_string("B7", "2024-05-02 00:00:01")
    sheet.write_string("C7", "N/A")
    sheet.write_string("D7", "a\x01<&>\n_x0041_")
    shifts = book.add_worksheet("Shifts & breaks")
    shifts.write_row("A1", ["Name", "Start", "Length"])
    shifts.write("A2", "Early")
    shifts.write_datetime("B2", time(6, 30), clock)
    shifts.write_datetime("C2", timedelta(hours=30, milliseconds=500), span)
    book.add_chartsheet().set_chart(build_chart(book))
    book.close()


def build_chart(book):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Readings!$C$4:$C$7"})
    return chart


def read_cells(path):
    """The type and the value of each cell of the first sheet."""
    import openpyxl

    sheet = openpyxl.load_workbook(path).worksheets[0]
    return [[cell.value if cell.value is None else f"{cell.data_type} {cell.value}" for cell in row] for row in sheet]


def read_times(*paths):
    """The type that pandas gives each file's time column, and its values."""
    import pandas

    columns = [(pandas.read_parquet if path.endswith("parquet") else pandas.read_feather)(path).time for path in paths]
    return [[str(column.dtype), *map(str, column)] for column in columns]


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])), flush=True)
    # On a busy machine, a thread of pyarrow can abort the process during an ordinary exit.
    os._exit(0)
