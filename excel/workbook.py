"""Writes a small example workbook. Its formulas are worked out when Excel opens it."""

import sys

import xlsxwriter

TENORS = ["ON", "1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"]
RATES = [4.22, 4.22, 4.02, 3.81, 3.66, 3.60, 3.63, 3.75, 3.95, 4.18, 4.73, 4.76]
CURVE = "$A$5:$A$16,$B$5:$B$16,$B$2"
FLOWS = "E5:E14,F5:F14"

# The cells that each formula fills.
FORMULAS = {
    "C5:C16": f"YC.DELTAS({FLOWS},{CURVE})",
    "G5:G14": f"YC.DF(E5:E14,{CURVE})",
    "H5:H14": f"YC.ZERO(E5:E14,{CURVE})",
    "I5:I14": f"YC.INSTFORWARD(E5:E14,{CURVE})",
    "F16": f"YC.PV({FLOWS},{CURVE})",
    "F17": f"YC.FORWARD(1,2,{CURVE})",
    "F18": f"YC.WHY(E5:E14,{CURVE})",
    "F19": "YC.VERSION()",
    "A20:B31": 'YC.BOOTSTRAP(A5:A16,B5:B16,"ois frequency=1","cubic unit=percent")',
    "K5:L16": f"YC.CHECK({CURVE})",
}


def write(path: str) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet, bold = book.add_worksheet("Curve"), book.add_format({"bold": True})
        sheet.set_column("A:L", 16)
        sheet.set_column("K:K", 28)
        sheet.write("A1", "An illustrative SOFR curve and a bond. Load ycurve.xll first.", bold)
        sheet.write_row("A2", ["Options", "monotone_convex input=zero unit=percent"])
        sheet.write_row("A4", ["Tenor", "Zero rate, %", "Bond's delta"], bold)
        sheet.write_row("E4", ["Time", "Amount", "Discount", "Zero rate", "Forward"], bold)
        sheet.write("A19", "The same rates as OIS quotes, bootstrapped", bold)
        sheet.write("K4", "Report", bold)
        sheet.write_column("A5", TENORS)
        sheet.write_column("B5", RATES)
        sheet.write_column("E5", range(1, 11))
        sheet.write_column("F5", [4] * 9 + [104])
        sheet.write_column("E16", ["Present value", "1Y1Y forward", "Any error", "Version"], bold)
        for cells, formula in FORMULAS.items():
            # A file marks an add-in's functions with this prefix, which Excel does not show.
            sheet.write_dynamic_array_formula(cells, f"=_xll.{formula}", value="")


if __name__ == "__main__":
    write(sys.argv[1])
