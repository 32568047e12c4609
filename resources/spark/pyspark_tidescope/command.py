"""Runs one step of the `tidescope` command. src/core/spark/contract.ts describes what goes in and comes out."""

import json
import re
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any

CONTRACT = 1
STOP_SECONDS = 10

Json = dict[str, Any]


class TidescopeError(Exception):
    """The marks around the message let the app find it in Spark's stack traces."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)

    def __str__(self) -> str:
        return f"[tidescope {self.args[0]}] {self.args[1]} [/tidescope]"


def _failure(status: int, said: str) -> TidescopeError:
    node = f"Spark's node {socket.gethostname()}"
    code, *_ = *re.findall(r"^code: (.*)", said, re.MULTILINE), "server"
    errors = re.findall(r"^tidescope: (.*?)(?: See tidescope --help\.)?$", said, re.MULTILINE)
    losses = re.findall(r"^loss: (.*)", said, re.MULTILINE)
    if not errors and losses:
        return TidescopeError("corrupt", f"{losses[0]} A job on Spark fails rather than skip data.")
    if not errors:
        last = " ".join(said.split())[-500:]
        return TidescopeError("crashed", f"The tidescope command on {node} ended with status {status}. {last}".strip())
    message = errors[0]
    if code == "not-found" and re.match(r"Cannot (open|read) ", message):
        message += f" {node} must see it too: use HDFS, or a folder that every node mounts at the same path."
    elif code == "login":
        message += f" {node} takes the password from TIDESCOPE_PASSWORD in its own environment."
    return TidescopeError(code, message)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """The command ends by itself, and removes its drafts, when its input closes; so too if this process is killed."""
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            if pipe:
                pipe.close()
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextmanager
def running(step: str, command: str, flags: Sequence[str], operands: Sequence[str], task: Json) -> Iterator[IO[bytes]]:
    """Gives the step's output, which is to be read to its end. Output that is whole may still be a failure."""
    program = shutil.which("tidescope")
    if program is None:
        raise TidescopeError(
            "server",
            f"Spark's node {socket.gethostname()} has no tidescope command on its PATH; "
            "install Tidescope on the driver and on every worker.",
        )
    words = [program, command, f"--spark-step={step}", *flags, "--", *operands]
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)
        assert process.stdin and process.stdout

        def check() -> None:
            if process.wait() != 0:
                errors.seek(0)
                raise _failure(process.returncode, errors.read().decode(errors="replace")) from None

        try:
            with suppress(BrokenPipeError):
                process.stdin.write(json.dumps({**task, "contract": CONTRACT}).encode() + b"\n")
                process.stdin.flush()
            try:
                yield process.stdout
            except Exception:
                # Output that has broken off is only the symptom.
                if not process.stdout.read(1):
                    check()
                raise
            process.stdout.read()
            check()
        finally:
            _stop(process)


def ask(step: str, command: str, flags: Sequence[str], operands: Sequence[str], task: Json) -> Json:
    with running(step, command, flags, operands, task) as output:
        answer: Json = json.load(output)
    return answer
