"""Each way to install Secant, as a new user would: the launcher, the jar alone, and the library."""
import json
import os
import re
import shutil
import subprocess
import sys
import unittest
import urllib.error
import urllib.request
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import scratch
from scratch import JAVA, PROJECT, run, succeed

SOLVE = 'System.out.printf(Locale.ROOT, "%.3f", minimize(objective(1, x -> Math.cosh(x[0] - 2))).run().x()[0]);'
POM = "{http://maven.apache.org/POM/4.0.0}"


def tools(**scripts):
    """A folder to use as the whole PATH. A tool is a shell script's body, or the Path of the real one."""
    folder = scratch.folder()
    for name, script in scripts.items():
        if isinstance(script, Path):
            (folder / name).symlink_to(script)
        else:
            (folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / name).chmod(0o755)
    return folder


def clone():
    folder = scratch.folder()
    for part in ["src/main", "kernel-config", "config", ".mvn"]:
        shutil.copytree(PROJECT / part, folder / part)
    for part in ["pom.xml", "secant"]:
        shutil.copy(PROJECT / part, folder)
    return folder


class Launcher(unittest.TestCase):
    BASICS = {name: Path(shutil.which(name)) for name in ["bash", "cat", "cksum", "dirname", "find", "sort"]}

    def test_builds_once_and_runs_in_the_callers_folder(self):
        home, caller = clone(), scratch.folder()
        (caller / "résumé.jsh").write_text(SOLVE + 'System.out.print(" " + (Runtime.getRuntime().maxMemory() < 6e8));')
        first = succeed(home / "secant", "run", "résumé.jsh", cwd=caller, LC_ALL="C")
        self.assertIn("Building", first.stderr)
        (caller / "link").symlink_to(home / "secant")
        again = succeed("./link", "run", "résumé.jsh", cwd=caller, SECANT_JAVA_OPTIONS="-Xmx500m")
        self.assertEqual(("2.000 true", ""), (again.stdout, again.stderr))
        collected = succeed("./link", "run", "résumé.jsh", cwd=caller, JAVA_TOOL_OPTIONS="-XX:+UseParallelGC -Xmx500m")
        self.assertEqual("2.000 true", collected.stdout)
        (home / "kernel-config/logo-32x32.png").unlink()
        stale = run(home / "secant", "--version", PATH=f"{tools(mvn='echo asked to build; exit 1')}:{os.environ['PATH']}")
        self.assertIn("asked to build", stale.stderr)

    def test_says_what_to_install(self):
        launcher = clone() / "secant"
        for present, expected in [({}, "Install a JDK"),
                                  ({"java": "echo java.base@21"}, "has no compiler"),
                                  ({"java": "echo jdk.jshell@11.0.2"}, "Java 11 is too old"),
                                  ({"java": Path(JAVA)}, "apt install maven")]:
            with self.subTest(expected):
                done = run(launcher, "run", PATH=tools(**self.BASICS, **present), JAVA_HOME="")
                self.assertEqual(1, done.returncode)
                self.assertIn(expected, done.stderr)


