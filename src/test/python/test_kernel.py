"""The registered kernel, under real Jupyter."""
import sys
import unittest
from pathlib import Path

import jupyter_kernel_test
import nbformat
from jupyter_client.manager import start_new_kernel

import scratch

# Each evaluation takes 50 ms (or as asked) and clears the interrupt flag; thousands are needed.
SLOW = """
Objective slow(long milliseconds) {
    return objective(2000, (x, g) -> {
        for (long end = System.nanoTime() + milliseconds * 1_000_000; System.nanoTime() < end; ) Thread.interrupted();
        double f = 0;
        for (int i = 0; i < x.length; i++) { g[i] = (i + 1.0) * (i + 1) * (x[i] - 1); f += g[i] * (x[i] - 1) / 2; }
        return f;
    });
}
"""


def setUpModule():
    scratch.register()


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "secant"
    language_name = "Java"
    file_extension = ".jshell"
    code_hello_world = 'System.out.println("hello, world");'
    code_stderr = 'System.err.println("oh");'
    completion_samples = [{"text": "checkGrad", "matches": {"checkGradient("}},
                          {"text": "lbfgs().memo", "matches": {"memory("}}]
    complete_code_samples = ["1", "var a = lbfgs();"]
    incomplete_code_samples = ["for (int i = 0; i < 3; i++) {"]
    code_generate_error = 'throw new IllegalStateException("no");'
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": "display(new double[] {1e-300, 2});", "mime": "text/html"}]
    code_inspect_sample = "Math.cosh("


class Live(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="secant", startup_timeout=120)
        cls.addClassCleanup(cls.manager.shutdown_kernel)
        cls.addClassCleanup(cls.client.stop_channels)
        cls.first = cls.outputs(cls.client.execute(
            SLOW + 'display(Table.read().csv(new StringReader("a\\n1"))); minimize(slow(0)).until(iterations(3)).run()'))

    @classmethod
    def outputs(cls, request, until=lambda kind, content: False):
        """The request's outputs as (kind, content), up to its end or to the one that `until` accepts."""
        found = []
        while True:
            message = cls.client.get_iopub_msg(timeout=120)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request or kind == "execute_input":
                continue
            if kind != "status":
                found.append((kind, content))
            if content.get("execution_state") == "idle" or until(kind, content):
                return found

    def value(self, code):
        kind, content = self.outputs(self.client.execute(code))[-1]
        self.assertEqual("execute_result", kind, content)
        return content["data"]["text/plain"]

    def interrupt(self, request, once):
        """Interrupts after an output of the kind `once`, and returns the outputs that follow."""
        self.assertEqual(once, self.outputs(request, lambda kind, content: kind == once)[-1][0])
        self.manager.interrupt_kernel()
        return self.outputs(request)

    def test_the_first_cell_needs_no_imports_and_prints_no_warning(self):
        self.assertNotIn("stream", [kind for kind, content in self.first])
        self.assertEqual("execute_result", self.first[-1][0])
        self.assertIn("text/html", self.first[-1][1]["data"])

    def test_the_vector_api_is_there(self):
        self.assertEqual("true", self.value('ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()'))

    def test_a_long_solve_shows_progress_in_place_and_then_removes_it(self):
        outputs = self.outputs(self.client.execute("minimize(slow(50)).until(seconds(3)).run()"))
        kinds = [kind for kind, content in outputs]
        self.assertEqual(["display_data"] + ["update_display_data"] * (len(kinds) - 2) + ["execute_result"], kinds)
        self.assertGreater(len(kinds), 3)
        self.assertEqual(1, len({content["transient"]["display_id"] for kind, content in outputs[:-1]}))
        self.assertEqual("", outputs[-2][1]["data"]["text/plain"])

    def test_an_interrupt_keeps_the_best_point_and_cancels_the_queue(self):
        self.value("int reached = 0; reached")
        solve = self.client.execute(
            'for (int k = 0; k < 9; k++) { minimize(slow(50)).run(); System.out.println("flagged"); } reached = 1;')
        queued = self.client.execute("reached = 2;")
        kind, error = self.interrupt(solve, once="update_display_data")[-1]
        self.assertEqual("Interrupted", error["ename"])
        self.assertIn("lastResult() holds", error["evalue"])
        self.assertNotIn("still running", str(error["traceback"]))
        self.assertEqual([], self.outputs(queued))
        self.assertEqual("0 true true", self.value("""
            var kept = lastResult();
            var g = new double[2000];
            reached + " " + (kept.status() == Status.INTERRUPTED) + " "
                + (kept.value() == slow(0).evaluate(kept.x(), g) && kept.value() < slow(0).evaluate(new double[2000], g))"""))
        self.assertEqual("true", self.value(
            "minimize(slow(0)).from(kept).until(iterations(500)).run().value() < kept.value()"))

    def test_an_interrupt_frees_the_cores(self):
        solve = self.client.execute("""minimize(objective(1_000_000, (x, g) -> {
            double f = 0;
            for (int i = 0; i < x.length; i++) { g[i] = (i + 1.0) * (x[i] - 1); f += g[i] * (x[i] - 1) / 2; }
            return f; })).until(seconds(100)).run()""")
        self.assertEqual("Interrupted", self.interrupt(solve, once="display_data")[-1][1]["ename"])
        self.assertEqual("[]", self.value("""
            Thread.sleep(500);
            Thread.getAllStackTraces().entrySet().stream()
                .filter(e -> e.getKey() != Thread.currentThread() && e.getKey().getState() == Thread.State.RUNNABLE)
                .filter(e -> Arrays.toString(e.getValue()).matches(".*dev.secant.(run|linalg).*"))
                .map(e -> e.getKey().getName()).toList()"""))

    def test_the_next_cell_waits_for_a_very_slow_function(self):
        solve = self.client.execute("""
            var slowly = slow(3000);
            var calls = new java.util.concurrent.atomic.AtomicInteger();
            minimize(objective(slowly.size(), (x, g) -> {
              if (calls.incrementAndGet() == 2) System.out.println("inside the function");
              return slowly.evaluate(x, g);
            })).run()""")
        self.assertIn("next cell waits", self.interrupt(solve, once="stream")[-1][1]["evalue"])
        self.assertEqual("true", self.value("lastResult().status() == Status.INTERRUPTED"))

    def test_a_loop_that_ignores_interrupts_is_reported(self):
        self.value("var stop = new java.util.concurrent.atomic.AtomicBoolean(); 0")
        loop = self.client.execute('{ System.out.println("in"); while (!stop.get()) Thread.onSpinWait(); }')
        self.assertIn("still running", str(self.interrupt(loop, once="stream")[-1][1]["traceback"]))
        self.assertEqual("false", self.value("stop.getAndSet(true)"))

    def test_errors_are_reported_under_their_class_names(self):
        kind, error = self.outputs(self.client.execute("\nint broken = 1 / (int) Math.sin(0);"))[-1]
        self.assertEqual(("ArithmeticException", "/ by zero"), (error["ename"], error["evalue"]))
        self.assertRegex(error["traceback"][-1], r"^    at cell \d+, line 2$")

    def test_magics(self):
        folder = scratch.folder()
        (folder / "helper.jsh").write_text("int twice(int k) { return 2 * k; }")
        self.assertEqual("8", self.value(f'%load "{folder}/helper.jsh"\ntwice(4)'))
        (folder / "Extra.java").write_text("package extra; public class Extra { public static int n = 5; }")
        scratch.succeed(Path(scratch.JAVA).with_name("javac"), "-d", folder, folder / "Extra.java")
        self.assertEqual("5", self.value(f'%classpath "{folder}"\nextra.Extra.n'))


