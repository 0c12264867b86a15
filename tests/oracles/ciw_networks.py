"""Makes up networks that no formula covers, and prints what Ciw measures on each, as JSON lines."""

import json
import random
import statistics

import ciw

RUNS, WARM_UP, DURATION = 30, 200, 3200


def times(draw: random.Random, mean: float) -> tuple[str, ciw.dists.Distribution]:
    mean = round(mean, 2)
    return draw.choice([
        (f"exponential({mean})", ciw.dists.Exponential(1 / mean)),
        (f"uniform(0, {2 * mean})", ciw.dists.Uniform(0, 2 * mean)),
        (f"erlang(3, {mean})", ciw.dists.Erlang(3 / mean, 3)),
        (f"triangular(0, {mean}, {2 * mean})", ciw.dists.Triangular(0, mean, 2 * mean)),
    ])


def make(seed: int, features: list[str]) -> tuple[dict, ciw.network.Network]:
    """Routes lead only onward, so that blocking cannot end in deadlock."""
    draw = random.Random(seed)
    count = draw.randint(2, 4)
    classes = ["urgent", "usual"] if "priority" in features else ["usual"]
    gaps = [times(draw, len(classes)) for _ in classes]
    routes = [[0.0] * count for _ in range(count)]
    stations, services, patiences, places = [], [], [], []
    for place in range(count):
        servers = draw.randint(1, 3)
        load = 0.9 if "patience" in features else 0.55 if "blocking" in features else 0.7
        service, patience = times(draw, load * servers), times(draw, 2)
        station = {"id": f"S{place}", "servers": servers, "service": service[0], "to": {}}
        for later, share in zip(range(place + 1, count), [draw.choice([0.6, 0.7]), 0.3]):
            routes[place][later] = station["to"][f"S{later}"] = share
        room = draw.randint(0, 2) if "blocking" in features and place > 0 else float("inf")
        if room < 3:
            station |= {"capacity": servers + room, "whenFull": "wait"}
        if "patience" in features:
            station["patience"] = patience[0]
        if "priority" in features:
            station["order"] = "priority"
        stations.append(station)
        services.append(service[1])
        patiences.append(patience[1] if "patience" in features else None)
        places.append(room)
    sources = [
        {"id": name, "gaps": gap[0], "priority": rank, "to": "S0"}
        for rank, (name, gap) in enumerate(zip(classes, gaps))
    ]
    network = ciw.create_network(
        arrival_distributions={name: [gap[1]] + [None] * (count - 1) for name, gap in zip(classes, gaps)},
        service_distributions={name: services for name in classes},
        reneging_time_distributions={name: patiences for name in classes},
        routing={name: routes for name in classes},
        priority_classes={name: rank for rank, name in enumerate(classes)},
        number_of_servers=[station["servers"] for station in stations],
        queue_capacities=places,
    )
    return {"duration": DURATION, "sources": sources, "stations": stations}, network


def measure(network: ciw.network.Network, seed: int) -> dict[str, float]:
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(DURATION)
    records = [it for it in simulation.get_all_records() if it.exit_date > WARM_UP]
    found, span = {}, DURATION - WARM_UP
    for place in range(network.number_of_nodes):
        own = [it for it in records if it.node == place + 1]
        served = [it for it in own if it.record_type == "service"]
        servers = network.service_centres[place].number_of_servers
        found |= {
            f"stations.S{place}.meanWait": statistics.fmean(it.waiting_time for it in served),
            f"stations.S{place}.throughput": len(served) / span,
            f"stations.S{place}.gaveUp": len(own) - len(served),
            f"stations.S{place}.utilisation": sum(it.service_time + it.time_blocked for it in served) / span / servers,
        }
    gone = [it.data_records for it in simulation.nodes[-1].all_individuals]
    for name in network.customer_class_names:
        own = [it for it in gone if it[-1].customer_class == name and it[-1].record_type == "service"]
        stays = (it[-1].exit_date - it[0].arrival_date for it in own if it[-1].exit_date > WARM_UP)
        found[f"sources.{name}.meanTime"] = statistics.fmean(stays)
    return found


KINDS = [["priority"], ["patience"], ["blocking"], ["priority", "patience"], ["priority", "blocking"], ["patience", "blocking"]]
for case, features in enumerate(KINDS * 2):
    queues, network = make(case, features)
    runs = [measure(network, run) for run in range(RUNS)]
    columns = {key: [run[key] for run in runs] for key in runs[0]}
    means = {key: [round(statistics.fmean(it), 6), round(statistics.stdev(it) / RUNS**0.5, 6)] for key, it in columns.items()}
    print(json.dumps({"queues": queues, "warmUp": WARM_UP, "meansAndErrors": means}))
