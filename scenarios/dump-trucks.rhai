// The dump trucks
// Six trucks go round two loaders, a scale and a road.
// The times are those of the hand simulation in Banks's
// "Discrete-Event System Simulation". Try it on paper,
// and check yourself in the table of steps.
unit("min");
const LOADERS = 2;
const LOAD = [10, 5, 5, 10, 15, 10, 10];
const WEIGH = [12, 12, 12, 16, 12, 16];
const TRAVEL = [60, 100, 40, 40, 80];
let to_load = [2, 3, 4, 5, 6];
let loading = 0;
let to_weigh = [1];
let weighing = 0;
let used = #{ load: 0, weigh: 0, travel: 0 };
start_weighing();
start_loading();

fn start_loading() {
  while loading < LOADERS && to_load.len() > 0 {
    loading += 1;
    after(LOAD[used.load], loaded, to_load.shift());
    used.load += 1;
  }
  if used.load == LOAD.len() { stop(); }
}

fn start_weighing() {
  if weighing == 0 && to_weigh.len() > 0 {
    weighing = 1;
    after(WEIGH[used.weigh], weighed, to_weigh.shift());
    used.weigh += 1;
  }
}

fn loaded(truck) {
  loading -= 1;
  to_weigh.push(truck);
  start_weighing();
  start_loading();
}

fn weighed(truck) {
  weighing = 0;
  after(TRAVEL[used.travel], returned, truck);
  used.travel += 1;
  start_weighing();
}

fn returned(truck) {
  to_load.push(truck);
  start_loading();
}

fn finish() {
  let busy = fixed(mean("loading") * now(), 0);
  let all = fixed(LOADERS * now(), 0);
  print(`The loaders were busy for ${busy} of ${all} min`);
}
