#!/usr/bin/env python3
"""Prints the flash and RAM that the driver takes on a Cortex-M0, and fails if a limit is passed.

docs/performance.md has the method.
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


def functions(program: str) -> dict[str, str]:
    """The assembly of each function."""
    listing = llvm("objdump", program, "--disassemble", "--no-show-raw-insn")
    parts = re.split(r"^[0-9a-f]+ <(?!\$)(.+)>:$", listing, flags=re.MULTILINE)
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
    subprocess.run([ROOT / ".ci/cross", TARGET, *build], check=True, cwd=HERE)

    def added(program: str, over: str = "baseline") -> int:
        return flash(program) - flash(over)

    size, code = symbols("ram"), functions("ram")
    peer_flash, peer_size, peer_stack = added("peer"), size["SIZE_PEER"], stack(code, "flush_peer")
    rows: list[tuple[str, int, int | None, int | None]] = [
        ("Flash: init, clear, draw, flush", added("shadowed"), 3584, peer_flash),
        ("Flash: the same, `Lean`", added("lean"), 3584, None),
        ("Flash: init, print, flush, `TextOnly`", added("text"), None, None),
        ("Flash: the same with `gb2312!` text", added("encoded"), 4096, None),
        ("Flash: naming `Charset::GB2312`", added("gb2312", "text"), 22528, None),
        ("Flash: naming `Charset::BIG5`", added("big5", "text"), 22528, None),
        ("RAM without the bus: `Shadowed`", size["SIZE_SHADOWED"], 2816, peer_size),
        ("RAM without the bus: `Lean`", size["SIZE_LEAN"], 1536, None),
        ("RAM without the bus: `TextOnly`", size["SIZE_TEXT"], 384, None),
        ("Stack for a flush: `Shadowed`", stack(code, "flush_shadowed"), 384, peer_stack),
        ("Stack for a flush: `Lean`", stack(code, "flush_lean"), 384, None),
        ("Stack for a flush: `TextOnly`", stack(code, "flush_text"), 384, None),
    ]
    print(f"| {'Bytes':38} | Driver | Limit  | `st7920` |")
    print(f"|{'-' * 40}|-------:|-------:|---------:|")
    for what, ours, limit, peer in rows:
        cells = [f"{figure:,}" if figure else "" for figure in (ours, limit, peer)]
        print(f"| {what:38} | {cells[0]:>6} | {cells[1]:>6} | {cells[2]:>8} |")

    faults = [f"{what} is over its limit" for what, ours, most, _ in rows if most and ours > most]
    for program in ["shadowed", "lean", "text", "encoded", "gb2312"]:
        unwanted = (name for name in symbols(program) if re.search("panic|core::fmt", name))
        faults += [f"{program} links {name}" for name in unwanted]
    if faults:
        sys.exit("\n".join(faults))
    print("\nNo panic machinery and no core::fmt is linked.")


if __name__ == "__main__":
    main()