class LoneJar(unittest.TestCase):
    def setUp(self):
        self.jar = scratch.lone_jar()
        self.here, self.data = self.jar.parent, scratch.folder()

    def secant(self, *arguments, **environment):
        environment.setdefault("SECANT_JAVA_OPTIONS", "-Xshare:auto")  # An archive for each copy would take long.
        return run(JAVA, "-jar", "secant.jar", *arguments, cwd=self.here, JUPYTER_DATA_DIR=self.data, **environment)

    def test_runs_the_notebooks_inside_it(self):
        # All of them have run in `mvn verify`, so this copy of the jar keeps only the first.
        expected = sorted(f"notebooks/{file.name}" for file in PROJECT.glob("notebooks/*.ipynb"))
        with zipfile.ZipFile(PROJECT / "target/secant.jar") as whole, zipfile.ZipFile(self.jar, "w") as cut:
            self.assertEqual(expected, sorted(name for name in whole.namelist() if name.endswith(".ipynb")))
            for name in whole.namelist():
                if name not in expected[1:]:
                    cut.writestr(name, whole.read(name))
        done = self.secant("run")
        self.assertEqual((0, ""), (done.returncode, done.stderr))
        self.assertIn(Path(expected[0]).stem + ".html", (self.here / "out/index.html").read_text("utf-8"))
        self.assertEqual({"out", "secant.jar"}, set(os.listdir(self.here)))

    def test_a_runtime_without_a_compiler_is_refused(self):
        (self.here / "a.jsh").write_text("1")
        done = run(JAVA, "--limit-modules=java.se", "-jar", self.jar, "run", self.here / "a.jsh")
        self.assertIn("Install a full JDK", done.stderr)
        done = run(JAVA, "--limit-modules=java.se", "-jar", self.jar, "install", "--prefix", self.data)
        self.assertIn("Install a full JDK", done.stderr)
        self.assertEqual([], os.listdir(self.data))

    def test_an_ascii_locale_runs_an_accented_name_or_says_what_to_set(self):
        (self.here / "résumé.jsh").write_text('System.out.print("it ran");')
        done = self.secant("run", "résumé.jsh", LC_ALL="C")
        self.assertRegex(done.stdout + done.stderr, "it ran|LC_ALL=C.UTF-8")

    def test_without_fonts_a_chart_is_drawn_or_says_what_to_install(self):
        (self.here / "fonts.conf").write_text("<fontconfig/>")
        cell = {"cell_type": "code", "source": "plot(minimize(objective(1, x -> Math.cosh(x[0] - 2))).run())"}
        (self.here / "a.ipynb").write_text(json.dumps({"cells": [cell]}))
        # The JVM remembers fonts in the user's home.
        done = self.secant("run", "a.ipynb", FONTCONFIG_FILE=self.here / "fonts.conf",
                           SECANT_JAVA_OPTIONS=f"'-Duser.home={self.here}'")
        self.assertEqual(0, done.returncode, done.stderr)
        self.assertRegex((self.here / "out/a.ipynb").read_text("utf-8"), "image/png|fontconfig")

    def test_lab_starts_real_jupyter_on_loopback_with_a_token(self):
        environment = {**os.environ, "JUPYTER_DATA_DIR": str(self.data), "PATH": str(Path(sys.executable).parent)}
        lab = subprocess.Popen([JAVA, "-jar", "secant.jar", "lab", "--", "--no-browser", "--allow-root"], cwd=self.here,
                               env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                               stderr=subprocess.STDOUT, encoding="utf-8")
        self.addCleanup(lab.communicate, timeout=60)  # Jupyter ends with it, and closes the pipe.
        self.addCleanup(lab.terminate)
        found = next(filter(None, (re.search(r"(http://localhost:\d+)/\w*\?(token=\w+)", line) for line in lab.stdout)))
        browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.assertIn("secant", json.load(browser.open(f"{found[1]}/api/kernelspecs?{found[2]}"))["kernelspecs"])
        self.assertIn(".ipynb", browser.open(f"{found[1]}/api/contents?{found[2]}").read().decode())
        with self.assertRaisesRegex(urllib.error.HTTPError, "403"):
            browser.open(f"{found[1]}/api/contents")

    def test_lab_prefers_jupyterlab_and_keeps_edited_notebooks(self):
        path = tools(jupyter='echo "started $* in $PWD"')
        self.assertIn(f"started lab in {self.here / 'notebooks'}", self.secant("lab", PATH=path).stdout)
        edited = min(self.here.glob("notebooks/*.ipynb"))
        edited.write_text("mine")
        self.secant("lab", PATH=path)
        self.assertEqual("mine", edited.read_text())

    def test_lab_opens_the_folder_that_it_is_given(self):
        done = self.secant("lab", "--", "--notebook-dir=work", PATH=tools(jupyter='echo "started $* in $PWD"'))
        self.assertIn(f"Opening {self.here / 'work'} in Jupyter", done.stdout)
        self.assertIn(f"started lab --notebook-dir=work in {self.here}\n", done.stdout)
        self.assertEqual(["secant.jar"], os.listdir(self.here))

    def test_every_bundled_licence_has_its_text(self):
        with zipfile.ZipFile(self.jar) as jar:
            listing, texts = (jar.read(f"META-INF/THIRD-PARTY{end}.txt").decode() for end in ["", "-LICENSES"])
            self.assertIn("UNICODE", jar.read("LICENSE").decode().upper())
        self.assertRegex(listing, r"VectorGraphics2D:\S+\n.*Lesser")
        self.assertNotRegex(listing, "junit|spark")
        families = {"Apache": "Apache License", "MIT": "MIT License", "BSD": "BSD 3-Clause", "Mozilla": "Mozilla Public",
                    "Lesser": "GNU LESSER", "Unicode": ""}
        for library, licence in re.findall(r"(?m)^(\S+:.*)\n    (.*)", listing):
            with self.subTest(library):
                self.assertTrue(any(word in licence and title in texts for word, title in families.items()), licence)

    def test_it_holds_no_old_ivy_and_hides_no_gson(self):
        with zipfile.ZipFile(self.jar) as jar:
            self.assertEqual([], [name for name in jar.namelist() if name.startswith("com/google/gson/")])
            self.assertNotIn("2.5.0", jar.read("module.properties").decode())

    def test_lab_with_spark_registers_a_kernel_that_has_it(self):
        spark = scratch.folder() / "jars/spark-core_2.13-4.0.0.jar"
        spark.parent.mkdir()
        spark.touch()
        done = self.secant("lab", "--spark", PATH=tools(jupyter='echo "started $*"'), SPARK_HOME=spark.parents[1])
        self.assertIn("started lab\n", done.stdout)
        command = json.loads((self.data / "kernels/secant/kernel.json").read_text("utf-8"))["argv"]
        self.assertEqual(str(spark), command[command.index("-cp") + 1].split(os.pathsep)[0])
        self.assertIn("--add-opens=java.base/sun.nio.ch=ALL-UNNAMED", command)

    def test_lab_installs_jupyter_privately_once(self):
        # Stand-ins for Python and pip: the tests fetch nothing from PyPI.
        inner = tools(python='case "$2" in pip) : >"$0.ready"; echo installed;; *) [ -f "$0.ready" ] && echo "started $2";; esac')
        path = tools(python3=f'[ "$2" != venv ] || {{ /bin/mkdir -p "$3/bin"; /bin/cp "{inner}/python" "$3/bin"; }}')
        self.assertRegex(self.secant("lab", PATH=path).stdout, "(?s)secant-venv\ninstalled\n.*started jupyterlab")
        self.assertRegex(self.secant("lab", PATH=path).stdout, "^Registered.*\nOpening.*\nstarted jupyterlab")

    def test_lab_prints_one_command_when_it_cannot_install(self):
        done = self.secant("lab", PATH=tools(python3=Path(sys.executable)), PIP_NO_INDEX="1")
        self.assertEqual(1, done.returncode)
        self.assertIn(f'    "{self.data}/secant-venv/bin/python" -m pip install jupyterlab\n', done.stderr)
        self.assertIn("    sudo apt install jupyter-notebook\n", self.secant("lab", PATH=tools()).stderr)


class Library(unittest.TestCase):
    def test_a_dependent_project_solves_without_the_kernel_or_spark(self):
        project = Path(shutil.copytree(PROJECT / "src/test/dependent", scratch.folder() / "project"))
        version = ElementTree.parse(PROJECT / "pom.xml").findtext(POM + "version")
        maven = ["mvn", "-B", "-q", f"-Dmaven.repo.local={scratch.folder()}", f"-Dsecant.version={version}"]
        succeed(*maven, "install:install-file", f"-Dfile={PROJECT}/target/secant-{version}.jar",
                f"-DpomFile={PROJECT}/pom.xml", cwd=project)
        succeed(*maven, "compile", "dependency:build-classpath", "-Dmdep.outputFile=path.txt", cwd=project)
        path = (project / "path.txt").read_text()
        names = " ".join(Path(jar).name for jar in path.split(os.pathsep))
        self.assertNotRegex(names, "ijava|spark|picocli|commonmark|katex|junit|slf4j-nop")
        done = succeed(JAVA, "-cp", f"{path}{os.pathsep}target/classes", "example.Example", cwd=project)
        self.assertEqual("2.000 true\n", done.stdout)
