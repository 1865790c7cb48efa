"""A run has a thread of its own. The caller's waits, so it can take Ctrl-C, give warnings and show progress."""
import queue
import sys
import threading
from functools import partial
from typing import Callable, Optional, Union

from ._errors import warn
from ._library import NOTICE, PROGRESS, Handle
from ._result import Interrupted, Result

Progress = Union[bool, Callable[[float, float], object], None]


def print_progress(seconds: float, value: float) -> None:
    print(f"\r{seconds:.1f} s, best so far {value:.10g} ", end="", file=sys.stderr, flush=True)


class Run:
    def __init__(self, work: Callable[[Handle], Result], progress: Progress) -> None:
        self.handle: Optional[Handle] = Handle()
        self.show = progress if callable(progress) else print_progress if progress else None
        self.events: "queue.SimpleQueue[Optional[Callable[[], object]]]" = queue.SimpleQueue()  # None is the last
        self.outcome: Union[Result, BaseException, None] = None
        self.thread = threading.Thread(target=self.work, args=(work, self.handle), name="placard", daemon=True)

    def work(self, work: Callable[[Handle], Result], handle: Handle) -> None:
        on_notice = NOTICE(lambda user, message: self.events.put(partial(warn, message.decode(errors="replace"))))
        on_progress = PROGRESS(lambda user, seconds, value: self.events.put(partial(self.show, seconds, value)) if self.show else None)
        handle.ask("on_notice", on_notice, None)
        handle.ask("on_progress", on_progress, None)
        try:
            self.outcome = work(handle)
        except BaseException as error:
            self.outcome = error
        self.handle = None
        self.events.put(None)

    def relay(self) -> None:
        """The wait is in short steps, since a signal that reaches another thread does not end it."""
        while True:
            try:
                event = self.events.get(timeout=0.05)
            except queue.Empty:
                continue
            if event is None:
                return
            event()

    def stop(self) -> None:
        handle = self.handle
        if handle:
            handle.ask("request_stop")
        self.thread.join()

    def complete(self) -> Result:
        self.thread.start()
        try:
            self.relay()
        except BaseException as error:
            self.stop()
            if isinstance(error, KeyboardInterrupt) and isinstance(self.outcome, Result):
                raise Interrupted(self.outcome) from None
            raise
        finally:
            if self.show is print_progress:
                print(file=sys.stderr)
        self.thread.join()
        if isinstance(self.outcome, BaseException):
            raise self.outcome
        assert self.outcome
        return self.outcome
