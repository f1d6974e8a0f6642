"""Heavy work, done in watched processes so that it can neither exhaust nor hold up this one.

A `Task` goes to the `Pool`, waits for a slot in a `Lane`, and runs in a worker process. Its `Job`
tells how far it has come. The work itself needs to know only `reporting`.
"""
