"""Runs a command and prints its output, wall time and peak resident memory as JSON: measure.py COMMAND..."""
import json
import resource
import subprocess
import sys
import time

start = time.perf_counter()
done = subprocess.run(sys.argv[1:], capture_output=True, encoding='utf-8')
seconds = time.perf_counter() - start
if done.returncode:
    sys.exit(done.stderr[-2000:])
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == 'darwin' else 1024)
json.dump({'seconds': seconds, 'bytes': peak, 'output': done.stdout}, sys.stdout)
