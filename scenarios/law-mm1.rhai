// Law's M/M/1 queue
// The first model of Law's "Simulation Modeling and
// Analysis". With the book's own random numbers, it
// prints the book's figures. The seed changes nothing.
unit("min");
const MEAN_GAP = 1.0;
const MEAN_SERVICE = 0.5;
const CUSTOMERS = 1000;
let queue = []; // arrival times
let busy = false;
let z = 1973272912; // the generator's state
after(draw(MEAN_GAP), arrive);

fn arrive() {
  after(draw(MEAN_GAP), arrive);
  if busy { queue.push(now()); } else { serve(now()); }
}

fn depart() {
  busy = false;
  if queue.len() > 0 { serve(queue.shift()); }
}

fn serve(arrived) {
  observe("delay", now() - arrived);
  busy = true;
  after(draw(MEAN_SERVICE), depart);
  if count("delay") == CUSTOMERS { stop(); }
}

// An exponential time, from Law's generator.
fn draw(average) {
  z = 630360016 * z % 2147483647;
  let u = ((z >> 7) | 1) / 16777216;
  -average * ln(u)
}

fn finish() {
  print(`Mean delay ${fixed(mean("delay"), 3)} min`);
  print(`Mean queue ${fixed(mean("queue"), 3)}`);
  print(`Utilisation ${fixed(mean("busy"), 3)}`);
  print(`Ended at ${fixed(now(), 3)} min`);
}