class Files(unittest.TestCase):
    def test_nbconvert_and_the_runner_agree(self):
        folder = scratch.folder()
        cells = ['System.out.print("é");\nvar best = minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();\nbest.x()',
                 'display("x^2", "text/latex");', "plot(best)"]
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells]), folder / "a.ipynb")
        scratch.succeed(scratch.JAVA, "-jar", scratch.PROJECT / "target/secant.jar", "run", "a.ipynb", cwd=folder)
        scratch.succeed(sys.executable, "-m", "nbconvert", "--to=notebook", "--execute", "--output=../b", "out/a.ipynb",
                        cwd=folder)
        ours, theirs = (nbformat.read(folder / name, 4) for name in ["out/a.ipynb", "b.ipynb"])
        self.assertIn("image/png", ours.cells[2].outputs[0].data)
        self.assertEqual([cell.outputs for cell in theirs.cells], [cell.outputs for cell in ours.cells])

    def test_committed_and_executed_notebooks_are_valid(self):
        files = [*scratch.PROJECT.glob("notebooks/*.ipynb"), *scratch.PROJECT.glob("target/pages/*.ipynb")]
        self.assertTrue(files)
        for file in files:
            with self.subTest(file.name):
                self.assertEqual([], list(nbformat.validator.iter_validate(nbformat.reads(file.read_text("utf-8"), 4))))

    def test_the_tour_runs_in_jupyter(self):
        tour = min(scratch.PROJECT.glob("notebooks/*.ipynb"))
        scratch.succeed(sys.executable, "-m", "nbconvert", "--to=notebook", "--execute",
                        f"--output-dir={scratch.folder()}", tour)
