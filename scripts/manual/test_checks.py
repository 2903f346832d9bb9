"""Builds a small manual with the real settings: as it is, and with one mistake at a time."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

SOUND = {
    "README.md": "# Front\n\n[page](docs/part/page.md#the---fast-check)\n",
    "docs/README.md": "# Contents\n\n## Part\n\n- [Page](part/page.md): the only one\n",
    "docs/part/page.md": (
        "# Page\n\n## The `--fast` check\n\n$a_1 < b_1$ and `$HOME`\n\n$$\n\\frac{a}{b}\n$$\n\n"
        "[examples](../../examples/README.md), [data](../../examples/data/)\n\n"
        "```rust,no_run\nmain();\n```\n\n"
        "| shell |\n|---|\n| `a \\| b` |\n"
    ),
    "examples/README.md": "# Examples\n\n[back](../docs/part/page.md)\n",
    "examples/data/system.txt": "x = $1 ``` [no](link.md)\n",
}

# The file, what is added to it, and what the build must say.
MISTAKES = [
    ("docs/part/page.md", "[a](gone.md)", "gone.md"),
    ("docs/part/page.md", "[a](#gone)", "#gone"),
    ("docs/part/page.md", "[a](../README.md#gone)", "#gone"),
    ("docs/part/page.md", "![a](gone.svg)", "gone.svg"),
    ("docs/part/page.md", "[a](../../examples/gone.rs)", "gone.rs"),
    ("docs/part/page.md", "[a](../../examples/gone/)", "examples/gone"),
    ("docs/part/page.md", "[a](../../examples/README.md#gone)", "#gone"),
    ("docs/part/page.md", "[a](../../../outside.txt)", "outside.txt"),
    ("docs/part/page.md", "[a](/docs/README.md)", "absolute link"),
    ("docs/part/page.md", r"$\nonsense{x}$", "does not convert"),
    ("docs/part/page.md", "$$\n\\frac{a}{b\n$$", "does not convert"),
    ("docs/part/page.md", "an open $x^2 formula", "belongs to no formula"),
    ("docs/part/page.md", "![a](https://example.org/a.png)", "would fetch"),
    ("docs/part/unlisted.md", "# Unlisted", "unlisted.md"),
    ("docs/README.md", "- [Gone](part/gone.md)", "gone.md"),
    ("README.md", "[a](docs/gone.md)", "gone.md"),
    ("examples/README.md", "[a](../docs/part/page.md#gone)", "#gone"),
]


class Checks(unittest.TestCase):
    def build(self, files: dict[str, str]) -> tuple[subprocess.CompletedProcess[str], Path]:
        root = Path(self.enterContext(tempfile.TemporaryDirectory())) / "repository"
        shutil.copytree(ROOT / "scripts/manual", root / "scripts/manual")
        shutil.copy(ROOT / "mkdocs.yml", root)
        (root.parent / "outside.txt").touch()
        for name, text in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "mkdocs", "build"]
        run = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)
        return run, root / "target/book"

    def test_a_sound_manual_builds(self) -> None:
        run, site = self.build(SOUND)
        self.assertEqual(run.returncode, 0, run.stderr)
        page = (site / "docs/part/page.html").read_text(encoding="utf-8")
        for expected in ["<msub>", '<math display="block">', "<code>a | b</code>"]:
            self.assertIn(expected, page)
        self.assertIn('class="language-rust"', page)
        self.assertIn('href="../../examples/data.html"', page)
        self.assertIn("x = $1", (site / "examples/data/system.txt.html").read_text("utf-8"))

    def test_each_mistake_fails_the_build(self) -> None:
        for name, mistake, complaint in MISTAKES:
            with self.subTest(name=name, mistake=mistake):
                run, _ = self.build(SOUND | {name: f"{SOUND.get(name, '')}\n{mistake}\n"})
                self.assertIn(complaint, run.stderr)
                self.assertIn("warnings in strict mode", run.stdout)
                self.assertNotEqual(run.returncode, 0)
