"""How objects travel between the pool and a worker."""

import pickle
import socket
import sys
from collections.abc import Callable
from typing import IO, Any, cast

# A worker's first line. Until it has come, the other end may be any program.
GREETING = f"jbcore worker {sys.implementation.cache_tag} ".encode()


def file_of(connection: socket.socket) -> IO[bytes]:
    connection.settimeout(None)
    return cast(IO[bytes], connection.makefile("rwb"))


def send(file: IO[bytes], topic: str, content: object = None) -> None:
    """The topic and the sizes come first. Arrays follow as they are, without a copy."""
    arrays: list[pickle.PickleBuffer] = []
    main = pickle.dumps(content, 5, buffer_callback=arrays.append)
    parts = [memoryview(main), *(array.raw() for array in arrays)]
    pickle.dump((topic, [part.nbytes for part in parts]), file)
    for part in parts:
        file.write(part)
    file.flush()


def receive(file: IO[bytes], check: Callable[[str, int], None] | None = None) -> tuple[Any, Any]:
    """The next topic and content. `check` is told the topic and size before memory is taken."""
    topic, sizes = pickle.load(file)
    if check:
        check(topic, sum(sizes))
    parts = [file.read(size) for size in sizes]
    if list(map(len, parts)) != sizes:
        raise EOFError
    return topic, pickle.loads(parts[0], buffers=parts[1:])
