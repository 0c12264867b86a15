// Stop-and-wait over a lossy link
// The sender repeats a packet until it is acknowledged.
// One bit tells a repeat from a new packet.
unit("ms");
const PACKETS = 100;
const DELAY = 10;
const TIMEOUT = 30;
const LOSS = 0.2; // in each direction
let sending = 0; // the sender's bit
let tries = 0;
let timer = ();
let expected = 0; // the receiver's bit
let delivered = 0;
at(0, send);

// It is also what the timer runs.
fn send() {
  tries += 1;
  if !chance(LOSS) { after(DELAY, receive, sending); }
  timer = after(TIMEOUT, send);
}

// A repeat is acknowledged, but not delivered again.
fn receive(bit) {
  if bit == expected {
    delivered += 1;
    expected = 1 - expected;
  }
  if !chance(LOSS) { after(DELAY, acknowledged, bit); }
}

fn acknowledged(bit) {
  if bit != sending { return; }
  cancel(timer);
  observe("tries a packet", tries);
  tries = 0;
  sending = 1 - sending;
  if delivered == PACKETS { stop(); } else { send(); }
}
