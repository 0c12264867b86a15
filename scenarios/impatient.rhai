// Impatient customers
// Whoever must wait schedules their own giving up.
// If their turn comes first, that event is cancelled.
unit("min");
const MEAN_GAP = 1.0;
const MEAN_SERVICE = 1.2;
let line = [];
let busy = false;
let arrivals = 0;
after(exponential(MEAN_GAP), arrive);
at(480, close);

fn arrive() {
  after(exponential(MEAN_GAP), arrive);
  arrivals += 1;
  if busy {
    // The handle is the way back to that event.
    let timer = after(uniform(1, 4), give_up, arrivals);
    line.push(#{ id: arrivals, timer: timer });
  } else {
    serve();
  }
}

fn serve() {
  busy = true;
  observe("gave up", false);
  after(exponential(MEAN_SERVICE), depart);
}

fn depart() {
  busy = false;
  if line.len() > 0 {
    cancel(line.shift().timer);
    serve();
  }
}

// True counts as 1, so the mean is a share.
fn give_up(id) {
  line.remove(line.index_of(|one| one.id == id));
  observe("gave up", true);
}

fn close() { stop(); }
