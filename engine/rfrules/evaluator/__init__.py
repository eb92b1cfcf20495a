"""Arrays in, verdicts out. It does no I/O and reads no clock.

The verdict is decided in `verdicts`. Other packages import only from `public` and `outcomes`.
"""
