"""The programs of the manual's guides print what their comments say."""

import re
import subprocess
import sys
from pathlib import Path

import alpaga

GUIDES = Path(__file__).parents[3] / "docs" / "guides"


def blocks(guide, language):
    return "".join(
        re.findall(rf"^```{language}\n(.*?)^```", (GUIDES / guide).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    )


def assert_prints_its_comments(command, program, folder):
    expected = re.findall(r"(?:print|puts)\(.*(?:#|//) (.*)", program)
    assert expected and subprocess.check_output(command, cwd=folder, text=True).splitlines() == expected


def test_the_guide_to_shields(tmp_path):
    (tmp_path / "ledge.gim").write_text(blocks("shield-an-agent.md", "gim"))
    program = blocks("shield-an-agent.md", "python")
    assert_prints_its_comments([sys.executable, "-c", program], program, tmp_path)


def test_the_guide_to_generated_code(tmp_path):
    model, c, python = (blocks("generate-a-controller.md", language) for language in ("gim", "c", "python"))
    answer = alpaga.solve(model)
    for name, text in {"strategy.c": answer.export("c"), "strategy.py": answer.export("python"), "main.c": c}.items():
        (tmp_path / name).write_text(text, "utf-8")
    subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c"], cwd=tmp_path, check=True)
    assert_prints_its_comments(["./a.out"], c, tmp_path)
    assert_prints_its_comments([sys.executable, "-c", python], python, tmp_path)
