"""The class-data archive: it is made and replaced by itself, and no trouble with it is noticed."""
import json
import os
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

import scratch
from scratch import JAVA, succeed

SCRIPT = """printf("%s", java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments()
    .toString().contains("SharedArchiveFile"));"""


def wait_for_archive(folder, newer_than=0):
    """The one archive in the folder, once its stamp is written."""
    for _ in range(3000):
        stamps = [file for file in folder.glob("*.stamp") if file.stat().st_mtime > newer_than and file.stat().st_size]
        if stamps:
            (archive,) = folder.glob("*.jsa")
            return archive
        time.sleep(0.1)
    raise AssertionError(f"no archive was made in {folder}")


def damage(archive):
    data = bytearray(archive.read_bytes())
    data[len(data) // 4:len(data) // 2] = bytes(len(data) // 2 - len(data) // 4)
    archive.unlink()
    archive.write_bytes(data)


class Archive(unittest.TestCase):
    def setUp(self):
        self.jar, self.cache = scratch.lone_jar(), scratch.folder()
        (self.jar.parent / "a.jsh").write_text(SCRIPT)

    def uses_archive(self, **environment):
        done = succeed(JAVA, "-jar", self.jar, "run", self.jar.parent / "a.jsh",
                       **{"XDG_CACHE_HOME": self.cache, **environment})
        self.assertEqual("", done.stderr)
        return {"true": True, "false": False}[done.stdout]

    def test_is_made_by_concurrent_runs_and_replaced_when_stale_or_damaged(self):
        folder = self.cache / "secant/classes"
        with ThreadPoolExecutor() as pool:
            self.assertEqual([False] * 2, list(pool.map(lambda _: self.uses_archive(), range(2))))
        archive = wait_for_archive(folder)
        log = self.cache / "loaded.txt"
        self.assertTrue(self.uses_archive(SECANT_JAVA_OPTIONS=f"'-Xlog:class+load:file={log}'"))
        self.assertTrue("jdk.jshell.JShell source: shared objects file" in log.read_text())
        self.assertFalse(self.uses_archive(SECANT_JAVA_OPTIONS="-Xshare:auto"))
        for spoil in [lambda: damage(archive), lambda: os.utime(self.jar, (1e9, 1e9))]:
            spoil()
            began = time.time()
            self.assertFalse(self.uses_archive())
            wait_for_archive(folder, began)
        self.assertTrue(self.uses_archive())

    def test_a_cache_that_cannot_be_written_is_passed_over(self):
        self.assertFalse(self.uses_archive(XDG_CACHE_HOME=self.jar / "inside a file"))

    def test_a_registered_kernel_starts_with_a_damaged_archive_and_replaces_it(self):
        succeed(JAVA, "-jar", self.jar, "install", "--prefix", self.cache)
        kernels = self.cache / "share/jupyter/kernels"
        archive = wait_for_archive(kernels / "secant/classes")
        self.assertIn(f"-XX:SharedArchiveFile={archive}", json.loads((kernels / "secant/kernel.json").read_text())["argv"])
        damage(archive)
        began = time.time()
        manager = KernelManager(kernel_name="secant", kernel_spec_manager=KernelSpecManager(kernel_dirs=[str(kernels)]))
        with open(self.cache / "log", "w") as log:
            manager.start_kernel(stdout=log, stderr=log)
        self.addCleanup(manager.shutdown_kernel, now=True)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(timeout=120)
        self.assertEqual("ok", client.execute_interactive("6 * 7", output_hook=lambda _: None)["content"]["status"])
        self.assertEqual([], [line for line in (self.cache / "log").read_text().splitlines() if "incubator" not in line])
        wait_for_archive(archive.parent, began)
