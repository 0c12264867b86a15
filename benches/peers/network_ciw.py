"""The open network of scenarios/open-network.json in Ciw. It prints the mean time inside."""

import sys

import ciw
from ciw.simulation import Simulation

network = ciw.create_network(
    arrival_distributions=[ciw.dists.Exponential(4), None, None, None],
    service_distributions=[ciw.dists.Exponential(1 / mean) for mean in (0.05, 0.04, 0.03, 0.06)],
    routing=[[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.5, 0.5], [0.0, 1.0, 0.0, 0.0], [0.0, 0.6, 0.0, 0.0]],
    number_of_servers=[1, 1, 1, 1],
)
ciw.seed(1)
simulation = Simulation(network)
simulation.simulate_until_max_time(float(sys.argv[1]))
visits = [job.data_records for job in simulation.nodes[-1].all_individuals]
print(sum(own[-1].exit_date - own[0].arrival_date for own in visits) / len(visits))
