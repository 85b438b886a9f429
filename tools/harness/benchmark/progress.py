"""A progress bar on standard error."""

import sys
import time

WIDTH = 30


class Progress:
    def __init__(self, steps: int) -> None:
        self.steps, self.done, self.start = steps, 0, time.monotonic()

    def begin(self, label: str) -> None:
        """Shows that the next step has begun: in place on a terminal, else on a line of its own."""
        bar = ("#" * (WIDTH * self.done // self.steps)).ljust(WIDTH, "-")
        minutes, seconds = divmod(int(time.monotonic() - self.start), 60)
        line = f"[{bar}] {self.done}/{self.steps} {minutes}:{seconds:02} {label}"
        print(f"\r\033[K{line}" if sys.stderr.isatty() else f"{line}\n", end="", file=sys.stderr)
        sys.stderr.flush()
        self.done += 1

    def clear(self) -> None:
        if sys.stderr.isatty():
            print("\r\033[K", end="", file=sys.stderr, flush=True)
