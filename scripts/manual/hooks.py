"""MkDocs hooks that make a site of pages which were written for a forge.

The site has the layout of the repository, so a relative link means the same in both. Whatever a
page links to outside docs/ becomes a page too, and MkDocs then checks every link alike. Problems
are logged as warnings, which fail a strict build once all have been listed.
"""

import html
import logging
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import markdown
from math_core import LatexError, LatexToMathML
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

FRONT_PAGE = "README.md"
CONTENTS = "docs/README.md"
PICTURES = {".svg", ".png", ".jpg"}

FORMULA = re.compile(r'(<(span|div) class="arithmatex">)(.*?)(</\2>)', re.DOTALL)
CODE = re.compile(r"<code\b.*?</code>", re.DOTALL)
CELL = re.compile(r"<td\b.*?</td>", re.DOTALL)
FETCHED = re.compile(r'\bsrc="((?:https?:)?//[^"]*)"')

log = logging.getLogger("mkdocs.hooks.manual")


class Listing(File):
    """A page that shows a source file or a folder, under the path that links give it."""

    def is_documentation_page(self) -> bool:
        return True


def on_config(config: MkDocsConfig) -> None:
    """Takes the navigation from the contents: a part for each heading, a page for each item."""
    parts: list[dict[str, list[dict[str, str]]]] = []
    pages: list[dict[str, str]] = []
    for line in (root_of(config) / CONTENTS).read_text(encoding="utf-8").splitlines():
        if line.startswith("## "):
            pages = []
            parts.append({line.removeprefix("## "): pages})
        elif item := re.match(r"- \[(.+?)\]\((.+?)\)", line):
            pages.append({item[1].replace("`", ""): resolve(CONTENTS, item[2])})
    config.nav = [{"Home": FRONT_PAGE}, {"Contents": CONTENTS}, *parts]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Moves the files of docs/ to that folder of the site, and adds all that they link to."""
    root = root_of(config)
    site = Files([file for file in files if file.src_dir != config.docs_dir])
    own = [f"docs/{file.src_uri}" for file in files if file.src_dir == config.docs_dir]
    waiting = [FRONT_PAGE, *own, *config.extra_css]
    while waiting:
        uri = waiting.pop()
        path = root / uri
        # MkDocs reports the link to a file that is left out here.
        if uri in site.src_uris or uri.split("/")[0] in {"", ".", ".."} or not path.exists():
            continue
        if path.suffix in {".md", *PICTURES} or uri in config.extra_css:
            file = File(uri, str(root), config.site_dir, use_directory_urls=False)
        else:
            file = Listing(uri, None, config.site_dir, False, dest_uri=f"{uri}.html")
            file.content_string = listing(uri, path)
        is_chapter = uri in own and path.suffix == ".md"
        file.inclusion = InclusionLevel.INCLUDED if is_chapter else InclusionLevel.NOT_IN_NAV
        site.append(file)
        if file.is_documentation_page():
            waiting.extend(targets(uri, file.content_string))
    return site


def on_page_markdown(text: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    return text if isinstance(page.file, Listing) else plain_fences(text)


def on_page_content(content: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Turns formulas into MathML, and refuses what a reader's browser would have to fetch."""
    uri = page.file.src_uri
    prose = FORMULA.sub("", CODE.sub("", content))
    if stray := re.search(r".{0,30}\$.{0,30}", prose):
        log.warning("%s: a $ belongs to no formula: %s", uri, stray[0])
    for address in FETCHED.findall(prose):
        log.warning("%s: the page would fetch %s", uri, address)

    converter = LatexToMathML(fancy_error=False)

    def convert(formula: re.Match[str]) -> str:
        latex = html.unescape(formula[3])
        try:
            mathml = converter.convert_with_local_state(latex, displaystyle=formula[2] == "div")
        except LatexError as error:
            log.warning("%s: the formula %s does not convert: %s", uri, latex, error)
            return formula[0]
        return formula[1] + mathml + formula[4]

    # In a table a forge reads \| as |, even in code, where Python-Markdown keeps the backslash.
    content = CELL.sub(lambda cell: cell[0].replace(r"\|", "|"), content)
    return FORMULA.sub(convert, content)


def plain_fences(text: str) -> str:
    """Drops rustdoc's attributes, as in `rust,no_run`, with which Python-Markdown sees no fence."""
    return re.sub(r"^(```\w+),.*$", r"\1", text, flags=re.MULTILINE)


def root_of(config: MkDocsConfig) -> Path:
    return Path(config.docs_dir).parent


def resolve(page: str, link: str) -> str:
    """The path in the repository of a page's relative link."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(link)))


def targets(page: str, text: str) -> Iterator[str]:
    """The paths in the repository that a page links to or shows."""
    rendered = markdown.markdown(plain_fences(text), extensions=["tables", "fenced_code"])
    for link in re.findall(r'\b(?:href|src)="([^"]*)"', CODE.sub("", rendered)):
        address = urlsplit(html.unescape(link))
        if address.path and not address.scheme and not address.netloc:
            yield resolve(page, address.path)


def listing(uri: str, path: Path) -> str:
    """The Markdown that shows a folder's entries, or a file's text."""
    if path.is_dir():
        entries = (each.name for each in path.iterdir())
        names = sorted(name for name in entries if not name.startswith((".", "__pycache__")))
        body = "\n".join(f"- [`{name}`]({quote(f'{path.name}/{name}')})" for name in names)
    else:
        try:
            text = path.read_text(encoding="utf-8")
        except UnicodeDecodeError:
            body = f"A binary file of {path.stat().st_size:,} bytes."
        else:
            fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
            body = f"{fence}{path.suffix[1:]}\n{text}\n{fence}"
    return f"# `{uri}`\n\n{body}\n"
