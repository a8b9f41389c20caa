"""Adds what is new in ycurve.h to the record of the C ABI. `make abi` runs it before a release.

It never changes or removes a line, so it cannot bless a break.
"""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
RECORD = ROOT / "ffi-tests" / "abi" / "record.h"


def entries(header: str) -> Iterator[tuple[str, list[str]]]:
    """Each line of the record, with a %zd for each of the C expressions that go with it."""
    code = re.sub(r"//.*|(?<!typedef )struct ", "", header)
    for name in re.findall(r"^(?:#define| {3}) (YC_\w+) (?:= )?-?\d+,?$", code, re.MULTILINE):
        yield f"CONSTANT({name}, %zd)", [name]
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", code, re.DOTALL):
        yield f"STRUCT({name}, %zd, %zd)", [f"sizeof({name})", f"_Alignof({name})"]
        for kind, field, count in re.findall(r"(\S.*?)(\w+)(\[\d+\])?;", body):
            # A later release may give reserved space a meaning.
            if not field.startswith("reserved"):
                line = f"FIELD({name}, {field}, {kind.strip()}{count}, %zd)"
                yield line, [f"offsetof({name}, {field})"]
    function = r"^(\w[\w *]*?)(yc_\w+)\(([^)]*)\);"
    for result, name, parameters in re.findall(function, code, re.MULTILINE):
        kinds = [re.sub(r"(?<=[ *])\w+$", "", one.strip()).strip() for one in parameters.split(",")]
        yield f"FUNCTION({name}, {result.strip()}, {', '.join(kinds)})", []
    for name in re.findall(r"^#define (YC_\w+_SIZE)\(\w+\)", code, re.MULTILINE):
        for count in (1, 30, 500):
            yield f"STORAGE({name.lower()}, {name}, {count}, %zd)", [f"{name}({count})"]


def measured() -> list[str]:
    calls = []
    for line, values in entries((ROOT / "include" / "ycurve.h").read_text()):
        arguments = "".join(f", (ssize_t)({value})" for value in values)
        calls.append(f'printf("{line}\\n"{arguments});')
    head = '#include <stdio.h>\n#include <sys/types.h>\n#include "ycurve.h"\nint main(void) {'
    with tempfile.TemporaryDirectory() as folder:
        command = ["cc", f"-I{ROOT / 'include'}", "-xc", "-", "-o", f"{folder}/measure"]
        subprocess.run(command, input="\n".join([head, *calls, "}"]), text=True, check=True)
        return subprocess.check_output(f"{folder}/measure", text=True).splitlines()


if __name__ == "__main__":
    old = RECORD.read_text().splitlines()
    new = [line for line in measured() if line not in old]
    RECORD.write_text("\n".join([*old, *new, ""]))
    print(f"{len(new)} lines added to the record")
