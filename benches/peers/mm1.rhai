// M/M/1 at a load of 0.8, as mm1.py has it.
const CUSTOMERS = 500000;
let line = [];
let busy = false;
let left = CUSTOMERS;
after(exponential(1.0), arrive);

fn arrive() {
  left -= 1;
  if left > 0 { after(exponential(1.0), arrive); }
  line.push(now());
  if !busy { serve(); }
}

fn serve() {
  observe("wait", now() - line.shift());
  busy = true;
  after(exponential(0.8), depart);
}

fn depart() {
  busy = false;
  if line.len() > 0 { serve(); }
}

fn finish() { print(`${count("wait")} ${mean("wait")}`); }
