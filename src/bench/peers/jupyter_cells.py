"""Starts the kernel `secant`, leaves it idle, then runs cells and prints the seconds of each.

Arguments: the idle seconds, and the cells. A time runs from the request to the kernel's next idle
status. The last line has the resident megabytes before the first cell, and then the times.
"""
import re
import subprocess
import sys
import time
from pathlib import Path

from jupyter_client.manager import start_new_kernel

idle, cells = float(sys.argv[1]), sys.argv[2:]
manager, client = start_new_kernel(kernel_name="secant", startup_timeout=120, stderr=subprocess.DEVNULL)
try:
    time.sleep(idle)
    status = Path(f"/proc/{manager.provisioner.pid}/status").read_text()
    numbers = [int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024]
    for cell in cells:
        began = time.perf_counter()
        reply = client.execute_interactive(cell, output_hook=lambda message: None, timeout=120)["content"]
        numbers.append(time.perf_counter() - began)
        if reply["status"] != "ok":
            sys.exit("\n".join(reply["traceback"]))
    print(*numbers)
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
    del client  # Its finaliser logs, which fails once Python is shutting down.
