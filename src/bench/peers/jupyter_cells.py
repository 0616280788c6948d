"""Starts the kernel `secant`, leaves it idle, then runs cells and times them.

Arguments: the idle seconds, and the cells, each of which prints one number. The last line has the
resident megabytes before the first cell, those numbers, and each cell's seconds from request to idle.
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
    megabytes = int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024
    messages, seconds = [], []
    for cell in cells:
        began = time.perf_counter()
        reply = client.execute_interactive(cell, output_hook=messages.append, timeout=120)["content"]
        seconds.append(time.perf_counter() - began)
        if reply["status"] != "ok":
            sys.exit("\n".join(reply["traceback"]))
    printed = "".join(message["content"]["text"] for message in messages if message["msg_type"] == "stream")
    print(megabytes, *printed.split(), *seconds)
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
    del client  # Its finaliser logs, which fails once Python is shutting down.
