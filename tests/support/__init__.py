"""The harness for black-box tests, which drive the real binaries."""

from .build import BUILD, ROOT, assert_no_sanitizer_report, environment
from .client import Client, Reply
from .raw import RawConnection
from .server import Server
from .term import Term, read_csv, run
from .wait import wait_until

__all__ = ["BUILD", "ROOT", "Client", "RawConnection", "Reply", "Server", "Term",
           "assert_no_sanitizer_report", "environment", "read_csv", "run", "wait_until"]
