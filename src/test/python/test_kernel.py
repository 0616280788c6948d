"""The registered kernel, under real Jupyter."""
import json
import os
import queue
import sys
import time
import unittest
from pathlib import Path
from unittest import mock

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
    supported_history_operations = ("tail", "range", "search")
    code_history_pattern = "6 ? *"


class Idle(unittest.TestCase):
    @unittest.skipUnless(sys.platform == "linux", "reads /proc")
    def test_the_warm_up_leaves_no_trace_and_ends(self):
        manager, client = start_new_kernel(kernel_name="secant", startup_timeout=120)
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(client.stop_channels)
        process = Path(f"/proc/{manager.provisioner.pid}")

        def cell(code):
            outputs = []
            client.execute_interactive(code, output_hook=outputs.append, timeout=120)
            return [message["content"] for message in outputs if message["msg_type"] not in ("status", "execute_input")]

        def ticks_in(seconds):
            def ticks():
                return sum(map(int, (process / "stat").read_text().split()[13:15]))
            before = ticks()
            time.sleep(seconds)
            return ticks() - before

        warming = 'Thread.getAllStackTraces().keySet().stream().anyMatch(t -> t.getName().equals("secant-idle"))'
        time.sleep(4)
        self.assertIn("no result", cell("lastResult()")[0]["evalue"])
        cell("var mine = minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();")
        self.assertEqual("true", cell(warming)[0]["data"]["text/plain"])
        self.assertTrue(any(ticks_in(2) <= 10 for _ in range(150)))
        self.assertRaises(queue.Empty, client.get_iopub_msg, timeout=0.1)
        self.assertEqual("true", cell(f"lastResult() == mine && !{warming}")[0]["data"]["text/plain"])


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

    def reply(self, request):
        while (message := self.client.get_shell_msg(timeout=120))["parent_header"]["msg_id"] != request:
            pass
        return message["content"]

    def test_printed_text_comes_in_batches_and_in_order(self):
        outputs = self.outputs(self.client.execute("""
            for (int i = 0; i < 1000; i++) System.out.printf("%d %s%n", i, "é");
            display("between");
            for (int i = 0; i < 1000; i++) { System.out.print("o"); System.err.print("e"); }
            System.out.write('!');
            42"""))
        self.assertLess(len(outputs), 200)
        at = [kind for kind, content in outputs].index("display_data")
        self.assertEqual("".join(f"{i} é\n" for i in range(1000)), "".join(c["text"] for kind, c in outputs[:at]))
        for name, text in [("stdout", "o" * 1000 + "!"), ("stderr", "e" * 1000)]:
            self.assertEqual(text, "".join(c["text"] for kind, c in outputs[at + 1:-1] if c["name"] == name))
        self.assertEqual("42", outputs[-1][1]["data"]["text/plain"])

    def test_a_prompt_comes_before_the_request_for_input(self):
        request = self.client.execute('{ System.out.print("name?"); System.in.read(); }', allow_stdin=True)
        asked = self.client.get_stdin_msg(timeout=120)
        self.client.input("x")
        self.assertEqual([("stream", {"name": "stdout", "text": "name?"})], self.outputs(request))
        self.assertEqual("input_request", asked["msg_type"])

    def test_a_silent_request_runs_without_output_count_or_history(self):
        count = self.reply(self.client.execute("1"))["execution_count"]
        request = self.client.execute('int quiet = 5; System.out.print("a"); display(2); 3', silent=True,
                                      user_expressions={"good": "quiet + 1", "bad": "1 / 0"})
        self.assertEqual([], self.outputs(request))
        values = self.reply(request)["user_expressions"]
        self.assertEqual(("ok", "6"), (values["good"]["status"], values["good"]["data"]["text/plain"]))
        self.assertEqual(("error", "ArithmeticException"), (values["bad"]["status"], values["bad"]["ename"]))
        self.assertEqual(count + 1, self.reply(self.client.execute("quiet"))["execution_count"])
        history = self.reply(self.client.history(hist_access_type="tail", n=2, output=True))["history"]
        self.assertEqual([[1, count, ["1", "1"]], [1, count + 1, ["quiet", "5"]]], history)

    def test_shift_tab_shows_the_javadoc(self):
        self.assertIn("Sets the size", self.reply(self.client.inspect("plot().size("))["data"]["text/plain"])

    def test_the_kernel_outlives_an_error_of_the_compiler(self):
        long_sum = "double term = 1; term" + " + term" * 20000
        self.assertEqual("StackOverflowError", self.outputs(self.client.execute(long_sum))[-1][1]["ename"])
        self.assertIn("status", self.reply(self.client.complete(long_sum + " + te")))
        self.assertEqual("2.0", self.value("term + term"))

    def test_magics(self):
        folder = scratch.folder()
        (folder / "helper.jsh").write_text("int twice(int k) { return 2 * k; }")
        self.assertEqual("8", self.value(f'%load "{folder}/helper.jsh"\ntwice(4)'))
        (folder / "Extra.java").write_text("package extra; public class Extra { public static int n = 5; }")
        scratch.succeed(Path(scratch.JAVA).with_name("javac"), "-d", folder, folder / "Extra.java")
        self.assertEqual("5", self.value(f'%classpath "{folder}"\nextra.Extra.n'))


class Process(unittest.TestCase):
    def test_the_kernel_outlives_a_heap_that_its_variables_fill(self):
        with mock.patch.dict(os.environ, JAVA_TOOL_OPTIONS="-Xmx256m"):
            manager, client = start_new_kernel(kernel_name="secant", startup_timeout=120)
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(client.stop_channels)

        def execute(code):
            return client.execute(code, reply=True, timeout=120)["content"]

        execute("var hoard = new LinkedList<long[]>();")
        for _ in range(2):
            self.assertEqual("OutOfMemoryError", execute("while (true) hoard.add(new long[100]);")["ename"])
            self.assertEqual("ok", execute("hoard.size()")["status"])
        self.assertEqual("ok", execute("hoard = null;")["status"])
        self.assertEqual("ok", execute("new long[10_000_000].length")["status"])

    def test_the_ipc_transport_is_refused_by_name(self):
        connection = scratch.folder() / "connection.json"
        connection.write_text(json.dumps({"transport": "ipc", "ip": str(connection.parent / "socket")}))
        command = json.loads(Path(os.environ["JUPYTER_PATH"], "kernels/secant/kernel.json").read_text("utf-8"))["argv"]
        done = scratch.run(*command[:-1], connection)
        self.assertEqual(1, done.returncode)
        self.assertIn("cannot use the transport ipc", done.stderr)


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

    def test_a_fit_keeps_its_estimates_in_a_latex_export(self):
        folder = scratch.folder()
        cell = 'fit("y = a*t", Map.of("t", new double[] {1, 2, 3}, "y", new double[] {2.25, 4.5, 6.75})).run()'
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell)]), folder / "a.ipynb")
        scratch.succeed(scratch.JAVA, "-jar", scratch.PROJECT / "target/secant.jar", "run", "a.ipynb", cwd=folder)
        export = scratch.succeed(sys.executable, "-m", "nbconvert", "--to=latex", "--stdout", "out/a.ipynb", cwd=folder)
        self.assertIn(r"\text{a} & \text{2.25}", export.stdout)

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
