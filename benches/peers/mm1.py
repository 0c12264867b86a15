"""M/M/1 at a load of 0.8 in SimPy: a process for each customer, and a resource for the server."""

import random
from collections.abc import Generator

import simpy

CUSTOMERS = 500_000
Process = Generator[simpy.Event, None, None]
world = simpy.Environment()
server = simpy.Resource(world)
waits: list[float] = []


def customer() -> Process:
    arrived = world.now
    with server.request() as turn:
        yield turn
        waits.append(world.now - arrived)
        yield world.timeout(random.expovariate(1 / 0.8))


def door() -> Process:
    for _ in range(CUSTOMERS):
        yield world.timeout(random.expovariate(1.0))
        world.process(customer())


random.seed(1)
world.process(door())
world.run()
print(len(waits), sum(waits) / len(waits))
