"""The README's Python does what it says, from a folder of its own."""

import re
import subprocess
import sys
from pathlib import Path


def test_it_fails_with_a_witness(tmp_path):
    readme = (Path(__file__).parents[2] / "README.md").read_text()
    (tmp_path / "test_cache.py").write_text(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1])
    ran = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 1
    assert "refuted" in ran.stdout and "cycle: [" in ran.stdout
    assert any((tmp_path / "advsearch-witnesses").rglob("*.json"))
