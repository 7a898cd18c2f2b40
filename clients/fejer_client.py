"""Connects a Python solver to fejer, over protocol 1. It needs Python 3.8 or later, and uses NumPy if that is there.

    from fejer_client import serve

    def solve(task, harness):
        ...
        harness.iterate(x)
        return "feasible"  # or "budget" or "gave-up"

    serve(solve, name="mine", promises="feasible")

The reference is docs/protocol.md in the fejer package.
"""

import json
import math
import numbers
import os
import sys
import traceback

try:
    import numpy
except ImportError:
    numpy = None

__all__ = ["serve"]

_TRACEBACK_FRAMES = 5
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
# An array made from whole numbers would be an integer array, and would truncate whatever is stored in it.
_decode = json.JSONDecoder(parse_int=float).decode


class Record(dict):
    """A JSON object whose fields can be read as attributes too: task.f[0].set.kind."""

    def __getattr__(self, name):
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no field {name!r}, only {', '.join(self)}") from None

    __setattr__ = dict.__setitem__


class _Closed(BaseException):
    """The harness has gone. It is no Exception, so that a solver's own handlers let it through."""


class _NotFinite(BaseException):
    """Ends the case here, where the line that sent the number is known, and spares the harness a restart."""

    def __init__(self, message):
        faults = (
            f"{name}[{i}] is {json.dumps(entry)}" if isinstance(value, list) else f"{name} is {json.dumps(entry)}"
            for name, value in message.items()
            for i, entry in enumerate(value if isinstance(value, list) else [value])
            if isinstance(entry, float) and not math.isfinite(entry)
        )
        super().__init__(f"{message['type']}: {next(faults)}, where a finite number is needed")


class _Channel:
    """Takes over standard input and output, so that nothing the solver prints or reads, even from C, touches them."""

    def __init__(self):
        self._input = os.fdopen(os.dup(0), "rb")
        self._output = os.dup(1)
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        sys.stdout.flush()
        sys.stdout = sys.stderr
        # Ends whatever was printed earlier without a line break.
        self._write(b"\n")

    def _write(self, data):
        try:
            while data:
                data = data[os.write(self._output, data) :]
        except BrokenPipeError:
            raise _Closed from None

    def send(self, message):
        try:
            line = _encode(message)
        except ValueError:
            raise _NotFinite(message) from None
        self._write((line + "\n").encode())

    def receive(self):
        line = self._input.readline()
        if not line:
            raise _Closed
        return _decode(line.decode())


def _vector(entries, null=math.nan):
    entries = [null if entry is None else entry for entry in entries]
    return entries if numpy is None else numpy.array(entries, dtype=float)


def _matrix(rows, width):
    if numpy is None:
        return [_vector(row) for row in rows]
    return numpy.array(rows, dtype=float).reshape(len(rows), width)


def _from_json(data, key=None):
    if isinstance(data, dict):
        return Record((name, _from_json(value, name)) for name, value in data.items())
    if key in ("iterations", "seed", "s"):
        return int(data)
    if not isinstance(data, list):
        return data
    if not data or isinstance(data[0], (dict, str)):
        return [_from_json(item) for item in data]
    if isinstance(data[0], list):
        return _matrix(data, len(data[0]))
    return _vector(data, {"lower": -math.inf, "upper": math.inf}.get(key, math.nan))


def _plain(data):
    """A copy made of lists and dicts, which == can compare."""
    if isinstance(data, dict):
        return {name: _plain(value) for name, value in data.items()}
    if isinstance(data, list):
        return [_plain(item) for item in data]
    return data.tolist() if hasattr(data, "tolist") else data


def _numbers(given, name):
    """A scalar, a sequence, a row or a column, as a flat list of Python numbers."""
    shape = getattr(given, "shape", None)
    if shape is not None and sum(size > 1 for size in shape) > 1:
        raise ValueError(f"{name} must be a vector, but its shape is {tuple(shape)}")
    if hasattr(given, "tolist"):
        given = given.tolist()
    if isinstance(given, (float, int)):
        return [given]
    if isinstance(given, numbers.Number):
        if isinstance(given, complex):
            raise TypeError(f"{name} holds the complex number {given}")
        return [float(given)]
    if isinstance(given, str) or not hasattr(given, "__iter__"):
        raise TypeError(f"{name} must hold numbers, got {given!r}")
    flat = []
    for entry in given:
        if type(entry) is float:
            flat.append(entry)
        else:
            flat.extend(_numbers(entry, name))
    return flat


def _scalar(given, name):
    entries = _numbers(given, name)
    if len(entries) != 1:
        raise ValueError(f"{name} must be one number, got {len(entries)}")
    return entries[0]


