#!/usr/bin/env python3
"""Prints the flash and RAM that the driver takes on a Cortex-M0, and fails if a limit is passed.

docs/contributing/benchmark.md has the method.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TARGET = "thumbv6m-none-eabi"
BUILD = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
PROGRAMS = BUILD / TARGET / "release"

PLAIN = ["shadowed", "lean", "text", "encoded", "gb2312", "double"]
# Each optional part: a pattern for its symbols, and the only programs that may link it.
OPTIONAL = {
    "text boxes": (r"text::(items|layout|wrap)|stand_in", {"text_box", "encoded_box", "page"}),
    "a small charset": (r"charset::subset", {"one_character"}),
    "bands": (r"screen::(band|tiles)", {"banded"}),
    "readouts": (r"text::readout", {"readout", "menu"}),
    "pages": (r"text::paging", {"page"}),
    "`Xor`": (r"screen/xor", {"xor"}),
    "the area of a box": (r"TextBox.*::(area|pixels)|area_of", {"areas", "menu"}),
}


def llvm(tool: str, program: str, *options: str) -> str:
    command = [f"llvm-{tool}", *options, str(PROGRAMS / program)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def flash(program: str) -> int:
    text, data = llvm("size", program).splitlines()[1].split()[:2]
    return int(text) + int(data)


def symbols(program: str) -> dict[str, int]:
    """The size of each symbol."""
    lines = llvm("nm", program, "--print-size", "--demangle").splitlines()
    rows = (line.split(maxsplit=3) for line in lines)
    return {row[3]: int(row[1], 16) for row in rows if len(row) == 4}


def sources(program: str) -> str:
    """The names of all functions in a program, with those that were inlined."""
    addresses = re.findall(r"^ +([0-9a-f]+):", disassemble(program), flags=re.MULTILINE)
    return llvm("symbolizer", program, *(f"0x{each}" for each in addresses), "--obj")


def disassemble(program: str) -> str:
    return llvm("objdump", program, "--disassemble", "--no-show-raw-insn")


def functions(program: str) -> dict[str, str]:
    """The assembly of each function."""
    parts = re.split(r"^[0-9a-f]+ <(?!\$)(.+)>:$", disassemble(program), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def stack(code: dict[str, str], name: str) -> int:
    """The frames along the deepest chain of calls from a function."""
    body = code[name]
    if re.search(r"\bblx\b|\badd\s+sp, r", body):
        sys.exit(f"{name} has an indirect call or a frame too large to follow")
    pushed = sum(4 * len(each.split(",")) for each in re.findall(r"push\s+\{(.*)\}", body))
    reserved = sum(int(each, 0) for each in re.findall(r"sub\s+sp, #(\w+)", body))
    callees = set(re.findall(r"\bbl?\s+0x\w+ <([^+\n]+)>", body)) & code.keys() - {name}
    return pushed + reserved + max((stack(code, each) for each in callees), default=0)


def main() -> None:
    subprocess.run([ROOT / ".ci/need", "llvm"], check=True)
    build = ["build", "--quiet", "--locked", "--release", "--target-dir", str(BUILD)]
    cross = [str(ROOT / ".ci/cross"), TARGET, *build]
    subprocess.run([*cross, "--features", "async", "--bin", "ram"], check=True, cwd=HERE)
    async_serial = symbols("ram")["SIZE_SERIAL"]
    subprocess.run(cross, check=True, cwd=HERE)

    def added(program: str, over: str = "baseline") -> int:
        return flash(program) - flash(over)

    size, code = symbols("ram"), functions("ram")
    peer_flash, peer_size, peer_stack = added("peer"), size["SIZE_PEER"], stack(code, "flush_peer")
    rows: list[tuple[str, int, int | None, int | None]] = [
        ("Flash: init, clear, draw, flush", added("shadowed"), 4608, peer_flash),
        ("Flash: the same, `Lean`", added("lean"), 4608, None),
        ("Flash: the same, `DoubleBuffered`", added("double"), None, None),
        ("Flash: the same, `Banded`", added("banded"), None, None),
        ("Flash: init, print, flush, `TextOnly`", added("text"), None, None),
        ("Flash: the same with `gb2312!` text", added("encoded"), 4864, None),
        ("Flash: the same with `print_in`", added("text_box"), 10752, None),
        ("Flash: with `print_encoded_in`", added("encoded_box"), 7168, None),
        ("Flash: with `print_page_in`", added("page"), None, None),
        ("Flash: with `print_readout`", added("readout"), None, None),
        ("Flash: drawing through `Xor`", added("xor", "shadowed"), None, None),
        ("Flash: `area` and `area_of`", added("areas", "shadowed"), None, None),
        ("Flash: a menu in English", added("menu"), 6400, added("peer_menu")),
        ("Flash: in Chinese", added("menu_chinese"), None, added("peer_menu_chinese")),
        ("Flash: a charset of one character", added("one_character", "text"), None, None),
        ("Flash: 50 characters more", added("more_characters", "one_character"), 6 * 50, None),
        ("Flash: naming `Charset::GB2312`", added("gb2312", "text"), 22528, None),
        ("Flash: naming `Charset::BIG5`", added("big5", "text"), 22528, None),
        ("RAM without the bus: `Shadowed`", size["SIZE_SHADOWED"], 2880, peer_size),
        ("RAM without the bus: `Lean`", size["SIZE_LEAN"], 1600, None),
        ("RAM without the bus: `Banded`", size["SIZE_BANDED"], 576, None),
        ("RAM without the bus: `TextOnly`", size["SIZE_TEXT"], 448, None),
        ("RAM without the bus: `DoubleBuffered`", size["SIZE_DOUBLE"], 4096, None),
        ("RAM of `Serial`", size["SIZE_SERIAL"], None, None),
        ("RAM of `Serial` with `async`", async_serial, 24 + 112, None),
        ("Stack for a flush: `Shadowed`", stack(code, "flush_shadowed"), 480, peer_stack),
        ("Stack for a flush: `Lean`", stack(code, "flush_lean"), 480, None),
        ("Stack for a flush: `TextOnly`", stack(code, "flush_text"), 480, None),
        ("Stack for a flush: `DoubleBuffered`", stack(code, "flush_double"), None, None),
        ("Stack for a render: `Banded`", stack(code, "render_banded"), None, None),
    ]
    print(f"| {'Bytes':38} | Driver | Limit  | `st7920` |")
    print(f"|{'-' * 40}|-------:|-------:|---------:|")
    for what, ours, limit, peer in rows:
        cells = [f"{figure:,}" if figure else "" for figure in (ours, limit, peer)]
        print(f"| {what:38} | {cells[0]:>6} | {cells[1]:>6} | {cells[2]:>8} |")

    faults = [f"{what} is over its limit" for what, ours, most, _ in rows if most and ours > most]
    programs = sorted(set(PLAIN).union(*(users for _, users in OPTIONAL.values())))
    for program in programs:
        banned = "panic" if program == "text_box" else "panic|core::fmt"
        unwanted = (name for name in symbols(program) if re.search(banned, name))
        faults += [f"{program} links {name}" for name in unwanted]
    names = {program: sources(program) for program in programs}
    for part, (pattern, users) in OPTIONAL.items():
        linked = {program for program in programs if re.search(pattern, names[program])}
        if linked != users:
            faults.append(f"only {sorted(users)} should link {part}, and {sorted(linked)} do")
    if faults:
        sys.exit("\n".join(faults))
    print("\nNo panic machinery is linked, and core::fmt only by `print_in`.")
    print(f"Only a program that names them links: {', '.join(OPTIONAL)}.")


if __name__ == "__main__":
    main()
