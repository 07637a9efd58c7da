"""Workbooks, as openpyxl and odfpy write them."""
import io

import openpyxl
from odf import office, opendocument, table, text


def xlsx(rows, prepare=None):
    """A cell is a value, or a value and its format. `prepare` is given the workbook."""
    book = openpyxl.Workbook()
    for number, row in enumerate(rows, 1):
        for place, cell in enumerate(row, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            book.active.cell(number, place, value).number_format = code
    if prepare:
        prepare(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def ods_cell(shown, value=None, note=None, **keys):
    cell = table.TableCell(**keys, **({} if value is None else {"valuetype": "float", "value": value}))
    if note:
        cell.addElement(annotation := office.Annotation())
        annotation.addElement(text.P(text=note))
    for line in shown.splitlines():
        cell.addElement(text.P(text=line))
    return cell


def ods_row(*cells, **keys):
    row = table.TableRow(**keys)
    for cell in cells:
        row.addElement(ods_cell(cell) if isinstance(cell, str) else cell)
    return row


def ods(**sheets):
    """Each sheet is a list of its columns and rows."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, parts in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for part in parts:
            sheet.addElement(part)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
