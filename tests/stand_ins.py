"""A Tesseract that misbehaves."""

import os
import shutil


def misbehaving_tesseract(folder, monkeypatch, action, calls="1"):
    """Puts one on PATH. It does `action` for the pages whose numbers match `calls`, and is real otherwise.

    In the action, `real` runs Tesseract, and `$out` is the base of its outputs' names.
    """
    script = folder / "bin" / "tesseract"
    script.parent.mkdir()
    script.write_text(f"""#!/bin/bash
given=("$@")
real() {{ "{shutil.which("tesseract")}" "${{given[@]}}"; }}
while [ $# -gt 0 ] && [[ $1 != *.png && $1 != *.tif ]]; do shift; done
out=$2
if [ -f "$1" ] && [ "$(wc -c <"$1")" -gt 2000 ]; then
    echo >>"{folder}/calls"
    case $(($(wc -l <"{folder}/calls"))) in {calls}) {action}; exit ;; esac
fi
real
""")
    script.chmod(0o755)
    monkeypatch.setenv("PATH", str(script.parent), prepend=os.pathsep)
