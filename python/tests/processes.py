"""Runs a test's code in a forked process."""

import os
import signal
import traceback
import warnings

PATIENCE_SECONDS = 120


class Child:
    def __init__(self, pid):
        self.pid = pid

    def join(self):
        """Fails if the child raised or hung."""
        assert os.waitpid(self.pid, 0)[1] == 0

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)
        os.waitpid(self.pid, 0)


def in_child(work, *arguments):
    with warnings.catch_warnings():
        # Python warns of forking with threads, which is what is tested.
        warnings.simplefilter("ignore", DeprecationWarning)
        if pid := os.fork():
            return Child(pid)
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(PATIENCE_SECONDS)
        work(*arguments)
        os._exit(0)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)
