// An epidemic
// Whoever is ill meets people at random until they
// recover. The run ends when no event is left.
unit("day");
const PEOPLE = 200;
const FIRST_CASES = 3;
const MEAN_GAP = 2.0; // between one case's contacts
const MEAN_ILLNESS = 5.0;
let susceptible = PEOPLE;
let ill = 0;
let recovered = 0;
for one in 1..=FIRST_CASES { infect(); }

fn infect() {
  susceptible -= 1;
  ill += 1;
  let well_at = now() + erlang(3, MEAN_ILLNESS);
  at(well_at, recover);
  plan_contact(well_at);
}

fn plan_contact(well_at) {
  let time = now() + exponential(MEAN_GAP);
  if time < well_at { at(time, contact, well_at); }
}

// Only someone who has not had it can catch it.
fn contact(well_at) {
  if chance(susceptible / (PEOPLE - 1)) { infect(); }
  plan_contact(well_at);
}

fn recover() {
  ill -= 1;
  recovered += 1;
}

fn finish() {
  print(`${recovered} of ${PEOPLE} fell ill`);
  print(`It lasted ${fixed(now(), 1)} days`);
}
