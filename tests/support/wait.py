import time


def wait_until(condition, timeout=20, message=None):
    """Polls until `condition()` gives something true, and returns that."""
    deadline = time.monotonic() + timeout
    pause = 0.002
    while not (value := condition()):
        assert time.monotonic() < deadline, message or f"still not so after {timeout} s"
        time.sleep(pause)
        pause = min(pause * 2, 0.05)
    return value
