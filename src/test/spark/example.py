"""Runs the examples of docs/scaling.md under Jupyter, in a kernel that was installed with --spark."""
import re
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

page = (Path(__file__).resolve().parents[3] / "docs/scaling.md").read_text(encoding="utf-8")
blocks = re.findall(r"^```java spark\n(.*?)^```", page, re.S | re.M)
notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(block) for block in blocks])
with tempfile.TemporaryDirectory() as folder:
    NotebookClient(notebook, kernel_name="secant", timeout=300, startup_timeout=180,
                   resources={"metadata": {"path": folder}}).execute()

outputs = [output for cell in notebook.cells for output in cell.outputs]
printed = "".join(output.text for output in outputs if output.output_type == "stream")
assert printed == "", "Spark wrote into a cell:\n" + printed
shown = [output.data["text/plain"] for output in outputs if output.output_type == "execute_result"]
assert len(shown) == len(blocks) > 0, shown
assert all("converged" in text.lower() and "not converged" not in text.lower() for text in shown), shown
print(f"ok: {len(blocks)} examples ran under Jupyter")