class Harness:
    """The harness's side of one case. Indices start at 0."""

    def __init__(self, channel, instance):
        self._channel = channel
        self._instance = instance

    def _ask(self, request):
        self._channel.send(request)
        return self._channel.receive()

    def evaluate(self, side, at, indices=None):
        """(values, normals) of the "f" at x, or of the "g" at y = Ax, with one unit normal a row."""
        request = {"type": "evaluate", "side": side, "at": _numbers(at, "at")}
        if indices is not None:
            request["indices"] = _numbers(indices, "indices")
        reply = self._ask(request)
        return _vector(reply["values"]), _matrix(reply["normals"], len(request["at"]))

    def project(self, onto, at, index=None):
        """The nearest point in "X", or in the set of constraint `index` of "f" or "g"."""
        request = {"type": "project", "onto": onto, "at": _numbers(at, "at")}
        if index is not None:
            request["index"] = _scalar(index, "index")
        return _vector(self._ask(request)["point"])

    def iterate(self, x, *, stepsize=None, I=None, J=None, mu=None, nu=None):
        """Reports the next of x_2, x_3, ..., and any choices of the step that led to it."""
        message = {"type": "iterate", "x": _numbers(x, "x")}
        if stepsize is not None:
            message["stepsize"] = _scalar(stepsize, "stepsize")
        for name, value in (("I", I), ("J", J), ("mu", mu), ("nu", nu)):
            if value is not None:
                message[name] = _numbers(value, name)
        self._channel.send(message)

    def inequalities(self):
        """(G, b, lower, upper): a linear case as Gx <= b within bounds. Gx - b is the values of f, then of g."""
        A, X = self._instance["A"], self._instance["X"]
        n = len(A[0])
        needs_linear = 'inequalities() needs a linear case: pass accepts="linear" to serve()'
        if X["kind"] not in ("space", "box"):
            raise ValueError(needs_linear)
        rows, offsets = [], []
        for side in "fg":
            for constraint in self._instance[side]:
                if constraint.get("set", {}).get("kind") != "halfspace" or "profile" in constraint:
                    raise ValueError(needs_linear)
                row = constraint["set"]["normal"]
                length = math.hypot(*row)
                if side == "g":
                    row = [math.fsum(a * b for a, b in zip(row, column)) for column in zip(*A)]
                rows.append([entry / length for entry in row])
                offsets.append(constraint["set"]["offset"] / length)
        lower, upper = X.get("lower", [None] * n), X.get("upper", [None] * n)
        return _matrix(rows, n), _vector(offsets), _vector(lower, -math.inf), _vector(upper, math.inf)


def _traceback_tail(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    return "".join(traceback.format_list(frames[-_TRACEBACK_FRAMES:]))


def _run_case(solve, channel, case):
    """The message that ends the case."""
    fields = {**case["instance"], **case}
    del fields["type"], fields["instance"]
    task = _from_json(fields)
    if task.control.kind == "most-violated":
        task.control.setdefault("alpha", 1.0)
    lent = {name: (task[name], _plain(task[name])) for name in ("start", "A", "X", "f", "g")}
    try:
        status = solve(task, Harness(channel, case["instance"]))
        if not isinstance(status, str):
            raise TypeError(f'solve must return "feasible", "budget" or "gave-up", got {status!r:.80}')
    except _NotFinite as error:
        return {"type": "error", "kind": "malformed", "message": str(error), "output": _traceback_tail(error)}
    except (Exception, SystemExit) as error:
        summary = "".join(traceback.format_exception_only(type(error), error)).strip()
        return {"type": "error", "message": f"it raised {summary}", "output": _traceback_tail(error)}
    for name, (now, before) in lent.items():
        if _plain(now) != before:
            return {"type": "error", "kind": "mutation", "message": f"it overwrote the caller's {name}"}
    return {"type": "done", "status": status}


def serve(solve, *, promises, name=None, accepts="any", controls=None, precision="double"):
    """Calls solve(task, harness) on each case that fejer sends, and returns when there are no more.

    promises   "feasible", "fejer" or "algorithm-3.1"
    accepts    "any", "sets" or "linear"
    controls   for "algorithm-3.1": those that it implements, all five by default
    precision  "double" or "single"
    """
    script = os.path.basename(sys.argv[0])
    if os.isatty(0):
        sys.exit(f'This program is run by fejer: npx fejer check --solver-cmd "python3 {sys.argv[0]}"')
    hello = {"type": "hello", "protocol": 1, "name": name or script, "promises": promises}
    hello.update(accepts=accepts, precision=precision)
    if controls is not None:
        hello["controls"] = [controls] if isinstance(controls, str) else list(controls)
    try:
        channel = _Channel()
        channel.send(hello)
        while True:
            ending = _run_case(solve, channel, channel.receive())
            # What it printed belongs to this case's report.
            sys.stderr.flush()
            channel.send(ending)
    except _Closed:
        pass
