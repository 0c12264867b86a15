"""The open network of scenarios/open-network.json in SimPy. It prints the mean time inside."""

import random
import sys
from collections.abc import Generator

import simpy

Process = Generator[simpy.Event, None, None]
MEANS = {"Input": 0.05, "Processor": 0.04, "Printer": 0.03, "Disk": 0.06}
world = simpy.Environment()
servers = {name: simpy.Resource(world) for name in MEANS}
stays: list[float] = []


def after(station: str) -> str | None:
    if station == "Processor":
        return "Printer" if random.random() < 0.5 else "Disk"
    return None if station == "Disk" and random.random() >= 0.6 else "Processor"


def job() -> Process:
    arrived = world.now
    station: str | None = "Input"
    while station:
        with servers[station].request() as turn:
            yield turn
            yield world.timeout(random.expovariate(1 / MEANS[station]))
        station = after(station)
    stays.append(world.now - arrived)


def users() -> Process:
    while True:
        yield world.timeout(random.expovariate(4))
        world.process(job())


random.seed(1)
world.process(users())
world.run(float(sys.argv[1]))
print(sum(stays) / len(stays))
