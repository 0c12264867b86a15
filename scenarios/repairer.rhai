// Machines and a repairer
// A machine runs until it fails, and then waits its turn.
unit("h");
const MACHINES = 5;
const MEAN_LIFE = 20.0;
const MEAN_REPAIR = 2.0;
let running = MACHINES;
let broken = []; // the first is being repaired
for machine in 1..=MACHINES {
  after(exponential(MEAN_LIFE), fail, machine);
}
at(2000, close);

// An event can carry values: here, which machine it is.
fn fail(machine) {
  running -= 1;
  broken.push(#{ machine: machine, since: now() });
  if broken.len() == 1 { begin_repair(); }
}

fn begin_repair() {
  after(exponential(MEAN_REPAIR), mended);
}

fn mended() {
  let job = broken.shift();
  observe("downtime", now() - job.since);
  running += 1;
  after(exponential(MEAN_LIFE), fail, job.machine);
  if broken.len() > 0 { begin_repair(); }
}

fn close() { stop(); }
