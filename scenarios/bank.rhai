// A bank with one teller
unit("min");
const MEAN_GAP = 1.0;
const MEAN_SERVICE = 0.8;
let line = []; // when each one who waits came in
let busy = 0;
after(exponential(MEAN_GAP), arrive);
at(480, close);

fn arrive() {
  after(exponential(MEAN_GAP), arrive);
  line.push(now());
  if busy == 0 { serve(); }
}

// Not an event: both routines call it.
fn serve() {
  observe("wait", now() - line.shift());
  busy = 1;
  after(exponential(MEAN_SERVICE), depart);
}

fn depart() {
  busy = 0;
  if line.len() > 0 { serve(); }
}

fn close() { stop(); }
