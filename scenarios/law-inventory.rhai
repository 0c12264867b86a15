// Law's (s, S) inventory
// Each month, a stock below LOW is ordered up to HIGH.
// The model and its random numbers are those of Law's
// "Simulation Modeling and Analysis".
unit("month");
const LOW = 20;
const HIGH = 40;
const MONTHS = 120;
let on_hand = 60;
let backlog = 0; // items that customers are owed
let spent = 0;
let z = 1973272912; // the generator's state
after(-0.1 * ln(random()), demand);
at(0, review);

fn demand() {
  let u = random();
  let size = 1;
  for edge in [0.167, 0.5, 0.833] {
    if u >= edge { size += 1; }
  }
  change_stock(-size);
  after(-0.1 * ln(random()), demand);
}

fn review() {
  if now() == MONTHS { stop(); return; }
  let level = on_hand - backlog;
  if level < LOW {
    spent += 32 + 3 * (HIGH - level);
    after(0.5 + 0.5 * random(), deliver, HIGH - level);
  }
  after(1, review);
}

fn deliver(items) { change_stock(items); }

fn change_stock(items) {
  let level = on_hand - backlog + items;
  on_hand = max(level, 0);
  backlog = max(-level, 0);
}

// A number from 0 to 1, from Law's generator.
fn random() {
  z = 630360016 * z % 2147483647;
  ((z >> 7) | 1) / 16777216
}

// An item costs 1 a month to hold, and 5 to owe.
fn finish() {
  let ordering = spent / MONTHS;
  let holding = mean("on_hand");
  let shortage = 5 * mean("backlog");
  let cost = ordering + holding + shortage;
  observe("cost", cost);
  print(`Cost ${fixed(cost, 2)} a month`);
  print(`Ordering ${fixed(ordering, 2)}`);
  print(`Holding ${fixed(holding, 2)}`);
  print(`Shortage ${fixed(shortage, 2)}`);
}
