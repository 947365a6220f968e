"""Saves one table again as people and spreadsheets do."""
import csv
import datetime
import sys

import openpyxl

source, out = sys.argv[1:]
header, *rows = csv.reader(open(source))
kelvin = [name.startswith("t_") for name in header]


def when(row):
    return datetime.datetime.strptime(row[0], "%Y-%m-%dT%H:%M:%SZ")


def save(name, head=header, body=rows, delimiter=",", encoding="utf-8", top="", end="\n", quote=""):
    lines = [delimiter.join(quote + cell + quote for cell in row) for row in [head] + body]
    open(f"{out}/{name}", "w", encoding=encoding, newline="").write(top + end.join(lines) + end)


commas = [[cell.replace(".", ",") for cell in row] for row in rows]
celsius = [[f"{float(cell) - 273.15:.2f}" if k else cell for cell, k in zip(row, kelvin)] for row in rows]
spaced = [[f"{when(row):%Y-%m-%d %H:%M:%S}"] + row[1:] for row in rows]
marked = [name + " (°C)" if k else name for name, k in zip(header, kelvin)]
save("tabs", delimiter="\t", end="\r\n")
save("old-mac", end="\r")
save("bom", encoding="utf-8-sig", quote='"')
save("utf16", delimiter="\t", encoding="utf-16")
save("gbk", [name.replace(" (°C)", "（℃）") for name in marked], celsius, encoding="gbk", top="青海湖浮标数据\n")
save("windows", marked, celsius, encoding="cp1252", top="Données, été\n")
save("semicolons", body=commas, delimiter=";", top="sep=;\n")
save("quoted-commas", body=commas, quote='"')
save("titles", top="Campaign report,,\n\n# time is UTC\n", body=rows[:2] + [[""] * len(header), ["# a remark"]] + rows[2:])
save("capitals", [name.upper() for name in header], [[cell.swapcase() for cell in row] for row in rows])
save("units-row", body=[["degC" if k else "" for k in kelvin]] + celsius)
save("aligned", [name.rjust(22) for name in marked], [[cell.rjust(22) for cell in [a[0]] + b[1:]] for a, b in zip(spaced, celsius)], delimiter="")
save("single-spaces", body=spaced, delimiter=" ")
save("day-first", body=[[f"{when(row):%d/%m/%Y %H:%M}"] + row[1:] for row in rows])
save("beijing", ["time (UTC+8)"] + header[1:], [[f"{when(row) + datetime.timedelta(hours=8):%Y/%m/%d %H:%M}"] + row[1:] for row in rows])

book = openpyxl.Workbook()
book.active.append(["Notes"])
sheet = book.create_sheet("Data")
for row in [["A title"], [], header] + [[when(row)] + [float(cell) if cell[0].isdigit() else cell for cell in row[1:]] for row in rows]:
    sheet.append(row)
book.save(f"{out}/book.xlsx")
