"""A scratch home for tests that run the jar, so that the user's own Jupyter is never touched."""
import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]
JAVA = str(Path(os.environ["JAVA_HOME"], "bin/java")) if os.environ.get("JAVA_HOME") else shutil.which("java")
ROOT = Path(tempfile.mkdtemp(prefix="secant tests "))
atexit.register(shutil.rmtree, ROOT, ignore_errors=True)
for name in ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "XDG_CACHE_HOME"]:
    os.environ[name] = str(ROOT / name.lower())


def folder():
    """A new empty folder, with spaces in its path."""
    return Path(tempfile.mkdtemp(prefix="a folder ", dir=ROOT))


def run(*command, cwd=ROOT, **environment):
    environment = {**os.environ, **{name: str(value) for name, value in environment.items()}}
    return subprocess.run([str(word) for word in command], cwd=cwd, env=environment, stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", timeout=1200)


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done


def lone_jar():
    """A copy of the jar, far from the clone."""
    return Path(shutil.copy(PROJECT / "target/secant.jar", folder()))


@functools.cache
def register():
    """Registers the kernel from a jar that is then deleted, as `mvn clean` would delete it."""
    jar, prefix = lone_jar(), folder()
    succeed(JAVA, "-jar", jar, "install", "--prefix", prefix)
    jar.unlink()
    os.environ["JUPYTER_PATH"] = str(prefix / "share/jupyter")
