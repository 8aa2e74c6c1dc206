#!/usr/bin/env python3
"""Checks the manual's links: as files in docs/, and in the rustdoc that `cargo doc` has built."""

import base64
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUSTDOC = ROOT / "target/doc/st7920_driver"
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]


def anchors(file: Path) -> set[str]:
    text = file.read_text()
    if file.suffix == ".html":
        return set(re.findall(r' id="([^"]+)"', text))
    headings = re.findall(r"^#+ (.+)$", text, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def broken(file: Path, links: list[str]) -> Iterator[str]:
    for link in links:
        if re.match(r"\w+:", link):
            continue
        name, _, anchor = link.partition("#")
        target = file.parent / name if name else file
        if not target.is_file() or (anchor and anchor not in anchors(target)):
            yield f"{file.relative_to(ROOT)}: {link} leads nowhere"


def faults() -> Iterator[str]:
    for page in PAGES:
        text = page.read_text()
        links = re.findall(r'(?:\]\(|^\[.+\]: |src=")([^)"\s]+)', text, flags=re.MULTILINE)
        yield from broken(page, links)
        for label in re.findall(r"\]\[([\w#.-]+)\]", text):
            if f"\n[{label}]: " not in text:
                yield f"{page.relative_to(ROOT)}: [{label}] is not defined"

    built = [RUSTDOC / "index.html", *RUSTDOC.glob("manual/*/index.html")]
    if len(built) == 1:
        yield "there is no manual in the rustdoc"
    for page in built:
        body = page.read_text().partition('class="docblock"')[2].partition("</details>")[0]
        yield from broken(page, re.findall(r'(?:href|src)="([^"]+)"', body))

    # The rustdoc has no files of its own, so it holds each picture as data.
    definitions = (ROOT / "src/manual/links.md").read_text()
    for name, data in re.findall(r"\[(.+)\]: data:image/png;base64,(\S+)", definitions):
        if base64.b64decode(data) != (ROOT / "docs" / name).read_bytes():
            yield f"src/manual/links.md: {name} is stale; paste `base64 -w0 docs/{name}` there"


def main() -> None:
    if found := list(faults()):
        sys.exit("\n".join(found))
    print("links: all lead somewhere")


if __name__ == "__main__":
    main()
