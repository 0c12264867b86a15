// My model
// Change anything here, and press Step.
unit("min");

// Parameters: numbers that stay the same during a run.
const MEAN_GAP = 2.0;

// The state: what events change.
let arrivals = 0;

// The first events.
after(exponential(MEAN_GAP), arrive);
at(60, close);

// An event routine changes the state,
// and schedules what follows from it.
// It measures with observe("name", value).
fn arrive() {
  arrivals += 1;
  after(exponential(MEAN_GAP), arrive);
}

fn close() {
  stop();
}
