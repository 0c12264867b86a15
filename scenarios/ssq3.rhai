// Leemis and Park's ssq3
// The single-server queue of their "Discrete-Event
// Simulation: A First Course", on the book's own random
// numbers. It counts jobs, and keeps no list of them.
const CLOSING = 20000;
let inside = 0;
let waiting = 0;
let busy = false;
let served = 0;
// One stream for gaps, and one for service times.
let x = [123456789, 123456789 * 22925 % 2147483647];
plan_arrival();

// The door closes, and the queue then drains.
fn plan_arrival() {
  let time = now() - 2 * ln(1 - random(0));
  if time <= CLOSING { at(time, arrive); }
}

fn arrive() {
  inside += 1;
  plan_arrival();
  if busy { waiting += 1; } else { serve(); }
}

fn serve() {
  busy = true;
  after(1 + random(1), depart);
}

fn depart() {
  inside -= 1;
  served += 1;
  busy = false;
  if waiting > 0 { waiting -= 1; serve(); }
}

// A number from 0 to 1, from the book's generator.
fn random(which) {
  x[which] = 48271 * x[which] % 2147483647;
  x[which] / 2147483647
}

// By Little's law, a mean count gives a mean time.
fn finish() {
  let gap = now() / served;
  print(`${served} jobs`);
  print(`Mean time inside ${fixed(mean("inside") * gap, 2)}`);
  print(`Mean delay ${fixed(mean("waiting") * gap, 2)}`);
  print(`Mean queue ${fixed(mean("waiting"), 2)}`);
  print(`Utilisation ${fixed(mean("busy"), 2)}`);
}
